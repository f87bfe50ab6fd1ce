/* The heap: a nursery per worker, a young and an old generation, and the static area.
 *
 * This is the mutator's side. prts/gc/collect.h runs collections, and docs/memory.md gives the
 * design. A function that takes a Machine is for the worker that owns it.
 */
#ifndef PRTS_GC_HEAP_H
#define PRTS_GC_HEAP_H

#include "prts/image.h"
#include "prts/machine.h"
#include "prts/runtime.h"

typedef struct Heap Heap;
typedef struct Mutator Mutator;

/* Reserves the address space and makes the static area. Of the options it reads the sizes and the
 * testing modes. At most `cpus` workers ever collect at once. NULL if the system refuses. */
Heap *heap_create(const Image *image, const RuntimeOptions *options, unsigned workers,
                  unsigned cpus);

/* Every stack must have been destroyed. */
void heap_destroy(Heap *heap);

/* Gives `m` the nursery of a worker: sets its mutator, statics, hp and heap_limit. It touches no
 * page of the nursery. Not during a collection. */
void heap_attach(Heap *heap, unsigned worker, Machine *m);

/* While no worker runs: takes an image that extends the present one within RuntimeOptions.room, or
 * one that the present one extends, if heap_uses_extension allows. */
void heap_change_image(Heap *heap, const Image *image);

/* Just after a major collection: whether it reached any code or static node that the present image
 * has added to `lower`. */
bool heap_uses_extension(const Heap *heap, const Image *lower);

/* The limits in force: the options', or the defaults. */
size_t heap_limit_bytes(const Heap *heap);
size_t heap_stack_limit_bytes(const Heap *heap);

/* Whether the system has no room for the stack's limit that was wanted. */
bool heap_stack_limit_is_cut(const Heap *heap);

/* What the nodes that survived the last major collection count against the limit, which includes
 * the room to copy them. The heap is exhausted at 7/8 of the limit. While the world is stopped. */
size_t heap_live_bytes(const Heap *heap);

/* What the heap holds outside the nurseries, stacks included, as the last collection left it. */
size_t heap_held_bytes(const Heap *heap);

/* The bounds of this worker's nursery. The end is the true value of Machine.heap_limit, and can
 * change in a collection and in heap_make_room. */
Word *heap_nursery_start(const Machine *m);
Word *heap_nursery_end(const Machine *m);

/* Whether this nursery may hold a good part of the live data. */
bool heap_is_worth_compacting(const Machine *m);

enum {
    HEAP_NO_OWNER = -1
};

/* The worker in whose nursery a node lies, or HEAP_NO_OWNER. From any thread. */
int heap_nursery_owner(const Heap *heap, Value node);

/* At a safepoint: whether the worker may go on to allocate `words` at Machine.hp. If not, it needs
 * a collection first. An empty nursery grows to fit, so false straight after a collection means
 * that the heap is exhausted. */
bool heap_make_room(Machine *m, size_t words);

/* Room for a node of `words` words, header included, for a primitive or an operator's slow path.
 * It takes them at Machine.hp if they fit. It never collects: if the nursery is full it finds the
 * memory elsewhere and asks for a collection at the next safepoint. The node may point at any
 * other. NULL if the heap limit or the system refuses; the caller then uses heap_exhausted. */
Word *heap_allocate(Machine *m, size_t words);

/* Counts memory from elsewhere against the heap's limit, until it is repaid. False, and nothing is
 * owed, if the limit refuses. */
bool heap_borrow(Machine *m, size_t bytes);
void heap_repay(Machine *m, size_t bytes);

/* Fails the task with the message that names +heap. Returns VALUE_NONE. */
Value heap_exhausted(Machine *m);

/* The write barrier: a thunk outside the private range now holds `result`. */
void heap_remember(Machine *m, Value thunk, Value result);

typedef struct HeapWorkerStats {
    uint64_t allocated_bytes;
    uint64_t copied_bytes; /* by this worker, as a collector */
    uint64_t collections;  /* that it took part in */
    double gc_seconds;
} HeapWorkerStats;

typedef struct HeapStats {
    uint64_t allocated_bytes;
    uint64_t copied_bytes;
    uint64_t max_live_bytes; /* nodes and stacks, as far as any one collection has found */
    uint64_t minor_collections;
    uint64_t major_collections;
    uint64_t parallel_collections;
    double minor_seconds;
    double major_seconds;
    double max_pause_seconds;
} HeapStats;

/* While no worker runs. */
HeapStats heap_stats(const Heap *heap);
HeapWorkerStats heap_worker_stats(const Heap *heap, unsigned worker);

#endif
