/* The collector's inner loop: the common cases of prts/gc/trace.c, with all its state in registers.
 *
 * A sprint copies nodes of the plain kinds into one generation, shorts indirections and follows
 * forwarding addresses. It goes from a node straight on to its first child, so a list takes no
 * item of work. It stops at anything else, or after a few microseconds.
 */
#ifndef PRTS_GC_SPRINT_H
#define PRTS_GC_SPRINT_H

#include "prts/gc/work.h"

/* The newest item must be a slot, and `old` its ITEM_OLD. Returns a slot of the same age that is
 * no longer an item and needs the general case, or NULL. */
Word *sprint_run(Collector *collector, bool old);

#endif
