/* The events in a task's life. Every change of state passes through one of these, on the worker
 * that causes it. Machine.sp and Machine.hp must be valid, except for lifecycle_wake.
 *
 * After an event that takes the running task away, control must go back to the worker's loop.
 */
#ifndef PRTS_TASKS_LIFECYCLE_H
#define PRTS_TASKS_LIFECYCLE_H

#include "prts/tasks/reducer.h"

/* Makes a task that evaluates `thunk`, and runs it here. False if there can be no more tasks. */
bool lifecycle_start(Reducer *reducer, Value thunk, uint32_t site);

/* Runs a task here that the caller has taken from the pool. */
void lifecycle_resume(Reducer *reducer, Task *task);

/* The running task is to wait for a blackhole. The caller then adds it to the wait list, or calls
 * lifecycle_wake if it is too late for that. */
void lifecycle_block(Reducer *reducer, Value thunk);
void lifecycle_wake(Reducer *reducer, Task *task);

/* The running task becomes ready, or parked. */
void lifecycle_yield(Reducer *reducer);
void lifecycle_park(Reducer *reducer);

/* The running task has updated or failed all its thunks. */
void lifecycle_end(Reducer *reducer);

/* The run is over. The task stays as it is, so that no other becomes needed. */
void lifecycle_halt(Reducer *reducer);

/* While the world is stopped: ends any task that is not outside the runtime. The caller mends the
 * wait lists. A worker that was running it finds Reducer.task NULL. */
void lifecycle_drop(Reducer *leader, Task *task);

#endif
