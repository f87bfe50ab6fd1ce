/* What running code may ask of its task. Every function is for the worker that owns `m`. */
#ifndef PRTS_TASK_H
#define PRTS_TASK_H

#include "prts/image.h"
#include "prts/machine.h"

/* Records why the running task cannot go on, and returns VALUE_NONE for the caller to pass up. */
Value task_fail(Machine *m, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The same for a message of the program's own, which is UTF-8. */
Value task_fail_program(Machine *m, const char *message, size_t length);

/* After task_fail: the cause is a limit or the outside world, so another attempt might succeed.
 * Returns VALUE_NONE. */
Value task_blame_circumstances(Machine *m);

/* Raises the recorded failure: every thunk that the task has claimed fails with it, and the run
 * ends if the task is the main one. `a` is the `const ImagePlace *` that failed, or 0. */
Code task_raise;

/* Whether the main task is this one, or is waiting for it. Only such a task performs effects. */
bool task_is_needed(Machine *m);

/* Suspends the task until it is needed, then returns to the top frame with no result. */
Code task_await_need;

/* Bracket a system call that may block, or a long computation on memory outside the heap. In
 * between, collections go ahead without this worker: the caller touches no node, and any value
 * that it held is stale afterwards. */
void task_leave_runtime(Machine *m);
void task_enter_runtime(Machine *m);

/* Ends the run with this status once the primitive has returned. Returns VALUE_NONE. */
Value task_exit(Machine *m, int status);

#endif
