#include "prts/gc/state.h"
#include "tests/unit/heap_rig.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>

enum {
    CONS_BYTES = 3 * sizeof(Word),
    LONG = 200000,
};

static Rig *rig;
static Machine *m;

static void start(unsigned workers, RuntimeOptions options) {
    options.verify_heap = true;
    rig = rig_create(workers, options);
    m = &rig->machines[0];
}

static void start_alone(void) {
    start(1, (RuntimeOptions){0});
}

static void stop(void) {
    rig_destroy(rig);
}

static Space space(Value value) {
    return space_of(rig->heap->blocks.map, value);
}

static size_t copied_by(bool major) {
    cr_assert(rig_collect(rig, major));
    return rig->heap->cycle.copied;
}

static Value static_node(size_t offset, unsigned tag) {
    return value_from_node(m->statics + offset, tag);
}

static Value evaluated_thunk(Value result) {
    Value thunk = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    rig_update(m, thunk, result);
    return thunk;
}

static Value vector(NodeKind kind, size_t length, Word fill) {
    Word *node = heap_allocate(m, 1 + length);
    if (node == NULL) {
        return VALUE_NONE;
    }
    node[0] = NODE_VECTOR_HEADER(kind, 0, length);
    for (size_t i = 1; i <= length; i++) {
        node[i] = fill;
    }
    return value_from_node(node, TAG_OTHER);
}

TestSuite(collect, .init = start_alone, .fini = stop);

Test(collect, nodes_age_before_they_are_promoted) {
    rig_list(m, 1000);
    rig->roots[0] = rig_list(m, 10);
    cr_assert_eq(heap_nursery_owner(rig->heap, rig->roots[0]), 0);
    cr_assert_eq(copied_by(false), 10 * CONS_BYTES);
    cr_assert_eq(space(rig->roots[0]), SPACE_YOUNG);
    cr_assert_eq(heap_nursery_owner(rig->heap, rig->roots[0]), HEAP_NO_OWNER);
    cr_assert_eq(copied_by(false), 10 * CONS_BYTES);
    cr_assert_eq(space(rig->roots[0]), SPACE_OLD);
    cr_assert_eq(copied_by(false), 0);
    cr_assert(rig_is_list(rig->roots[0], 10));
    cr_assert_eq(heap_stats(rig->heap).allocated_bytes, 1010 * CONS_BYTES);
}

Test(collect, sharing_and_cycles_are_kept) {
    Value knot = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    rig->roots[0] = rig->roots[1] = rig_cons(m, VALUE_NIL, knot);
    rig_update(m, knot, rig->roots[0]);
    cr_assert_eq(copied_by(true), CONS_BYTES);
    cr_assert_eq(rig->roots[0], rig->roots[1]);
    cr_assert_eq(rig_tail(rig->roots[0]), rig->roots[0]);
}

Test(collect, an_updated_old_thunk_keeps_its_result) {
    rig->roots[0] = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    copied_by(false);
    copied_by(false);
    rig_update(m, rig->roots[0], rig_list(m, 5));
    copied_by(false);
    cr_assert(rig_is_list(value_follow(rig->roots[0]), 5));
    copied_by(true);
    cr_assert(rig_is_list(rig->roots[0], 5));
}

Test(collect, a_promoted_node_remembers_a_child_that_stays_young) {
    Value thunk = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    rig->roots[0] = rig_cons(m, thunk, VALUE_NIL);
    copied_by(false);
    rig->roots[1] = rig_list(m, 3);
    rig_update(m, rig_head(rig->roots[0]), rig->roots[1]);
    copied_by(false);
    cr_assert_eq(space(rig->roots[0]), SPACE_OLD);
    cr_assert_eq(space(rig_head(rig->roots[0])), SPACE_YOUNG);
    rig->roots[1] = VALUE_NONE;
    copied_by(false);
    cr_assert(rig_is_list(rig_head(rig->roots[0]), 3));
}

Test(collect, the_verifier_finds_a_missing_barrier, .signal = SIGABRT) {
    rig->roots[0] = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    copied_by(false);
    copied_by(false);
    value_node(rig->roots[0])[0] = rig_list(m, 1);
    cr_assert_not_null(freopen("/dev/null", "w", stderr));
    copied_by(false);
}

