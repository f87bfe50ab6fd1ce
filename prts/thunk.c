/* Memory orders. A change to a shared thunk's first word is an acquire-release operation. So an
 * update publishes the result, joining a wait list publishes the suspended task, and the update
 * that takes the list sees every task on it. */
#include "prts/thunk.h"

#include "prts/lab/probe.h"
#include "prts/spark.h"
#include "prts/task.h"
#include "prts/tasks/lifecycle.h"
#include "prts/tasks/raise.h"

#include <sched.h>

enum {
    SPINS_BEFORE_BLOCKING = 8, /* about as long as it takes to suspend and resume a task */
    SPINS_BEFORE_YIELDING = 256,
};

static bool is_blackhole(Word state) {
    return !value_is_evaluated(state) && header_kind(state) == NODE_BLACKHOLE;
}

static Word with_waiters(Word blackhole, uint32_t first) {
    return NODE_VECTOR_HEADER(NODE_BLACKHOLE, header_id(blackhole), first);
}

static bool replace(Value thunk, Word expected, Word state) {
    return atomic_compare_exchange_strong_explicit(thunk_state(thunk), &expected, state,
                                                   memory_order_acq_rel, memory_order_acquire);
}

/* The other worker whose private range holds the thunk, or NULL. */
static Reducer *private_owner(const Machine *m, Value thunk) {
    int worker = heap_nursery_owner(m->runtime->heap, thunk);
    if (worker == HEAP_NO_OWNER) {
        return NULL;
    }
    Reducer *owner = m->runtime->reducers[worker];
    return owner == m->reducer || reducer_has_shared(owner, thunk) ? NULL : owner;
}

static Word *push_enter(Word *sp, Value thunk) {
    sp[-2] = CODE_ENTER;
    sp[-1] = thunk;
    return sp - 2;
}

/* A collection may have replaced the thunk by its result. */
Leave thunk_enter_saved(CODE_PARAMETERS) {
    a = sp[1];
    sp += 2;
    JUMP(value_is_evaluated(a) ? machine_code(m, sp[0]) : thunk_enter_shared, m, sp, hp, a, b, c);
}

/* Asks the Reducer `b` to share the thunk `a`. That worker may be asking the same of this one, or
 * waiting for it to stop, so any request ends the wait. */
static Leave shake_hands(CODE_PARAMETERS) {
    Reducer *owner = (Reducer *)(uintptr_t)b;
    m->reducer->counts.handshakes++;
    if (PROBE_IF(m->rehearsed)) {
        /* The owner is paused at a safepoint, on this same thread. */
        reducer_share(owner);
    } else {
        reducer_request(owner, REQUEST_SHARE);
    }
    for (unsigned spins = 0; !reducer_has_shared(owner, a); spins++) {
        if (reducer_has_requests(m->reducer)) {
            JUMP(machine_safepoint, m, push_enter(sp, a), hp, 0, 0, 0);
        }
        if (spins < SPINS_BEFORE_YIELDING) {
            event_relax();
        } else {
            sched_yield();
        }
    }
    JUMP(thunk_enter_shared, m, sp, hp, a, b, c);
}

/* False if the thunk is no longer a blackhole. */
static bool join_wait_list(Task *task, Value thunk) {
    for (Word state = thunk_read(thunk); is_blackhole(state); state = thunk_read(thunk)) {
        task->next = (uint32_t)header_length(state);
        if (replace(thunk, state, with_waiters(state, task->id))) {
            return true;
        }
    }
    return false;
}

/* Waits for the blackhole `a`. A task that waits for itself is a cycle like any other. */
static Leave await_update(CODE_PARAMETERS) {
    for (unsigned spins = 0; spins < SPINS_BEFORE_BLOCKING; spins++) {
        event_relax();
        if (!is_blackhole(thunk_read(a))) {
            JUMP(thunk_enter_shared, m, sp, hp, a, b, c);
        }
    }
    Reducer *reducer = reducer_take_control(m, push_enter(sp, a), hp);
    Task *task = reducer->task;
    lifecycle_block(reducer, a);
    if (!join_wait_list(task, a)) {
        lifecycle_wake(reducer, task);
    }
    return LEAVE_RUNTIME;
}

