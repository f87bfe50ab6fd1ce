#include "prts/tasks/run.h"

#include "prts/lab/rehearsal.h"

void run_end(Runtime *runtime, Outcome outcome) {
    /* Relaxed: it only picks the one writer. */
    if (!atomic_exchange_explicit(&runtime->ending, true, memory_order_relaxed)) {
        runtime->outcome = outcome;
        /* Pairs with the acquire in run_has_ended. */
        atomic_store_explicit(&runtime->ended, true, memory_order_release);
        event_notify(&runtime->alarm);
    }
}

void run_fail(Runtime *runtime, uint32_t failure) {
    failures_keep(&runtime->failures, failure);
    run_end(runtime, (Outcome){OUTCOME_FAILURE, (int)failure});
}

bool run_has_ended(Runtime *runtime) {
    /* Pairs with the release in run_end. */
    return atomic_load_explicit(&runtime->ended, memory_order_acquire);
}

bool run_is_interrupted(Runtime *runtime) {
    /* Relaxed: the alarm orders it. */
    return atomic_load_explicit(&runtime->interrupted, memory_order_relaxed);
}

bool run_admits_tasks(Runtime *runtime) {
    return !run_heap_is_tight(runtime) && pool_live(&runtime->pool) < POOL_CAPACITY;
}

unsigned run_searchers(Runtime *runtime) {
    return runtime->rehearsal != NULL ? rehearsal_searchers(runtime->rehearsal)
                                      : scheduler_searchers(runtime->scheduler);
}

unsigned run_idle_turns(Runtime *runtime) {
    if (runtime->rehearsal != NULL) {
        return rehearsal_idle_workers(runtime->rehearsal);
    }
    return scheduler_free_turns(runtime->scheduler) + scheduler_searchers(runtime->scheduler);
}
