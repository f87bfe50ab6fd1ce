/* A worker's life: it runs tasks, searches for more, and sleeps when it finds none. */
#ifndef PRTS_TASKS_WORKER_H
#define PRTS_TASKS_WORKER_H

#include "prts/tasks/run.h"

/* The first worker that the scheduler wakes starts the main task. */
SchedulerHooks worker_hooks(Runtime *runtime);

#endif
