#include "prts/tasks/collection.h"

#include "prts/gc/collect.h"
#include "prts/lab/probe.h"
#include "prts/lab/rehearsal.h"
#include "prts/spark.h"
#include "prts/tasks/lifecycle.h"
#include "prts/tasks/raise.h"
#include "prts/thunk.h"

#include <stdlib.h>

#define EACH_TASK(task, runtime)                                                                   \
    for (Task * (task) = &(runtime)->pool.tasks[TASK_MAIN];                                        \
         (task) <= &(runtime)->pool.tasks[(runtime)->pool.last_id]; (task)++)

/* A task that is outside the runtime will come back to its stack, so it cannot be dropped. */
static bool is_root(const Task *task, const Collector *collector) {
    return !collect_is_major(collector) || task->id == TASK_MAIN || task->outside;
}

static void visit_worker(void *context, Collector *collector, unsigned worker) {
    Runtime *runtime = context;
    Task *task = runtime->reducers[worker]->task;
    if (task != NULL && is_root(task, collector)) {
        collect_visit_stack(collector, &task->stack);
    }
}

static void visit_shared(void *context, Collector *collector) {
    Runtime *runtime = context;
    if (runtime->keeps_constants) {
        Word *entry = runtime->leader->machine.statics + runtime->first_image->entry;
        collect_visit(collector, &(Value){value_from_node(entry, TAG_THUNK)});
    }
    EACH_TASK (task, runtime) {
        if (task_state(task) != TASK_FREE && task->runner == NULL && is_root(task, collector)) {
            collect_visit_stack(collector, &task->stack);
        }
    }
}

static void reach_claimed(void *context, Collector *collector, Word header) {
    Runtime *runtime = context;
    if (header_kind(header) == NODE_FAILED) {
        failures_reach(&runtime->failures, header_id(header));
    } else {
        collect_visit_stack(collector, &runtime->pool.tasks[header_id(header)].stack);
    }
}

static bool is_blocked(Task *task) {
    return task_state(task) == TASK_BLOCKED;
}

/* A blocked task keeps its thunk in a frame as well, so for one that survives this finds it. */
static void follow_awaited(Runtime *runtime, const Collector *collector) {
    EACH_TASK (task, runtime) {
        if (is_blocked(task)) {
            task_set_awaited(task, collect_survivor(collector, task_awaited(task)));
        }
    }
}

static void empty_wait_lists(Runtime *runtime) {
    EACH_TASK (task, runtime) {
        if (is_blocked(task) && task_awaited(task) != VALUE_NONE) {
            thunk_forget_waiters(task_awaited(task));
        }
    }
}

static void refill_wait_lists(Runtime *runtime) {
    EACH_TASK (task, runtime) {
        if (is_blocked(task)) {
            thunk_restore_waiter(runtime->leader, task);
        }
    }
}

static void drop_unreached(Runtime *runtime, const Collector *collector) {
    empty_wait_lists(runtime);
    EACH_TASK (task, runtime) {
        if (task_state(task) != TASK_FREE && !collect_reached_stack(collector, &task->stack)) {
            lifecycle_drop(runtime->leader, task);
        }
    }
    refill_wait_lists(runtime);
}

static void sweep(void *context, Collector *collector) {
    Runtime *runtime = context;
    follow_awaited(runtime, collector);
    if (collect_is_major(collector)) {
        drop_unreached(runtime, collector);
        failures_sweep(&runtime->failures);
    }
    for (unsigned number = 0; number < run_workers_begun(runtime); number++) {
        spark_sweep(runtime->reducers[number], collector);
    }
    spark_review_solo(runtime);
}

static void out_of_memory(void *context, const char *message) {
    Runtime *runtime = context;
    io_finish(runtime->io);
    fprintf(stderr, "\nprun: %s\n", message);
    _Exit(1);
}

void collection_set_roots(Runtime *runtime) {
    CollectRoots roots = {runtime, visit_worker, visit_shared, reach_claimed, sweep, out_of_memory};
    collect_set_roots(runtime->heap, &roots);
}

/* With the world stopped. False if the live data exceeds the limit. */
static bool collect(Reducer *leader, bool force_major, unsigned stopped) {
    Scheduler *scheduler = leader->runtime->scheduler;
    CollectPlan plan = collect_begin(&leader->machine, force_major, stopped);
    if (plan.helpers > 0) {
        world_invite(scheduler_world(scheduler));
        if (plan.wake_idle && plan.helpers > stopped) {
            scheduler_recruit(scheduler, plan.helpers - stopped);
        }
    }
    PROBE(leader, probe_begin_collection(leader, plan));
    bool fits = collect_run(&leader->machine);
    PROBE(leader, probe_end_collection(leader));
    return fits;
}

static uint32_t record_exhaustion(Reducer *leader) {
    heap_exhausted(&leader->machine);
    return raise_record(leader, NULL);
}

