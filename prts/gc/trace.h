/* Finding and copying what is live: one collector's share of a collection.
 *
 * Copying is depth first, so a list or a subtree ends up in adjacent memory, and the oldest items
 * of work are the largest, which suits thieves. A node from a nursery becomes young, and a young
 * one old. So does any node first reached from an old one, since it would be kept until then.
 */
#ifndef PRTS_GC_TRACE_H
#define PRTS_GC_TRACE_H

#include "prts/gc/work.h"

/* What a root becomes. Whatever that refers to is left as work. */
Value trace_root(Collector *collector, Value value);

/* Does a batch of work, a few microseconds' worth. False if none is left. */
bool trace_some(Collector *collector);

/* Brings Buffer.bytes up to date, and returns the sum of both. */
size_t trace_count_copies(Collector *collector);

#endif