Test(collect, raw_words_are_not_followed) {
    Value garbage = rig_list(m, 100);
    rig->roots[0] = vector(NODE_RAW, 2, garbage);
    cr_assert_eq(copied_by(true), 3 * sizeof(Word));
    cr_assert_eq(value_node(rig->roots[0])[2], garbage);
}

Test(collect, a_blackhole_keeps_its_task_but_not_its_payload) {
    rig->roots[0] = rig_thunk(m, RIG_PLAIN, rig_list(m, 100));
    value_node(rig->roots[0])[0] = NODE_VECTOR_HEADER(NODE_BLACKHOLE, 1, 12345);
    Word *frame = rig->speculative.sp -= RIG_FRAME_WORDS;
    frame[0] = RIG_FRAME;
    frame[1] = rig_list(m, 2);
    cr_assert_eq(copied_by(true), sizeof(Word) + 2 * CONS_BYTES);
    cr_assert(rig->speculative_reached);
    cr_assert(rig_is_list(frame[1], 2));
    rig->roots[0] = VALUE_NONE;
    cr_assert_eq(copied_by(true), 0);
    cr_assert_not(rig->speculative_reached);
}

Test(collect, weak_references_follow_survivors_only) {
    rig->weak = rig->roots[0] = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    copied_by(false);
    cr_assert_eq(rig->weak, rig->roots[0]);
    copied_by(false);
    rig->roots[0] = VALUE_NONE;
    copied_by(false);
    cr_assert_neq(rig->weak, VALUE_NONE);
    copied_by(true);
    cr_assert_eq(rig->weak, VALUE_NONE);
}

/* The second halves of a list that is split lazily, each the selection of the next. */
Test(collect, a_chain_of_selected_selectors_is_reduced_for_every_holder) {
    Value last = rig_selector(m, 1, rig_thunk(m, RIG_PLAIN, VALUE_NIL));
    Value chain = last;
    for (int i = 0; i < LONG; i++) {
        chain = rig_selector(m, 1, evaluated_thunk(rig_cons(m, rig_list(m, 1), chain)));
        rig->roots[1] = i == LONG / 2 ? chain : rig->roots[1];
    }
    rig->roots[0] = chain;
    cr_assert_eq(copied_by(false), 4 * sizeof(Word));
    cr_assert_eq(rig->roots[0], rig->roots[1]);
    cr_assert_eq(value_node(rig->roots[0])[0], NODE_HEADER(NODE_SELECTOR, RIG_PLAIN, 1, 1, 1));
}

Test(collect, nested_selectors_are_reduced_or_kept_in_linear_time) {
    rig->roots[0] = rig_list(m, LONG + 2);
    rig->roots[1] = rig_thunk(m, RIG_PLAIN, VALUE_NIL);
    for (int i = 0; i < LONG; i++) {
        rig->roots[0] = rig_selector(m, 1, rig->roots[0]);
        rig->roots[1] = rig_selector(m, 1, rig->roots[1]);
    }
    cr_assert_eq(copied_by(false), 2 * CONS_BYTES + (LONG + 1) * 2 * sizeof(Word));
    cr_assert(rig_is_list(rig->roots[0], 2));
}

Test(collect, selectors_that_depend_on_themselves_are_kept) {
    Value pair = rig_cons(m, VALUE_NIL, VALUE_NIL);
    value_node(pair)[1] = rig->roots[0] = rig_selector(m, 1, pair);
    value_node(pair)[2] = rig_selector(m, 0, pair);
    rig->roots[1] = rig_selector(m, 0, VALUE_NIL);
    value_node(rig->roots[1])[1] = rig->roots[1];
    copied_by(true);
    cr_assert_eq(header_kind(value_node(rig->roots[0])[0]), NODE_SELECTOR);
    cr_assert_eq(value_node(rig->roots[1])[1], rig->roots[1]);
}

/* Whether a major collection keeps the value of RIG_CAF. */
static bool caf_survives(void) {
    Value caf = static_node(RIG_CAF, TAG_THUNK);
    Word unevaluated = NODE_HEADER(NODE_THUNK, RIG_PLAIN, 0, 0, 0);
    if (value_node(caf)[0] == unevaluated) {
        rig_update(m, caf, rig_list(m, 4));
    }
    copied_by(false);
    cr_assert(rig_is_list(value_follow(caf), 4));
    copied_by(true);
    return value_node(caf)[0] != unevaluated && rig_is_list(value_follow(caf), 4);
}