static bool is_expendable(Runtime *runtime, Task *task, const Task *needed) {
    bool main_waits = needed != &runtime->pool.tasks[TASK_MAIN];
    return task_state(task) != TASK_FREE && task != needed && !task->outside &&
           !(main_waits && need_passes_through(&runtime->need, task));
}

static size_t appetite(const Task *task) {
    return task->allocated_bytes + stack_bytes(&task->stack);
}

/* The task least likely to be missed, or NULL. A promoted spark will be demanded, so speculation
 * goes first. */
static const Task *worst_offender(Runtime *runtime, const Task *needed) {
    const Task *worst = NULL;
    EACH_TASK (task, runtime) {
        if (is_expendable(runtime, task, needed) &&
            (worst == NULL ||
             (task->speculative != worst->speculative ? task->speculative
                                                      : appetite(task) > appetite(worst)))) {
            worst = task;
        }
    }
    return worst;
}

/* A claimed thunk has lost its free variables, so its task cannot be undone, only failed. If
 * nothing demands those thunks later, the run is none the worse. This fails the worst offender and
 * those like it, and returns false if there is none. */
static bool sacrifice_unneeded(Reducer *leader) {
    Runtime *runtime = leader->runtime;
    const Task *needed = need_find(&runtime->need);
    const Task *worst = worst_offender(runtime, needed);
    if (worst == NULL) {
        return false;
    }
    bool speculative = worst->speculative;
    size_t least = appetite(worst) / 2;
    uint32_t failure = record_exhaustion(leader);
    empty_wait_lists(runtime);
    EACH_TASK (task, runtime) {
        if (is_expendable(runtime, task, needed) && task->speculative == speculative &&
            appetite(task) >= least) {
            thunk_fail_claimed(leader, task, failure);
            lifecycle_drop(leader, task);
        }
    }
    refill_wait_lists(runtime);
    return true;
}

static void take_stock(Runtime *runtime) {
    pool_trim(&runtime->pool);
    bool tight = heap_live_bytes(runtime->heap) > heap_limit_bytes(runtime->heap) / 3 * 2;
    atomic_store_explicit(&runtime->heap_is_tight, tight, memory_order_relaxed);
}

static void lead(Reducer *leader, unsigned stopped) {
    Runtime *runtime = leader->runtime;
    runtime->leader = leader;
    bool fits = collect(leader, failures_want_sweep(&runtime->failures), stopped);
    if (!fits && runtime->keeps_constants) {
        runtime->keeps_constants = false;
        fits = collect(leader, true, stopped);
    }
    while (!fits && sacrifice_unneeded(leader)) {
        fits = collect(leader, true, stopped);
    }
    if (!fits) {
        run_fail(runtime, record_exhaustion(leader));
    }
    take_stock(runtime);
    /* Relaxed: it only sets the timer's pace. */
    atomic_store_explicit(&runtime->has_collected, true, memory_order_relaxed);
}

void collection_run_alone(Runtime *runtime) {
    runtime->leader = runtime->reducers[0];
    collect_begin(&runtime->leader->machine, true, 0);
    collect_run(&runtime->leader->machine);
    take_stock(runtime);
}

bool collection_run(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    Activity before = reducer_turn_to(reducer, ACTIVITY_BARRIER);
    Nanoseconds began = reducer->activity_since;
    unsigned stopped = 0;
    reducer_share(reducer);
    bool leads = scheduler_stop_world(runtime->scheduler, reducer->number, &stopped);
    if (leads) {
        reducer_turn_to(reducer, ACTIVITY_COLLECTING);
        /* Once the run has failed for want of heap, more collections would only delay its end. */
        if (!run_has_ended(runtime)) {
            lead(reducer, runtime->rehearsal != NULL
                              ? rehearsal_other_busy_workers(runtime->rehearsal)
                              : stopped);
        }
        runtime->stopped_for += run_clock(runtime) - began;
        world_restart(scheduler_world(runtime->scheduler));
        reducer_share(reducer);
    } else {
        collection_give_way(reducer);
    }
    reducer_turn_to(reducer, before);
    return leads;
}

bool collection_give_way(Reducer *reducer) {
    Scheduler *scheduler = reducer->runtime->scheduler;
    if (!world_is_stopping(scheduler_world(scheduler))) {
        return false;
    }
    Activity before = reducer_turn_to(reducer, ACTIVITY_BARRIER);
    reducer_share(reducer);
    scheduler_pause(scheduler, reducer->number);
    reducer_share(reducer);
    reducer_turn_to(reducer, before);
    return true;
}

void collection_help(Reducer *reducer) {
    Activity before = reducer_turn_to(reducer, ACTIVITY_COLLECTING);
    collect_help(&reducer->machine);
    reducer_turn_to(reducer, before);
}
