/* The heap: a nursery per worker, a young and an old generation, and the static area. */
#ifndef PRTS_GC_HEAP_H
#define PRTS_GC_HEAP_H

#include "prts/machine.h"

/* Room for a node of `words` words, header included, for a primitive or an operator's slow path.
 * It takes them at Machine.hp if they fit. It never collects: if the nursery is full it finds the
 * memory elsewhere and asks for a collection at the next safepoint. The node may point at any
 * other. NULL if the heap limit or the system refuses; the caller then uses heap_exhausted. */
Word *heap_allocate(Machine *m, size_t words);

/* Fails the task with the message that names +heap. Returns VALUE_NONE. */
Value heap_exhausted(Machine *m);

/* The write barrier: a thunk outside the private range now holds `result`. */
void heap_remember(Machine *m, Value thunk, Value result);

#endif
