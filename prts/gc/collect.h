/* Running a collection, and telling it the roots.
 *
 * The caller stops the world, with every Machine's sp and hp valid. Then
 *
 *   the leader     collect_begin, lets the helpers go, collect_run, restarts the world
 *   each helper    collect_help
 *
 * Helpers are welcome but never waited for: one may come late or not at all, and the leader can do
 * the whole job alone. Afterwards every nursery is empty and every Machine.hp is at its start. The
 * caller sets heap_limit (to heap_nursery_end) and the private range again before a worker runs.
 */
#ifndef PRTS_GC_COLLECT_H
#define PRTS_GC_COLLECT_H

#include "prts/gc/heap.h"
#include "prts/stack.h"

/* One participant in a collection. */
typedef struct Collector Collector;

/* The owner of the tasks supplies these. Unless it says otherwise, a hook runs on any participant,
 * while others run other hooks. Under `verify_heap` there are no extra calls. */
typedef struct CollectRoots {
    void *context;

    /* Names the strong roots. It is called once for each worker, by that worker if it helps, and
     * `visit_shared` once. In a minor collection they must name every stack between them; in a
     * major one, just the stacks that are live whatever else is. */
    void (*visit_worker)(void *context, Collector *collector, unsigned worker);
    void (*visit_shared)(void *context, Collector *collector);

    /* In a major collection: a NODE_BLACKHOLE or NODE_FAILED with this header is reachable. The
     * hook names the stacks that this keeps alive, or notes that the failure is in use. It is
     * called at least once for each such node, even one that only its owner's stack holds. */
    void (*reach_claimed)(void *context, Collector *collector, Word header);

    /* Once, on the leader alone, when all that is live has been found: the time to ask
     * collect_survivor and collect_reached_stack. A stack that a major collection has not reached
     * holds stale values, so it must be reset or destroyed, here or before the next collection. */
    void (*sweep)(void *context, Collector *collector);

    /* The system has refused memory that the collector or the write barrier cannot do without.
     * Flushes the output, prints the message and ends the process with status 1. */
    void (*out_of_memory)(void *context, const char *message);
} CollectRoots;

/* Before any worker runs. */
void collect_set_roots(Heap *heap, const CollectRoots *roots);

/* For one who times collections that no helper comes to: prts/lab/pause.h. */
typedef struct CollectWatch {
    void *context;
    void (*roots)(void *context, unsigned worker);                /* whose roots come next */
    void (*work)(void *context, const Word *items, size_t count); /* is left after a batch */
} CollectWatch;

void collect_set_watch(Heap *heap, CollectWatch watch);

typedef struct CollectPlan {
    bool major;
    unsigned helpers; /* how many can be of use; with 0, collect_help returns at once */
    bool wake_idle;   /* there is enough work to pay for waking workers that sleep */
} CollectPlan;

/* `stopped` counts the other workers that were running, and so can help without being woken. */
CollectPlan collect_begin(Machine *m, bool force_major, unsigned stopped);

/* Does the collection, and returns once every helper has left it. False if the live data exceeds
 * the heap limit: the heap is sound, and the caller drops tasks or fails with heap_exhausted. */
bool collect_run(Machine *m);

/* Takes part in the collection that has begun, until there is no more to do. It is safe at any
 * time: with none under way, or with enough helpers already, it returns at once. */
void collect_help(Machine *m);

/* For the hooks. */
bool collect_is_major(const Collector *collector);

/* Keeps the value in `*slot`, and updates the slot. VALUE_NONE is allowed. */
void collect_visit(Collector *collector, Value *slot);

/* Keeps a stack's frames. Naming one twice is harmless, and one that has not run since the last
 * two collections costs a minor collection next to nothing. */
void collect_visit_stack(Collector *collector, Stack *stack);

/* For `sweep`: what a weakly held value has become, or VALUE_NONE if it is unreachable. An updated
 * thunk gives its result or VALUE_NONE. Every weak reference must pass through here. */
Value collect_survivor(const Collector *collector, Value value);

/* For `sweep`: whether collect_visit_stack has named the stack in this collection. */
bool collect_reached_stack(const Collector *collector, const Stack *stack);

#endif
