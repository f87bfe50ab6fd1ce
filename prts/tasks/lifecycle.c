#include "prts/tasks/lifecycle.h"

#include "prts/lab/probe.h"
#include "prts/spark.h"

static void attach(Reducer *reducer, Task *task) {
    reducer_share(reducer);
    reducer->task = task;
    task->runner = reducer;
    reducer->machine.blackhole = NODE_VECTOR_HEADER(NODE_BLACKHOLE, task->id, TASK_NONE);
    stack_attach(&task->stack, &reducer->machine);
    reducer_turn_to(reducer, ACTIVITY_REDUCING);
    reducer_set_next_beat(reducer, 0);
    PROBE(reducer, probe_attach(reducer));
}

static void forget_task(Reducer *reducer) {
    reducer->task->runner = NULL;
    reducer->task = NULL;
    reducer_set_next_beat(reducer, CLOCK_NEVER);
}

static Task *detach(Reducer *reducer, Ending ending) {
    Task *task = reducer->task;
    PROBE(reducer, probe_detach(reducer, ending));
    stack_detach(&task->stack);
    if (task->charged_bytes != 0) {
        pool_charge_stack(&reducer->runtime->pool, task);
    }
    reducer_share(reducer);
    forget_task(reducer);
    return task;
}

bool lifecycle_start(Reducer *reducer, Value thunk, uint32_t site) {
    Task *task = pool_acquire(&reducer->runtime->pool);
    if (task == NULL) {
        return false;
    }
    task->wanted_words = 0;
    task->awaits_need = false;
    task->speculative = false;
    task->allocated_bytes = 0;
    task->met_at = task->nap = 0;
    *--task->stack.sp = CODE_TASK_END;
    *--task->stack.sp = thunk;
    *--task->stack.sp = CODE_ENTER;
    PROBE(reducer, probe_start(reducer, task, thunk));
    attach(reducer, task);
    spark_note_start(reducer, site);
    reducer->counts.tasks_started++;
    return true;
}

void lifecycle_resume(Reducer *reducer, Task *task) {
    attach(reducer, task);
    reducer->counts.tasks_resumed++;
}

void lifecycle_block(Reducer *reducer, Value thunk) {
    spark_note_block(reducer);
    reducer->counts.blackhole_blocks++;
    Task *task = detach(reducer, ENDING_BLOCKED);
    task->wanted_words = 0;
    task_set_state(task, TASK_BLOCKED);
    /* Pairs with the load in count_waits, in prts/tasks/need.c. */
    atomic_fetch_add_explicit(&task->waits, 1, memory_order_seq_cst);
    task_set_awaited(task, thunk);
}

void lifecycle_wake(Reducer *reducer, Task *task) {
    PROBE(reducer, probe_wake(reducer, task));
    task_set_awaited(task, VALUE_NONE);
    pool_make_ready(&reducer->runtime->pool, task);
}

void lifecycle_yield(Reducer *reducer) {
    pool_make_ready(&reducer->runtime->pool, detach(reducer, ENDING_YIELDED));
}

void lifecycle_park(Reducer *reducer) {
    task_set_state(detach(reducer, ENDING_PARKED), TASK_PARKED);
}

void lifecycle_end(Reducer *reducer) {
    spark_note_end(reducer);
    pool_release(&reducer->runtime->pool, detach(reducer, ENDING_FINISHED));
}

void lifecycle_halt(Reducer *reducer) {
    task_set_state(detach(reducer, ENDING_HALTED), TASK_HALTED);
}

void lifecycle_drop(Reducer *leader, Task *task) {
    if (task->runner != NULL) {
        forget_task(task->runner);
    }
    pool_release(&leader->runtime->pool, task);
    leader->counts.tasks_dropped++;
}
