/* The places at which the runtime tells the laboratory what it does. With no record asked for, each
 * costs one test. A probe is for the worker that owns the Reducer.
 */
#ifndef PRTS_LAB_PROBE_H
#define PRTS_LAB_PROBE_H

#include "prts/gc/collect.h"
#include "prts/lab/timeline.h"

/* A build without probes is for measuring what they cost: see perf/overhead. */
#ifdef PRTS_NO_PROBES
#define PROBE_IF(condition) false
#else
#define PROBE_IF(condition) __builtin_expect((condition), 0)
#endif

#define PROBE(reducer, call) (PROBE_IF((reducer)->runtime->lab != NULL) ? (call) : (void)0)

/* For a probe that gives an answer, with the answer that stands otherwise. */
#define PROBE_OR(reducer, call, otherwise)                                                         \
    (PROBE_IF((reducer)->runtime->lab != NULL) ? (call) : (otherwise))

/* Before Reducer.activity changes. */
void probe_turn(Reducer *reducer, Activity next, Nanoseconds now);

/* The running task makes a spark. `site` is a number of the image's, or PROBE_NO_SITE. */
void probe_offer(Reducer *reducer, Value thunk, uint32_t site, bool was_asked);
#define PROBE_NO_SITE UINT32_MAX

/* A collection has moved a spark's thunk. */
void probe_move(Reducer *reducer, Value from, Value to);

/* A task is about to be attached for the first time; and it came from another worker's deque. */
void probe_start(Reducer *reducer, const Task *task, Value thunk);
void probe_steal(Reducer *reducer, const Reducer *victim);

/* While Reducer.task is the task. */
void probe_attach(Reducer *reducer);
void probe_detach(Reducer *reducer, Ending ending);

void probe_wake(Reducer *reducer, const Task *task);

/* The leader's, around collect_run. */
void probe_begin_collection(Reducer *leader, CollectPlan plan);
void probe_end_collection(Reducer *leader);

/* At a safepoint, with a complete stack. True if the worker is to go back to its loop, and keep its
 * task. */
bool probe_safepoint(Reducer *reducer, unsigned requests);

/* What the heap limit should be, given the end of the nursery. */
uintptr_t probe_heap_limit(Reducer *reducer, uintptr_t end);

/* Only if Machine.rehearsed. True if the task is to go to a safepoint, and then try again. */
bool probe_defers_update(Machine *m, const Word *hp);
bool probe_defers_claim(Machine *m, Value thunk);

#endif
