/* The heap verifier, which runs once a collection has found all that is live.
 *
 * It walks the graph again from the same roots, sharing no code with the collector's own walk, and
 * ends the process at the first value that points to a condemned or free block, whose tag does not
 * suit its node, or that breaks the generational invariant. It always checks the stacks' dirty
 * chunks and the young generation. It checks the old one after a major collection, and otherwise
 * as often as keeps its cost in proportion to the number of collections.
 */
#ifndef PRTS_GC_VERIFY_H
#define PRTS_GC_VERIFY_H

#include "prts/gc/state.h"

void verify_note_root(Collector *collector, Value value);
void verify_note_stack(Collector *collector, const Stack *stack);

/* For the leader, once the helpers have left. */
void verify_heap(Heap *heap);

#endif
