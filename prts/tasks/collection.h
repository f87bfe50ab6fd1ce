/* The tasks' side of a collection: stopping the world, naming the roots, and dropping the sparks
 * and tasks that nobody can reach.
 *
 * Each function is for the worker that owns the Reducer. Its running task, if it has one, may have
 * been dropped afterwards.
 */
#ifndef PRTS_TASKS_COLLECTION_H
#define PRTS_TASKS_COLLECTION_H

#include "prts/tasks/reducer.h"

/* Before any worker runs. */
void collection_set_roots(Runtime *runtime);

/* Leads a collection and returns true, or waits for the one that another worker leads. If the heap
 * is exhausted even without the tasks that are not needed, it ends the run. */
bool collection_run(Reducer *reducer);

/* Waits while the world is stopped, if it is stopping. Returns whether it was. */
bool collection_give_way(Reducer *reducer);

/* For a stopped worker that the leader has invited. */
void collection_help(Reducer *reducer);

/* A major collection between two runs, on the caller's thread. */
void collection_run_alone(Runtime *runtime);

#endif
