#include "prts/tasks/worker.h"

#include "prts/interp/interp.h"
#include "prts/lab/rehearsal.h"
#include "prts/spark.h"
#include "prts/task.h"
#include "prts/tasks/collection.h"
#include "prts/tasks/lifecycle.h"
#include "prts/tasks/raise.h"
#include "prts/tasks/timer.h"

#include <sched.h>

void worker_reduce(Reducer *reducer) {
    Machine *m = &reducer->machine;
    reducer->steps_aside = false;
    Leave leave = machine_safepoint(m, m->sp, m->hp, reducer->task->wanted_words, 0, 0);
    while (leave == LEAVE_BOUNCE) {
        leave = m->bounce.code(m, m->sp, m->hp, m->bounce.a, m->bounce.b, m->bounce.c);
    }
    reducer_turn_to(reducer, ACTIVITY_IDLE);
}

static bool resume(Reducer *reducer, Task *task) {
    if (task != NULL) {
        lifecycle_resume(reducer, task);
    }
    return task != NULL;
}

/* Every change to the chain of waits is followed by this, on the worker that made it. So the needed
 * task never stays parked, and no cycle goes unnoticed. */
static bool resume_needed(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    Task *needed = need_find(&runtime->need);
    if (needed == NULL) {
        raise_black_hole(reducer);
        return false;
    }
    return pool_take(&runtime->pool, needed) && resume(reducer, needed);
}

static bool resume_ready(Reducer *reducer) {
    Pool *pool = &reducer->runtime->pool;
    return pool_has_ready(pool) &&
           (resume_needed(reducer) || resume(reducer, pool_take_next(pool)));
}

static bool find_task(Reducer *reducer) {
    if (run_has_ended(reducer->runtime)) {
        return false;
    }
    return (reducer_whim(reducer, 2) && spark_start(reducer)) || resume_ready(reducer) ||
           spark_start(reducer);
}

bool worker_find_task(Reducer *reducer) {
    reducer->steps_aside = reducer->steps_aside && spark_start(reducer);
    return reducer->steps_aside || resume_needed(reducer) || find_task(reducer);
}

/* Asks one worker, starting from any, whose heartbeat is due. */
static void ask_for_work(Reducer *reducer, Nanoseconds now) {
    Runtime *runtime = reducer->runtime;
    unsigned count = run_workers_begun(runtime);
    unsigned first = reducer_random(reducer, count);
    for (unsigned i = 0; i < count; i++) {
        Reducer *victim = runtime->reducers[(first + i) % count];
        if (reducer_next_beat(victim) <= now && !reducer_has_requests(victim)) {
            reducer_request(victim, REQUEST_PROMOTE);
            return;
        }
    }
}

static bool search_for_a_while(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    Nanoseconds deadline = clock_now() + WORKER_SEARCH_TIME;
    while (!find_task(reducer)) {
        Nanoseconds now = clock_now();
        if (now > deadline || run_has_ended(runtime)) {
            return false;
        }
        if (run_admits_tasks(runtime)) {
            ask_for_work(reducer, now);
        }
        if (run_is_chaotic(runtime)) {
            sched_yield();
        }
        event_relax();
        collection_give_way(reducer);
    }
    return true;
}

static void rest(Reducer *reducer) {
    if (reducer->was_useful && !reducer->passes_turn) {
        timer_expect_work(reducer->runtime);
    }
    reducer->was_useful = false;
    reducer->passes_turn = false;
    scheduler_sleep(reducer->runtime->scheduler, reducer->number);
}

/* For a worker that counts as searching. False once the run is over. */
static bool search(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    while (!scheduler_is_stopping(runtime->scheduler)) {
        if (!reducer->passes_turn && search_for_a_while(reducer)) {
            scheduler_end_search(runtime->scheduler, true);
            return true;
        }
        rest(reducer);
    }
    return false;
}

static void start_main(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    Value entry = value_from_node(reducer->machine.statics + runtime->image->entry, TAG_THUNK);
    if (!lifecycle_start(reducer, entry, SPARK_NO_SITE)) {
        run_fail(runtime, FAILURE_NO_MEMORY);
    }
    /* The others are idle, and the outermost loop is the first to look. */
    reducer_request(reducer, REQUEST_PROMOTE);
}

static void note_beginning(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    unsigned begun = run_workers_begun(runtime);
    /* Pairs with the load in run_workers_begun. */
    while (begun <= reducer->number && !atomic_compare_exchange_weak_explicit(
                                           &runtime->workers_begun, &begun, reducer->number + 1,
                                           memory_order_seq_cst, memory_order_seq_cst)) {
    }
    interp_prepare(&reducer->machine, runtime->image);
}

/* Whoever wakes a task or leaves it ready counts on a searcher to take it. A searcher that takes
 * something else passes the duty to its first safepoint. A task that has stepped aside waits for
 * an idle worker, or the end of a time slice. */
static void run_task(Reducer *reducer) {
    if (reducer->steps_aside) {
        scheduler_wake(reducer->runtime->scheduler);
    } else if (pool_has_ready(&reducer->runtime->pool)) {
        reducer_request(reducer, REQUEST_DEFER);
    }
    worker_reduce(reducer);
}

static void rehearse(Runtime *runtime) {
    for (unsigned number = 1; number < runtime->workers; number++) {
        note_beginning(runtime->reducers[number]);
    }
    rehearsal_run(runtime->rehearsal);
}

static void worker_run(void *context, unsigned worker) {
    Runtime *runtime = context;
    Reducer *reducer = runtime->reducers[worker];
    note_beginning(reducer);
    if (worker == 0) {
        start_main(reducer);
        scheduler_end_search(runtime->scheduler, false);
    } else if (!search(reducer)) {
        return;
    }
    if (runtime->rehearsal != NULL) {
        rehearse(runtime);
        return;
    }
    for (;;) {
        if (reducer->task != NULL) {
            run_task(reducer);
        }
        bool over = run_has_ended(runtime) || scheduler_is_stopping(runtime->scheduler);
        if (!over && !reducer->passes_turn && worker_find_task(reducer)) {
            if (!deque_is_empty(&reducer->sparks)) {
                scheduler_wake(runtime->scheduler);
            }
            continue;
        }
        scheduler_begin_search(runtime->scheduler);
        if (!search(reducer)) {
            return;
        }
    }
}

static void worker_interrupt(void *context, unsigned worker) {
    Runtime *runtime = context;
    reducer_request(runtime->reducers[worker], REQUEST_LOOK);
}

static void worker_help(void *context, unsigned worker) {
    Runtime *runtime = context;
    collection_help(runtime->reducers[worker]);
}

static bool has_work(void *context) {
    Runtime *runtime = context;
    return !run_has_ended(runtime) &&
           (pool_has_ready(&runtime->pool) || spark_is_available(runtime));
}

static void refused(void *context, int error) {
    run_end(context, (Outcome){OUTCOME_REFUSED, error});
}

SchedulerHooks worker_hooks(Runtime *runtime) {
    return (SchedulerHooks){runtime, worker_run, worker_interrupt, worker_help, has_work, refused};
}
