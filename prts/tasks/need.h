/* Which task the run is waiting for.
 *
 * The main task may wait for a thunk whose owner waits for another, and so on. This is the chain,
 * and the one task at its end is the needed task. Only that one runs, so links break from the end
 * backwards. The chain is therefore kept from one question to the next, and mended at its end.
 *
 * For workers that are inside the world.
 */
#ifndef PRTS_TASKS_NEED_H
#define PRTS_TASKS_NEED_H

#include "prts/tasks/pool.h"

typedef struct NeedLink {
    Task *task;
    uint64_t wait; /* Task.waits when it blocked */
} NeedLink;

typedef struct Need {
    Pool *pool;
    pthread_mutex_t lock; /* not taken while the main task is itself the needed one */
    NeedLink *chain;
    uint32_t length;
} Need;

/* False if the system refuses the memory. */
bool need_create(Need *need, Pool *pool);
void need_destroy(Need *need);

/* The needed task, or NULL if the chain runs into a cycle. The answer is exact about the caller's
 * own task and about a cycle. Any other may have ceased to be needed already. */
Task *need_find(Need *need);

/* After need_find, while the world is stopped: whether this is one of the chain's blocked tasks. */
bool need_passes_through(const Need *need, const Task *task);

/* After need_find has given NULL: the frame that is to update the thunk which a run on one worker
 * would have entered twice. */
const Word *need_cycle_frame(Need *need, const Image *image);

#endif
