/* The one place where a running task stops for the collector, for its stack or for other tasks.
 * Every task also starts and resumes here. */
#include "prts/lab/probe.h"
#include "prts/spark.h"
#include "prts/task.h"
#include "prts/tasks/collection.h"
#include "prts/tasks/lifecycle.h"
#include "prts/tasks/raise.h"

#include <sched.h>

enum {
    UNNEEDED_STACKS_SHARE = 4,       /* together they get this fraction of one stack's limit, */
    UNNEEDED_STACK_BYTES = 64 << 10, /* but each may have this much */
    CHAOS_YIELD_ODDS = 16,
};

/* What a step leaves the safepoint to do. */
typedef enum Next {
    NEXT_PROCEED,
    NEXT_REPEAT, /* nodes or limits have changed */
    NEXT_LEAVE,  /* the worker has no task any more, or a rehearsal has paused it */
} Next;

typedef struct Safepoint {
    Reducer *reducer;
    size_t words;
    unsigned requests;
    bool must_collect;
    bool collected; /* by this worker, which has allocated nothing since */
} Safepoint;

static Next after_collection(Safepoint *safepoint) {
    safepoint->must_collect = false;
    /* An occasion to look for idle turns that costs no interruption. */
    safepoint->requests |= REQUEST_PROMOTE;
    return safepoint->reducer->task == NULL ? NEXT_LEAVE : NEXT_REPEAT;
}

static Next fail(Reducer *reducer, uint32_t failure) {
    Machine *m = &reducer->machine;
    raise_failure(m, m->sp, m->hp, failure, 0, 0);
    return NEXT_LEAVE;
}

static Next park(Reducer *reducer) {
    lifecycle_park(reducer);
    return NEXT_LEAVE;
}

static Next heed_world(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    if (run_has_ended(reducer->runtime) || scheduler_is_stopping(reducer->runtime->scheduler)) {
        lifecycle_halt(reducer);
        return NEXT_LEAVE;
    }
    if ((safepoint->requests & REQUEST_SHARE) != 0) {
        reducer_share(reducer);
    }
    return collection_give_way(reducer) ? after_collection(safepoint) : NEXT_PROCEED;
}

static Next await_need(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    if ((reducer->task->awaits_need || run_heap_is_tight(reducer->runtime)) &&
        !task_is_needed(&reducer->machine)) {
        return park(reducer);
    }
    return NEXT_PROCEED;
}

static size_t unneeded_stack_limit(Reducer *reducer, size_t limit) {
    Runtime *runtime = reducer->runtime;
    size_t heap_limit = heap_limit_bytes(runtime->heap);
    size_t budget = (limit < heap_limit ? limit : heap_limit) / UNNEEDED_STACKS_SHARE;
    size_t others = pool_charge_stack(&runtime->pool, reducer->task);
    size_t left = budget > others + UNNEEDED_STACK_BYTES ? budget - others : UNNEEDED_STACK_BYTES;
    return left < limit ? left : limit;
}

static Next make_stack_room(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    Task *task = reducer->task;
    if ((uintptr_t)reducer->machine.sp >= stack_limit(&task->stack)) {
        return NEXT_PROCEED;
    }
    size_t limit = heap_stack_limit_bytes(reducer->runtime->heap);
    if (task->id != TASK_MAIN) {
        if (stack_make_room(&task->stack, unneeded_stack_limit(reducer, limit)) == STACK_HAS_ROOM) {
            pool_charge_stack(&reducer->runtime->pool, task);
            return NEXT_PROCEED;
        }
        if (!task_is_needed(&reducer->machine)) {
            return park(reducer);
        }
    }
    StackRoom room = stack_make_room(&task->stack, limit);
    return room == STACK_HAS_ROOM ? NEXT_PROCEED
                                  : fail(reducer, raise_record_overflow(reducer, room));
}