Test(collect, a_caf_lives_while_code_or_data_can_reach_it) {
    cr_assert_not(caf_survives());
    rig->roots[0] = rig_thunk(m, RIG_USES_CAF, VALUE_NIL);
    cr_assert(caf_survives());
    rig->roots[0] = static_node(RIG_STATIC_CONS, TAG_FIRST);
    cr_assert(caf_survives());
    rig->roots[0] = static_node(RIG_OUTER_CAF, TAG_THUNK);
    cr_assert(caf_survives());
    rig_update(m, rig->roots[0], VALUE_NIL);
    cr_assert_not(caf_survives());
    *--m->sp = RIG_CALLS_USER;
    cr_assert(caf_survives());
    m->sp++;
    cr_assert_not(caf_survives());
}

Test(collect, a_large_array_stays_in_place_and_keeps_its_elements) {
    size_t length = LARGE_WORDS + 7;
    Value array = rig->roots[0] = vector(NODE_ARRAY, length, rig_list(m, 3));
    vector(NODE_RAW, length, 0);
    cr_assert_eq(copied_by(false), 3 * CONS_BYTES);
    cr_assert_eq(copied_by(true), 3 * CONS_BYTES);
    cr_assert_eq(rig->roots[0], array);
    cr_assert(rig_is_list(value_node(array)[1], 3));
    cr_assert_eq(value_node(array)[length], value_node(array)[1]);
    cr_assert_eq(rig->heap->census.large, round_up(length * sizeof(Word), BLOCK_BYTES));
    rig->roots[0] = VALUE_NONE;
    copied_by(true);
    cr_assert_eq(rig->heap->census.large, 0);
}

Test(collect, nodes_larger_than_a_block_waste_little) {
    for (int i = 0; i < RIG_ROOTS; i++) {
        rig->roots[i] = vector(NODE_BIG, BLOCK_WORDS + 1, i);
    }
    size_t copied = copied_by(true);
    cr_assert(rig->heap->young.bytes < copied + copied / 4);
    cr_assert_eq(value_node(rig->roots[9])[BLOCK_WORDS + 1], 9);
}

Test(collect, allocation_past_the_nursery_asks_for_a_collection) {
    cr_assert(heap_make_room(m, 1));
    rig->roots[0] = rig_list(m, LONG);
    cr_assert_not(heap_make_room(m, 0));
    cr_assert(machine_heap_is_short(m, m->hp, 0) && machine_stack_is_short(m, m->sp));
    copied_by(false);
    cr_assert(heap_make_room(m, 1));
    cr_assert(rig_is_list(rig->roots[0], LONG));
}

Test(collect, memory_goes_back_to_the_system) {
    rig->roots[0] = vector(NODE_RAW, MEGABYTES(64) / sizeof(Word), 0);
    copied_by(true);
    cr_assert(rig->heap->blocks.resident_groups * GROUP_BYTES > MEGABYTES(64));
    const Word *end = value_node(rig->roots[0]) + MEGABYTES(60) / sizeof(Word);
    rig->roots[0] = VALUE_NONE;
    copied_by(true);
    cr_assert_eq(*end, 0, "the verifier's poison is still there");
}

TestSuite(limits, .fini = stop);

Test(limits, live_data_beyond_the_limit_is_reported_and_can_be_dropped) {
    start(1, (RuntimeOptions){.heap_bytes = MEGABYTES(4)});
    cr_assert_eq(vector(NODE_RAW, MEGABYTES(5) / sizeof(Word), 0), VALUE_NONE);
    cr_assert_null(heap_allocate(m, SIZE_MAX));
    rig->roots[0] = rig_list(m, MEGABYTES(1) / CONS_BYTES);
    cr_assert(rig_collect(rig, true));
    rig->roots[1] = rig_list(m, MEGABYTES(1) / CONS_BYTES);
    cr_assert_not(rig_collect(rig, true));
    rig->roots[0] = VALUE_NONE;
    cr_assert(rig_collect(rig, true));
    cr_assert(rig_is_list(rig->roots[1], MEGABYTES(1) / CONS_BYTES));
}

Test(limits, an_empty_nursery_grows_to_fit) {
    start(1, (RuntimeOptions){.nursery_bytes = KILOBYTES(64)});
    size_t words = KILOBYTES(100) / sizeof(Word);
    rig_list(m, 1);
    cr_assert_not(heap_make_room(m, words));
    copied_by(false);
    cr_assert(heap_make_room(m, words));
    cr_assert_eq(heap_nursery_end(m), m->hp + words);
}

