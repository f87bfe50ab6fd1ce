/* Reducing selector thunks, so that the unused half of a lazy pair does not keep the other alive
 * (Wadler, "Fixing some space leaks with a garbage collector").
 *
 * A selector's result may be another selector, and so may what it selects from. Chains of both
 * kinds, of any length, are reduced in time proportional to their length. Only condemned nodes are
 * looked into, since nothing changes their payloads during a collection.
 */
#ifndef PRTS_GC_SELECTOR_H
#define PRTS_GC_SELECTOR_H

#include "prts/gc/work.h"

/* Marks in a condemned selector's header, in high bits of its count of words. A marked selector is
 * copied as it is, less the marks. */
#define SELECTOR_ENTERED ((Word)1 << 42)
#define SELECTOR_STUCK ((Word)1 << 43)
#define SELECTOR_MARKS (SELECTOR_ENTERED | SELECTOR_STUCK)

/* A value equal to that of a condemned, unmarked selector. It is not yet evacuated. */
Value selector_reduce(Collector *collector, Value selector);

#endif
