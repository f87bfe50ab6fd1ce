/* A worker's life: it runs tasks, searches for more, and sleeps when it finds none. */
#ifndef PRTS_TASKS_WORKER_H
#define PRTS_TASKS_WORKER_H

#include "prts/tasks/reducer.h"

/* Before it sleeps: several heartbeats, and longer than it takes to sleep and be woken. */
#define WORKER_SEARCH_TIME MICROSECONDS(150)

/* The first worker that the scheduler wakes starts the main task. */
SchedulerHooks worker_hooks(Runtime *runtime);

/* The two halves of a worker's loop, for a rehearsal. The first runs its task until control comes
 * back. The second is for a worker that has none, and does not wait. */
void worker_reduce(Reducer *reducer);
bool worker_find_task(Reducer *reducer);

#endif