Test(limits, collect_always_grants_one_request) {
    start(1, (RuntimeOptions){.collect_always = true});
    cr_assert(heap_make_room(m, 3));
    rig_list(m, 1);
    cr_assert_not(heap_make_room(m, 3));
}

/* Random graphs, mutated and collected by several workers, against a model that has no collector.
 * The model of a value is a hash of what it unfolds to. */
TestSuite(parallel, .fini = stop);

static uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 33;
}

static uint64_t mix(uint64_t head, uint64_t tail) {
    return head * 0x9e3779b97f4a7c15U + (tail ^ tail >> 29) + 1;
}

/* Here a thunk stands for what it has captured, and a selector selects from a cons. */
static Value force(Value value) {
    for (value = value_follow(value); !value_is_evaluated(value); value = value_follow(value)) {
        const Word *node = value_node(value);
        bool selects = header_kind(node[0]) == NODE_SELECTOR;
        Value result =
            force(selects ? value_node(force(node[1]))[1 + header_arity(node[0])] : node[1]);
        rig_update(m, value, result);
    }
    return value;
}

static uint64_t unfold(Value value, int depth) {
    value = force(value);
    if (value_is_immediate(value) || depth == 0) {
        return value_is_immediate(value) ? value : 0;
    }
    return mix(unfold(rig_head(value), depth - 1), unfold(rig_tail(value), depth - 1));
}

/* A value equal to `value`, perhaps behind a thunk or a selector. */
static Value disguise(Machine *maker, Value value, uint64_t *random) {
    switch (next_random(random) % 4) {
    case 0:
        return rig_thunk(maker, RIG_PLAIN, value);
    case 1:
        return rig_selector(maker, 0, rig_cons(maker, value, VALUE_NIL));
    case 2:
        return rig_selector(maker, 1,
                            rig_thunk(maker, RIG_PLAIN, rig_cons(maker, VALUE_NIL, value)));
    default:
        return value;
    }
}

Test(parallel, random_graphs_keep_their_meaning) {
    enum {
        DEPTH = 6,
        ROUNDS = 150,
        STEPS = 3000
    };
    start(RIG_WORKERS, (RuntimeOptions){0});
    uint64_t random = 1;
    uint64_t model[RIG_ROOTS][DEPTH + 1];
    for (int round = 0; round < ROUNDS; round++) {
        for (int step = 0; step < STEPS; step++) {
            Machine *maker = &rig->machines[next_random(&random) % RIG_WORKERS];
            size_t head = next_random(&random) % RIG_ROOTS;
            size_t tail = next_random(&random) % RIG_ROOTS;
            bool is_leaf = round == 0 || step % 16 == 0;
            size_t target =
                round == 0 ? (size_t)step % RIG_ROOTS : next_random(&random) % RIG_ROOTS;
            Value value = is_leaf ? value_from_small(step)
                                  : rig_cons(maker, rig->roots[head], rig->roots[tail]);
            for (int depth = DEPTH; depth > 0; depth--) {
                model[target][depth] =
                    is_leaf ? value : mix(model[head][depth - 1], model[tail][depth - 1]);
            }
            model[target][0] = is_leaf ? value : 0;
            rig->roots[target] = disguise(maker, value, &random);
        }
        copied_by(round % 10 == 9);
        for (int i = round % 3; i < RIG_ROOTS; i += 3) {
            cr_assert_eq(unfold(rig->roots[i], DEPTH), model[i][DEPTH]);
        }
    }
}

Test(parallel, a_thunk_that_several_workers_hold_has_one_copy) {
    enum {
        DEPTH = 18
    };
    start(RIG_WORKERS, (RuntimeOptions){0});
    size_t bytes = ((1U << DEPTH) - 1) * CONS_BYTES;
    rig->roots[0] = rig->roots[1] = rig->roots[2] = rig_thunk(m, RIG_PLAIN, rig_tree(m, DEPTH));
    for (int round = 0; round < 6; round++) {
        size_t copied = copied_by(round > 0);
        cr_assert(copied >= bytes && copied < bytes + bytes / 2);
        cr_assert_eq(rig->roots[0], rig->roots[2]);
    }
}
