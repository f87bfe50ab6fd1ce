#include "tests/unit/heap_rig.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static const uint32_t caf_reference[] = {RIG_CAF};
static const uint32_t user_reference[] = {RIG_USES_CAF};

static const ImageCode codes[RIG_CODES] = {
    [RIG_FRAME] = {.frame_words = RIG_FRAME_WORDS, .frame_values = 1},
    [RIG_USES_CAF] = {.static_reference_count = 1, .static_references = caf_reference},
    [RIG_CALLS_USER] = {.frame_words = 1,
                        .code_reference_count = 1,
                        .code_references = user_reference},
};

static const Word statics[] = {
    [RIG_CAF] = NODE_HEADER(NODE_THUNK, RIG_PLAIN, 0, 0, 0),
    [RIG_OUTER_CAF] = NODE_HEADER(NODE_THUNK, RIG_USES_CAF, 0, 0, 0),
    [RIG_STATIC_CONS] = NODE_CONS_HEADER,
    RIG_CAF * sizeof(Word),
    VALUE_NIL,
};

static const uint32_t relocations[] = {RIG_STATIC_CONS + 1};
static const uint32_t cafs[] = {RIG_CAF, RIG_OUTER_CAF};

static const Image image = {
    .code_count = RIG_CODES,
    .codes = codes,
    .max_frame_words = RIG_FRAME_WORDS,
    .static_words = sizeof statics / sizeof(Word),
    .statics = statics,
    .relocation_count = 1,
    .relocations = relocations,
    .caf_count = 2,
    .cafs = cafs,
};

static void visit_worker(void *context, Collector *collector, unsigned worker) {
    Rig *rig = context;
    for (unsigned i = worker; i < RIG_ROOTS; i += rig->workers) {
        collect_visit(collector, &rig->roots[i]);
    }
    collect_visit_stack(collector, &rig->stacks[worker]);
}

static void visit_shared(void *context, Collector *collector) {
    Rig *rig = context;
    if (!collect_is_major(collector)) {
        collect_visit_stack(collector, &rig->speculative);
    }
}

static void reach_claimed(void *context, Collector *collector, Word header) {
    Rig *rig = context;
    if (header_id(header) == 1) {
        collect_visit_stack(collector, &rig->speculative);
    }
}

static void sweep(void *context, Collector *collector) {
    Rig *rig = context;
    rig->weak = collect_survivor(collector, rig->weak);
    rig->speculative_reached = collect_reached_stack(collector, &rig->speculative);
    if (!rig->speculative_reached) {
        stack_reset(&rig->speculative);
    }
}

static _Noreturn void out_of_memory(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void require(bool granted) {
    if (!granted) {
        out_of_memory(NULL, "the system refuses what the test needs");
    }
}

Rig *rig_create(unsigned workers, RuntimeOptions options) {
    Rig *rig = calloc(1, sizeof(Rig));
    require(rig != NULL);
    rig->workers = workers;
    rig->heap = heap_create(&image, &options, workers, workers);
    require(rig->heap != NULL && stack_create(&rig->speculative, rig->heap));
    collect_set_roots(rig->heap, &(CollectRoots){rig, visit_worker, visit_shared, reach_claimed,
                                                 sweep, out_of_memory});
    for (unsigned i = 0; i < workers; i++) {
        heap_attach(rig->heap, i, &rig->machines[i]);
        require(stack_create(&rig->stacks[i], rig->heap));
        stack_attach(&rig->stacks[i], &rig->machines[i]);
    }
    return rig;
}

void rig_destroy(Rig *rig) {
    for (unsigned i = 0; i < rig->workers; i++) {
        stack_destroy(&rig->stacks[i]);
    }
    stack_destroy(&rig->speculative);
    heap_destroy(rig->heap);
    free(rig);
}

static void *help(void *machine) {
    collect_help(machine);
    return NULL;
}

bool rig_collect(Rig *rig, bool major) {
    CollectPlan plan = collect_begin(&rig->machines[0], major, rig->workers - 1);
    pthread_t threads[RIG_WORKERS];
    for (unsigned i = 0; i < plan.helpers; i++) {
        require(pthread_create(&threads[i], NULL, help, &rig->machines[i + 1]) == 0);
    }
    bool fits = collect_run(&rig->machines[0]);
    for (unsigned i = 0; i < plan.helpers; i++) {
        pthread_join(threads[i], NULL);
    }
    return fits;
}

static Word *allocate(Machine *m, Word header, Value first) {
    Word *node = heap_allocate(m, 1 + header_words(header));
    if (node == NULL) {
        out_of_memory(NULL, "the test has filled the heap");
    }
    node[0] = header;
    node[1] = first;
    return node;
}

Value rig_cons(Machine *m, Value head, Value tail) {
    Word *node = allocate(m, NODE_CONS_HEADER, head);
    node[2] = tail;
    return value_from_node(node, TAG_FIRST);
}

Value rig_thunk(Machine *m, uint32_t code, Value captured) {
    return value_from_node(allocate(m, NODE_HEADER(NODE_THUNK, code, 1, 1, 0), captured),
                           TAG_THUNK);
}

Value rig_selector(Machine *m, unsigned field, Value from) {
    return value_from_node(allocate(m, NODE_HEADER(NODE_SELECTOR, RIG_PLAIN, 1, 1, field), from),
                           TAG_THUNK);
}

Value rig_list(Machine *m, int64_t length) {
    Value list = VALUE_NIL;
    for (int64_t i = 1; i <= length; i++) {
        list = rig_cons(m, value_from_small(i), list);
    }
    return list;
}

Value rig_tree(Machine *m, int depth) {
    if (depth == 0) {
        return VALUE_NIL;
    }
    Value left = rig_tree(m, depth - 1);
    return rig_cons(m, left, rig_tree(m, depth - 1));
}

void rig_update(Machine *m, Value thunk, Value result) {
    value_node(thunk)[0] = result;
    heap_remember(m, thunk, result);
}

StackRoom rig_push(Rig *rig, Value value, Word raw) {
    Machine *m = &rig->machines[0];
    StackRoom room = stack_make_room(&rig->stacks[0], heap_stack_limit_bytes(rig->heap));
    if (room == STACK_HAS_ROOM) {
        m->sp -= RIG_FRAME_WORDS;
        m->sp[0] = RIG_FRAME;
        m->sp[1] = value;
        m->sp[2] = raw;
    }
    return room;
}

bool rig_is_list(Value list, int64_t length) {
    for (; length > 0 && !value_is_immediate(list); length--, list = rig_tail(list)) {
        if (rig_head(list) != value_from_small(length)) {
            return false;
        }
    }
    return length == 0 && list == VALUE_NIL;
}