static Next make_heap_room(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    Machine *m = &reducer->machine;
    bool compacts = (safepoint->requests & REQUEST_COMPACT) != 0 && heap_is_worth_compacting(m);
    if (!safepoint->must_collect && !compacts && heap_make_room(m, safepoint->words)) {
        return NEXT_PROCEED;
    }
    if (safepoint->collected) {
        if (!task_is_needed(m)) {
            return park(reducer);
        }
        heap_exhausted(m);
        return fail(reducer, raise_record(reducer, NULL));
    }
    safepoint->collected = collection_run(reducer);
    return after_collection(safepoint);
}

static bool needed_task_is_ready(Runtime *runtime) {
    Task *needed = need_find(&runtime->need);
    return needed != NULL && task_state(needed) == TASK_READY;
}

/* Whether the running task should let another have this worker, or another worker this turn. */
static bool should_yield(Reducer *reducer, unsigned requests) {
    Runtime *runtime = reducer->runtime;
    if (reducer_whim(reducer, CHAOS_YIELD_ODDS)) {
        sched_yield();
        return reducer_whim(reducer, 2);
    }
    if ((requests & REQUEST_ASIDE) != 0) {
        reducer->steps_aside = true;
        return true;
    }
    if ((requests & (REQUEST_DEFER | REQUEST_ROTATE)) == 0) {
        return false;
    }
    bool others_are_ready = pool_has_ready(&runtime->pool);
    if (others_are_ready) {
        scheduler_wake(runtime->scheduler);
    }
    if (run_idle_turns(runtime) > 0) {
        return false;
    }
    if ((requests & REQUEST_ROTATE) != 0) {
        reducer->passes_turn = runtime->workers > runtime->turns;
        return reducer->passes_turn || (others_are_ready && !task_is_needed(&reducer->machine));
    }
    return others_are_ready && needed_task_is_ready(runtime);
}

static Next share_work(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    if ((safepoint->requests & REQUEST_PROMOTE) != 0 || run_is_chaotic(reducer->runtime)) {
        spark_answer(reducer, safepoint->words);
        safepoint->collected = false;
    }
    if (should_yield(reducer, safepoint->requests)) {
        lifecycle_yield(reducer);
        return NEXT_LEAVE;
    }
    return NEXT_PROCEED;
}

static Next inform_lab(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    return PROBE_OR(reducer, probe_safepoint(reducer, safepoint->requests), false) ? NEXT_LEAVE
                                                                                   : NEXT_PROCEED;
}

static Next restore_limits(Safepoint *safepoint) {
    Reducer *reducer = safepoint->reducer;
    safepoint->requests = 0;
    reducer_restore_limits(reducer, safepoint->words);
    return reducer_has_requests(reducer) ? NEXT_REPEAT : NEXT_PROCEED;
}

/* False if the task has left this worker. */
static bool serve(Reducer *reducer) {
    static Next (*const steps[])(Safepoint *) = {
        heed_world, await_need, make_stack_room, make_heap_room,
        share_work, inform_lab, restore_limits,
    };
    Safepoint safepoint = {.reducer = reducer,
                           .words = reducer->task->wanted_words,
                           .must_collect = reducer->runtime->options.collect_always};
    Next next = NEXT_REPEAT;
    while (next == NEXT_REPEAT) {
        safepoint.requests |= reducer_take_requests(reducer);
        next = NEXT_PROCEED;
        for (size_t i = 0; next == NEXT_PROCEED && i < sizeof steps / sizeof *steps; i++) {
            next = steps[i](&safepoint);
        }
    }
    return next == NEXT_PROCEED;
}

Leave machine_safepoint(CODE_PARAMETERS) {
    (void)b;
    (void)c;
    Reducer *reducer = reducer_take_control(m, sp, hp);
    reducer->task->wanted_words = a;
    if (!serve(reducer)) {
        return LEAVE_RUNTIME;
    }
    reducer->task->awaits_need = false;
    JUMP(machine_code(m, m->sp[0]), m, m->sp, m->hp, VALUE_NIL, 0, 0);
}
