/* Sharing a collection: seats for helpers, stealing, and knowing when all is done.
 *
 * A collector's stack of work is private. Between batches it moves its oldest items to its shelf,
 * if that is bare, and a collector with nothing to do takes a whole shelf:
 *
 *   BARE --owner fills--> STOCKED --anyone's CAS--> TAKEN --taker has copied--> BARE
 *
 * Team.busy counts the collectors that have work or are about to take some. Each takes its own
 * shelf back before it leaves the count, so at zero no work is left, and zero is final.
 */
#ifndef PRTS_GC_TEAM_H
#define PRTS_GC_TEAM_H

#include "prts/gc/state.h"

/* In a minor collection a node is best copied by the worker that has it in its cache and will use
 * it next. Only one that has copied more than its cache is likely to hold shares the rest. */
#define TEAM_MINOR_SHARING_BYTES KILOBYTES(512)

/* The leader counts as busy from here, and helpers may join. */
void team_open(Heap *heap, unsigned helpers);

/* A seat, or NULL. A helper that has one calls team_depart at the end. */
Collector *team_join(Heap *heap);
void team_depart(Heap *heap);

/* For the leader: returns how many helpers came, once they have all departed. */
unsigned team_close(Heap *heap);

/* Counts a helper as busy, unless the work is over. */
bool team_become_busy(Heap *heap);

/* For a busy collector: does its own work, less whatever is stolen. */
void team_drain(Collector *collector);

/* For a busy collector with no work: steals until no collector has any. */
void team_finish(Collector *collector);

#endif
