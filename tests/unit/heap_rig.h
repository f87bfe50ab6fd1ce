/* A heap with no scheduler and no program, for testing the collector and stacks. The test plays
 * every worker from its own thread; only a collection uses more. */
#ifndef TESTS_UNIT_HEAP_RIG_H
#define TESTS_UNIT_HEAP_RIG_H

#include "prts/gc/collect.h"

enum {
    RIG_WORKERS = 4,
    RIG_ROOTS = 64,

    /* Code ids. */
    RIG_PLAIN = CODE_FIRST_COMPILED, /* refers to nothing */
    RIG_FRAME,                       /* [id, value, raw word] */
    RIG_USES_CAF,                    /* refers to RIG_CAF */
    RIG_CALLS_USER,                  /* [id]; refers to RIG_USES_CAF */
    RIG_CODES,

    /* Offsets of static nodes. */
    RIG_CAF = 0,
    RIG_OUTER_CAF = 1,   /* its code is RIG_USES_CAF */
    RIG_STATIC_CONS = 2, /* its head is RIG_CAF */

    RIG_FRAME_WORDS = 3,
};

typedef struct Rig {
    Heap *heap;
    unsigned workers;
    Machine machines[RIG_WORKERS];
    Stack stacks[RIG_WORKERS];
    Value roots[RIG_ROOTS]; /* dealt out among the workers */
    Value weak;

    /* A task with this stack is alive only while a blackhole of owner 1 is. */
    Stack speculative;
    bool speculative_reached;
} Rig;

/* Each worker has an empty stack attached. */
Rig *rig_create(unsigned workers, RuntimeOptions options);
void rig_destroy(Rig *rig);

/* With a thread for each helper that the plan asks for. Returns as collect_run does. */
bool rig_collect(Rig *rig, bool major);

/* These allocate without collecting. */
Value rig_cons(Machine *m, Value head, Value tail);
Value rig_thunk(Machine *m, uint32_t code, Value captured);
Value rig_selector(Machine *m, unsigned field, Value from);
Value rig_list(Machine *m, int64_t length); /* length down to 1 */
Value rig_tree(Machine *m, int depth);      /* of conses */

void rig_update(Machine *m, Value thunk, Value result);

/* Pushes a RIG_FRAME, growing the stack first if it is short. */
StackRoom rig_push(Rig *rig, Value value, Word raw);

static inline Value rig_head(Value cons) {
    return value_node(cons)[1];
}

static inline Value rig_tail(Value cons) {
    return value_node(cons)[2];
}

/* Whether this is what rig_list made. */
bool rig_is_list(Value list, int64_t length);

#endif
