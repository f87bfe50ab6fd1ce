/* Sparks: thunks that wait in a worker's deque for another worker to make tasks of them. A spark is
 * only advice, so dropping one is always safe.
 *
 * The primitives, for the prelude:
 *
 *   spark x          offers x, unevaluated. True if it did.
 *   dismiss x        withdraws that offer, if this worker still has it. True if x is unclaimed.
 *   step_aside x     if a task is evaluating x and there is a spark: True, and this task lets its
 *                    worker start that spark at the next safepoint
 *   peek x default   x if it is evaluated, else default. It never blocks.
 *   workers u        how many workers can run sparks at once
 *   task_clock u     nanoseconds, on a clock that all tasks share and that collections stop
 *   back_off u       the task's latest promotion, or the one that made it, was not worth it
 *
 * Each function is for the worker that owns the Reducer, unless it says otherwise.
 */
#ifndef PRTS_SPARK_H
#define PRTS_SPARK_H

#include "prts/gc/collect.h"
#include "prts/tasks/reducer.h"

/* Indices into Runtime.sites. Those of the image follow, and share entries if there are too many.
 */
enum {
    SPARK_NO_SITE,
    SPARK_HUNGER_SITE, /* stands for every use of is_hungry */
    SPARK_FIRST_SITE,
};

size_t spark_site_count(const Image *image);

/* With a complete stack: if workers are idle and the heartbeat allows it, promotes the running
 * task's oldest latent sparks. If it has none, sets Machine.hungry. It leaves `words` of nursery.
 */
void spark_answer(Reducer *reducer, size_t words);

/* Whether back-off is keeping sparks of this running task from the other workers. */
bool spark_is_held_back(Runtime *runtime, const Task *task);

/* Starts a task from this worker's newest spark, or failing that from another's oldest. */
bool spark_start(Reducer *reducer);

/* From any thread: whether spark_start might succeed. */
bool spark_is_available(Runtime *runtime);

/* Events of the running task, from which sites are judged. Before it blocks, some of its latent
 * sparks are promoted, since nobody can ask for them afterwards. */
void spark_note_start(Reducer *reducer, uint32_t site);
void spark_note_block(Reducer *reducer);
void spark_note_end(Reducer *reducer);

/* While no other worker runs, so that none has a spark in hand: brings Runtime.solo up to date. */
void spark_review_solo(Runtime *runtime);

/* In a collection's sweep: drops a worker's sparks that are claimed or unreachable. */
void spark_sweep(Reducer *reducer, const Collector *collector);

#endif
