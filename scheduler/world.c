/* Memory orders. Every access to the state is sequentially consistent. Leaving releases a thread's
 * writes to the leader, and restarting releases the leader's to those that enter. The total order
 * is for safepoints: either a worker that has just restored its limits sees STOPPING, or the leader
 * lowers them afterwards. */
#include "scheduler/world.h"

enum {
    STOPPING = 1 << 30,
    INVITING = 1 << 29,
    INSIDE_MASK = INVITING - 1,
};

static uint32_t load_state(World *world) {
    return atomic_load_explicit(&world->state, memory_order_seq_cst);
}

void world_enter(World *world, WorldHelp *help, void *context) {
    bool helped = false;
    for (;;) {
        uint32_t seen = event_read(&world->changed);
        uint32_t state = load_state(world);
        if ((state & STOPPING) == 0) {
            if (atomic_compare_exchange_weak_explicit(&world->state, &state, state + 1,
                                                      memory_order_seq_cst, memory_order_seq_cst)) {
                return;
            }
        } else if ((state & INVITING) != 0 && !helped) {
            help(context);
            helped = true;
        } else {
            event_wait(&world->changed, seen, world->spin, CLOCK_NEVER);
            helped = false;
        }
    }
}

void world_leave(World *world) {
    if (atomic_fetch_sub_explicit(&world->state, 1, memory_order_seq_cst) - 1 == (STOPPING | 1)) {
        event_notify(&world->emptied);
    }
}

bool world_is_stopping(World *world) {
    return (load_state(world) & STOPPING) != 0;
}

bool world_lead(World *world, unsigned *others) {
    uint32_t state = atomic_fetch_or_explicit(&world->state, STOPPING, memory_order_seq_cst);
    *others = (state & INSIDE_MASK) - 1;
    return (state & STOPPING) == 0;
}

void world_await_others(World *world) {
    for (;;) {
        uint32_t seen = event_read(&world->emptied);
        if ((load_state(world) & INSIDE_MASK) == 1) {
            return;
        }
        event_wait(&world->emptied, seen, world->spin, CLOCK_NEVER);
    }
}

void world_invite(World *world) {
    atomic_fetch_or_explicit(&world->state, INVITING, memory_order_seq_cst);
    event_notify(&world->changed);
}

void world_restart(World *world) {
    atomic_fetch_and_explicit(&world->state, INSIDE_MASK, memory_order_seq_cst);
    event_notify(&world->changed);
}
