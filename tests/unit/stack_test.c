#include "prts/gc/state.h"
#include "tests/unit/heap_rig.h"

#include <criterion/criterion.h>

enum {
    DEEP = 100000
};

static Rig *rig;
static Machine *m;
static Stack *stack;
static _Atomic(Code *) code[RIG_CODES];

/* Stands for the continuation of every frame, and leaves the frame where it is. */
static Leave arrive(CODE_PARAMETERS) {
    return machine_bounce(arrive, m, sp, hp, a, b, c);
}

static void start(void) {
    rig = rig_create(1, (RuntimeOptions){.verify_heap = true, .stack_bytes = MEGABYTES(4)});
    m = &rig->machines[0];
    stack = &rig->stacks[0];
    atomic_init(&code[RIG_FRAME], arrive);
    m->code = code;
}

static void stop(void) {
    rig_destroy(rig);
}

/* Frame i from the bottom holds a list of one element, and i. */
static void push_frames(Word count) {
    for (Word i = 0; i < count; i++) {
        cr_assert_eq(rig_push(rig, rig_list(m, 1), i), STACK_HAS_ROOM);
    }
}

/* Returns to the top frame and pops it. Gives its number. */
static Word pop(void) {
    if (m->sp[0] == CODE_UNDERFLOW) {
        stack_underflow(m, m->sp, m->hp, VALUE_TRUE, VALUE_FALSE, VALUE_NIL);
        cr_assert(m->bounce.code == arrive && m->bounce.a == VALUE_TRUE);
    }
    const Word *frame = m->sp;
    m->sp += RIG_FRAME_WORDS;
    return frame[0] == RIG_FRAME && rig_is_list(frame[1], 1) ? frame[2] : UINT64_MAX;
}

static void pop_frames(Word top, Word count) {
    while (count > 0 && pop() == top) {
        top--;
        count--;
    }
    cr_assert_eq(count, 0);
}

static size_t scanned_by_minor(void) {
    rig->heap->sizing.settled = MEGABYTES(64);
    cr_assert(rig_collect(rig, false));
    cr_assert_not(rig->heap->cycle.major);
    return rig->heap->cycle.scanned;
}

TestSuite(stack, .init = start, .fini = stop);

Test(stack, frames_come_back_in_order_after_growth_and_collection) {
    size_t first_bytes = stack_bytes(stack);
    push_frames(DEEP);
    cr_assert(rig_collect(rig, true));
    Word expected = DEEP;
    for (StackWalk walk = stack_walk(stack); walk.frame != NULL; stack_walk_next(&walk)) {
        expected -= walk.frame[2] == expected - 1;
    }
    cr_assert_eq(expected, 0);
    pop_frames(DEEP - 1, DEEP);
    cr_assert_eq(stack_bytes(stack), first_bytes);
    cr_assert_null(stack_walk(stack).frame);
}

Test(stack, growth_stops_at_the_limit) {
    StackRoom room = STACK_HAS_ROOM;
    while (room == STACK_HAS_ROOM) {
        room = rig_push(rig, VALUE_NIL, 0);
    }
    cr_assert_eq(room, STACK_OVER_LIMIT);
    cr_assert(stack_bytes(stack) <= MEGABYTES(4) && stack_bytes(stack) > MEGABYTES(4) * 9 / 10);
    stack_reset(stack);
    cr_assert_eq(atomic_load(&rig->heap->stack_bytes), 0);
}

Test(stack, a_minor_collection_rescans_only_what_has_changed) {
    push_frames(DEEP);
    cr_assert(scanned_by_minor() > DEEP * RIG_FRAME_WORDS * sizeof(Word));
    scanned_by_minor();
    cr_assert(scanned_by_minor() <= BLOCK_BYTES);
    pop_frames(DEEP - 1, DEEP / 2);
    push_frames(1);
    cr_assert(scanned_by_minor() <= BLOCK_BYTES);
    cr_assert_eq(pop(), 0);
    stack_detach(stack);
    scanned_by_minor();
    cr_assert_eq(scanned_by_minor(), 0);
}

Test(stack, a_frame_pushed_while_detached_is_noticed) {
    stack_detach(stack);
    scanned_by_minor();
    stack->sp -= RIG_FRAME_WORDS;
    stack->sp[0] = RIG_FRAME;
    stack->sp[1] = rig_list(m, 1);
    stack->sp[2] = 7;
    scanned_by_minor();
    stack_attach(stack, m);
    cr_assert_eq(pop(), 7);
}

static void push_until_growth(void) {
    for (size_t bytes = stack_bytes(stack); stack_bytes(stack) == bytes;) {
        push_frames(1);
    }
}

Test(stack, a_loop_at_a_boundary_does_not_cross_it) {
    push_until_growth();
    size_t grown = stack_bytes(stack);
    for (int i = 0; i < 20; i++) {
        pop();
    }
    cr_assert_eq(stack_bytes(stack), grown);
}

Test(stack, underflow_moves_the_limit_unless_attention_is_wanted) {
    for (int wanted = 0; wanted <= 1; wanted++) {
        push_until_growth();
        atomic_store(&m->stack_limit, wanted ? UINTPTR_MAX : stack_limit(stack));
        for (size_t bytes = stack_bytes(stack); stack_bytes(stack) == bytes;) {
            pop();
        }
        cr_assert_eq(atomic_load(&m->stack_limit), wanted ? UINTPTR_MAX : stack_limit(stack));
    }
}

typedef struct Search {
    Word from;
    size_t tests;
} Search;

static bool is_from(void *context, const Word *frame) {
    Search *search = context;
    search->tests++;
    return frame[2] >= search->from;
}

Test(stack, the_search_passes_over_a_deep_stack_once) {
    push_frames(DEEP);
    scanned_by_minor();
    scanned_by_minor();
    Search search = {DEEP / 2, 0};
    cr_assert_eq(stack_find_oldest(stack, is_from, &search)[2], DEEP / 2);
    search.tests = 0;
    Word *frame = stack_find_oldest(stack, is_from, &search);
    cr_assert(search.tests <= BLOCK_WORDS / RIG_FRAME_WORDS);

    frame[1] = rig_list(m, 1);
    scanned_by_minor();
    search.from = DEEP;
    cr_assert_null(stack_find_oldest(stack, is_from, &search));
    search.from = 5;
    stack_restart_search(stack);
    cr_assert_eq(stack_find_oldest(stack, is_from, &search)[2], 5);
    pop_frames(DEEP - 1, DEEP);
}
