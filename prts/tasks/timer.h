/* The timer, which is the thread that called runtime_run. It flushes stale output, ends time
 * slices, notices when collections have ceased, and asks for sparks on behalf of the workers that
 * sleep. It asks less often the longer no spark has paid, so a sequential program is left almost
 * undisturbed. */
#ifndef PRTS_TASKS_TIMER_H
#define PRTS_TASKS_TIMER_H

#include "prts/tasks/run.h"

/* Returns once the run has ended or been interrupted. */
void timer_run(Runtime *runtime);

/* From a worker that has had useful work and is going to sleep: ask often again. */
void timer_expect_work(Runtime *runtime);

/* How often it asks for promotions on behalf of sleepers, so long after a spark last paid. */
Nanoseconds timer_poll_interval(Nanoseconds quiet);

#endif
