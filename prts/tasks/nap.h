/* Tasks that follow another down a lazy list take naps.
 *
 * A follower meets the leader at every cell, and slows it with a handshake or a wake-up each time.
 * So one that is not needed is parked for a while, and then passes many cells at once. Like any
 * parked task it goes on as soon as it is needed, so a nap that is never ended does no harm.
 */
#ifndef PRTS_TASKS_NAP_H
#define PRTS_TASKS_NAP_H

#include "prts/tasks/pool.h"

struct Reducer;

typedef struct Naps {
    pthread_mutex_t lock;
    Task **tasks; /* some may have been resumed since, or have ended */
    uint32_t count;
    _Atomic(Nanoseconds) first_end;
} Naps;

/* False if the system refuses the memory. */
bool naps_create(Naps *naps);
void naps_destroy(Naps *naps);

/* While no worker runs: the tasks stay parked until they are needed. */
void naps_forget(Naps *naps);

/* The rest are for the worker that owns the Reducer. */

/* The running task has met a thunk that is another's. True if it should nap instead of waiting. */
bool nap_is_due(struct Reducer *reducer);

/* Parks the running task, whose stack is complete. */
void nap_begin(struct Reducer *reducer);

/* Makes ready the tasks whose naps are over. */
void nap_end_those_over(struct Reducer *reducer, Nanoseconds now);

#endif
