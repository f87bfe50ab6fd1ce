/* Claiming, waiting for and updating thunks that other workers may see. prts/machine.h declares
 * what compiled code calls; this is the rest. docs/concurrency.md draws the protocol, and
 * tests/models/thunk.pml is the model. */
#ifndef PRTS_THUNK_H
#define PRTS_THUNK_H

#include "prts/tasks/reducer.h"

/* Makes every thunk that the task has claimed fail, and wakes their waiters. The task is the
 * running one, or the world is stopped. */
void thunk_fail_claimed(Reducer *reducer, Task *task, uint32_t failure);

/* While the world is stopped: makes each wait list hold just the blocked tasks that are left. A
 * task whose thunk has failed in between is woken. */
void thunk_forget_waiters(Value blackhole);
void thunk_restore_waiter(Reducer *leader, Task *task);

/* While no worker runs: if the thunk is a blackhole, gives it this owner and no waiters. */
bool thunk_change_owner(Value thunk, const Task *owner);

#endif
