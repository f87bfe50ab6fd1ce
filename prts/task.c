/* Need, leaving the runtime, and a task's last frame. prts/tasks/raise.c has the rest. */
#include "prts/task.h"

#include "prts/spark.h"
#include "prts/tasks/lifecycle.h"

enum {
    STATUS_MASK = 255
};

bool task_is_needed(Machine *m) {
    Task *task = m->reducer->task;
    return task->id == TASK_MAIN || need_find(&m->runtime->need) == task;
}

Leave task_await_need(CODE_PARAMETERS) {
    (void)a;
    m->reducer->task->awaits_need = true;
    JUMP(machine_safepoint, m, sp, hp, 0, b, c);
}

void task_leave_runtime(Machine *m) {
    Reducer *reducer = m->reducer;
    /* It may be a long time until this worker can be asked again. */
    spark_answer(reducer, 0);
    if (pool_has_ready(&m->runtime->pool)) {
        scheduler_wake(m->runtime->scheduler);
    }
    reducer->task->outside = true;
    reducer_share(reducer);
    scheduler_step_out(m->runtime->scheduler, reducer->number);
}

void task_enter_runtime(Machine *m) {
    Reducer *reducer = m->reducer;
    scheduler_step_in(m->runtime->scheduler, reducer->number);
    reducer->task->outside = false;
    reducer_share(reducer);
    /* A collection may have changed the limits, and a leader passes over those who are outside. */
    reducer_request(reducer, REQUEST_LOOK);
}

Leave task_end(CODE_PARAMETERS) {
    (void)b;
    (void)c;
    Reducer *reducer = reducer_take_control(m, sp, hp);
    if (reducer->task->id == TASK_MAIN) {
        run_end(m->runtime, (Outcome){OUTCOME_EXIT, (int)(value_to_small(a) & STATUS_MASK)});
        lifecycle_halt(reducer);
    } else {
        lifecycle_end(reducer);
    }
    return LEAVE_RUNTIME;
}