Leave thunk_enter_shared(CODE_PARAMETERS) {
    for (;;) {
        b = thunk_read(a);
        if (value_is_evaluated(b)) {
            JUMP(machine_code(m, sp[0]), m, sp, hp, b, 0, 0);
        }
        if (header_is_unclaimed(b) && (run_is_solo(m->runtime) || machine_owns(m, a))) {
            /* Relaxed, as in thunk_claim_private. */
            atomic_store_explicit(thunk_state(a), m->blackhole, memory_order_relaxed);
            break;
        }
        if (header_kind(b) == NODE_FAILED) {
            JUMP(raise_failure, m, sp, hp, header_id(b), 0, 0);
        }
        Reducer *owner = private_owner(m, a);
        if ((owner != NULL || !header_is_unclaimed(b)) && nap_is_due(m->reducer)) {
            nap_begin(reducer_take_control(m, push_enter(sp, a), hp));
            return LEAVE_RUNTIME;
        }
        if (owner != NULL) {
            JUMP(shake_hands, m, sp, hp, a, (uintptr_t)owner, 0);
        }
        if (!header_is_unclaimed(b)) {
            JUMP(await_update, m, sp, hp, a, 0, 0);
        }
        if (PROBE_IF(m->rehearsed) && probe_defers_claim(m, a)) {
            JUMP(machine_safepoint, m, push_enter(sp, a), hp, 0, 0, 0);
        }
        if (replace(a, b, m->blackhole)) {
            break;
        }
    }
    JUMP(machine_code(m, header_id(b)), m, sp, hp, a, b, c);
}

static void wake_waiters(Reducer *reducer, uint32_t id) {
    Runtime *runtime = reducer->runtime;
    while (id != TASK_NONE) {
        Task *task = &runtime->pool.tasks[id];
        id = task->next;
        lifecycle_wake(reducer, task);
    }
    /* A task that is about to end leaves its worker free to take a waiter. Otherwise the safepoint
     * finds one, and gives up the private range that the result may lead into. */
    reducer_request(reducer, REQUEST_DEFER | REQUEST_SHARE);
}

static void publish(Reducer *reducer, Value thunk, Word state) {
    Word blackhole = atomic_exchange_explicit(thunk_state(thunk), state, memory_order_acq_rel);
    if (header_length(blackhole) != TASK_NONE) {
        wake_waiters(reducer, (uint32_t)header_length(blackhole));
    }
}

void thunk_update_shared(Machine *m, Value thunk, Value result) {
    if (run_is_solo(m->runtime)) {
        /* Pairs with the acquire in thunk_read. */
        atomic_store_explicit(thunk_state(thunk), result, memory_order_release);
    } else {
        publish(m->reducer, thunk, result);
    }
    heap_remember(m, thunk, result);
}

void thunk_fail_claimed(Reducer *reducer, Task *task, uint32_t failure) {
    const Image *image = reducer->runtime->image;
    for (StackWalk walk = stack_walk(&task->stack); walk.frame != NULL; stack_walk_next(&walk)) {
        if (frame_updates(image, walk.frame[0])) {
            publish(reducer, walk.frame[1], NODE_VECTOR_HEADER(NODE_FAILED, failure, 0));
        }
    }
}

void thunk_forget_waiters(Value blackhole) {
    /* Relaxed: the world is stopped. */
    atomic_store_explicit(thunk_state(blackhole), with_waiters(thunk_read(blackhole), TASK_NONE),
                          memory_order_relaxed);
}

void thunk_restore_waiter(Reducer *leader, Task *task) {
    if (!join_wait_list(task, task_awaited(task))) {
        lifecycle_wake(leader, task);
    }
}

bool thunk_change_owner(Value thunk, const Task *owner) {
    Word state = thunk_read(thunk);
    return is_blackhole(state) &&
           replace(thunk, state, NODE_VECTOR_HEADER(NODE_BLACKHOLE, owner->id, TASK_NONE));
}
