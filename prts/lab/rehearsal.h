/* A rehearsal: one thread plays all the workers of a machine that has a CPU for each, and records
 * the task graph.
 *
 * Each worker has a clock of its own, and the one that is furthest behind runs next, for a slice.
 * Everything else is the real runtime: promotion, back-off, the windows of prelude/ahead.m, the
 * nurseries and the collector. So the graph holds the sparks that so many workers would find.
 * Steals and collections take no time on those clocks; the replay adds them.
 *
 * A slice runs ahead of the other clocks, so two rules keep a worker from seeing the future:
 *  - A task that is about to update a shared thunk first lets the others catch up. Those that want
 *    the result meanwhile block, as they would have.
 *  - A task that is about to claim a thunk which another has yet to allocate waits until then.
 *
 * The functions are for that one thread.
 */
#ifndef PRTS_LAB_REHEARSAL_H
#define PRTS_LAB_REHEARSAL_H

#include "prts/gc/collect.h"
#include "prts/lab/graph.h"
#include "prts/lab/timeline.h"

typedef struct Rehearsal Rehearsal;

/* NULL if the system refuses the memory. */
Rehearsal *rehearsal_create(Runtime *runtime);
void rehearsal_destroy(Rehearsal *rehearsal);

/* In place of the workers' loops. Returns once the run is over. */
void rehearsal_run(Rehearsal *rehearsal);

const TaskGraph *rehearsal_graph(const Rehearsal *rehearsal);

unsigned rehearsal_idle_workers(const Rehearsal *rehearsal);
unsigned rehearsal_searchers(const Rehearsal *rehearsal);
unsigned rehearsal_other_busy_workers(const Rehearsal *rehearsal);

/* The events of prts/lab/probe.h. */
Moment rehearsal_offer(Rehearsal *rehearsal);
void rehearsal_start(Rehearsal *rehearsal, const Task *task, Label label, Moment offered,
                     bool promoted);
void rehearsal_attach(Rehearsal *rehearsal, const Task *task);
void rehearsal_detach(Rehearsal *rehearsal, const Task *task, Ending ending);
void rehearsal_wake(Rehearsal *rehearsal, const Task *task);
void rehearsal_begin_collection(Rehearsal *rehearsal, CollectPlan plan);
void rehearsal_end_collection(Rehearsal *rehearsal);

/* At a safepoint: whether the worker must leave its task where it is, for the others to catch up.
 */
bool rehearsal_ends_slice(Rehearsal *rehearsal);

/* The two rules. If true, the task goes to a safepoint and then tries again. */
bool rehearsal_defers_update(Rehearsal *rehearsal, const Word *hp);
bool rehearsal_defers_claim(Rehearsal *rehearsal, Value thunk);

#endif
