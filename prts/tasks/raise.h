/* Passing a failure on. prts/task.h declares how one begins. */
#ifndef PRTS_TASKS_RAISE_H
#define PRTS_TASKS_RAISE_H

#include "prts/tasks/reducer.h"

/* Moves what task_fail has recorded into Runtime.failures, and returns its id. */
uint32_t raise_record(Reducer *reducer, const ImagePlace *place);

/* Ends the running task with the failure whose id is `a`. */
Code raise_failure;

/* Ends the run, once need_find has found a cycle. */
void raise_black_hole(Reducer *reducer);

/* Records that the running task's stack cannot grow, and returns the failure's id. */
uint32_t raise_record_overflow(Reducer *reducer, StackRoom reason);

#endif
