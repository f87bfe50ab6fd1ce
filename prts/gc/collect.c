/* The phases of a collection: condemn, trace from the roots, sweep, free, and resize. */
#include "prts/gc/collect.h"

#include "prts/gc/chunk.h"
#include "prts/gc/statics.h"
#include "prts/gc/team.h"
#include "prts/gc/trace.h"
#include "prts/gc/verify.h"

/* The least work that pays for atomic copying, and for waking a worker. */
#define WORK_TO_SHARE KILOBYTES(32)
#define WORK_TO_WAKE MEGABYTES(1)

enum {
    /* Under collect_always, how often a small heap has a major collection. */
    TESTING_MAJOR_PERIOD = 8
};

void collect_set_roots(Heap *heap, const CollectRoots *roots) {
    heap->roots = *roots;
}

void collect_set_watch(Heap *heap, CollectWatch watch) {
    heap->watch = watch;
}

bool collect_is_major(const Collector *collector) {
    return collector->major;
}

void collect_visit(Collector *collector, Value *slot) {
    *slot = trace_root(collector, *slot);
    if (collector->heap->verify) {
        verify_note_root(collector, *slot);
    }
}

/* Whether this collector is the first to stamp something in this collection. */
static bool stamp(const Collector *collector, _Atomic(uint64_t) *last) {
    uint64_t number = collector->heap->number;
    /* Relaxed: what is stamped was published by stopping the world. */
    if (atomic_load_explicit(last, memory_order_relaxed) == number) {
        return false;
    }
    if (collector->parallel) {
        return atomic_exchange_explicit(last, number, memory_order_relaxed) != number;
    }
    atomic_store_explicit(last, number, memory_order_relaxed);
    return true;
}

void collect_visit_stack(Collector *collector, Stack *stack) {
    if (!stamp(collector, &stack->reached)) {
        return;
    }
    if (stack->machine != NULL || stack->top->sp != stack->sp) {
        stack->top->sp = chunk_top_sp(stack);
        chunk_touch(stack, stack->top);
    }
    for (StackChunk *chunk = stack->top; collector->major && chunk != NULL; chunk = chunk->older) {
        chunk_touch(stack, chunk);
    }
    for (StackChunk *chunk = stack->dirty; chunk != NULL; chunk = chunk->next_dirty) {
        if (chunk->may_be_young) {
            work_push(collector, ITEM_CHUNK, (uintptr_t)chunk);
        } else {
            chunk_unlist(chunk);
        }
    }
    if (collector->heap->verify) {
        verify_note_stack(collector, stack);
    }
}

bool collect_reached_stack(const Collector *collector, const Stack *stack) {
    /* Relaxed: every helper has left. */
    return atomic_load_explicit(&stack->reached, memory_order_relaxed) == collector->heap->number;
}

Value collect_survivor(const Collector *collector, Value value) {
    const Heap *heap = collector->heap;
    while (space_is_before(heap->blocks.map, value, SPACE_LARGE)) {
        Word word = work_read(value);
        if (value_is_evaluated(word)) {
            value = word;
        } else if ((word & FORWARDED) != 0) {
            value = work_forwarding(value, word);
        } else {
            return VALUE_NONE;
        }
    }
    if (value == VALUE_NONE || value_is_immediate(value)) {
        return value;
    }
    Space space = space_of(heap->blocks.map, value);
    if (space == SPACE_LARGE ||
        (space == SPACE_STATIC && collector->major && !statics_is_reached(heap, value))) {
        return VALUE_NONE;
    }
    return value_follow(value);
}

/* The remembered set goes first, so that what old nodes hold is promoted rather than remembered. */
static void visit_worker(Collector *collector, Mutator *mutator) {
    Heap *heap = collector->heap;
    if (!stamp(collector, &mutator->visited)) {
        return;
    }
    if (heap->watch.roots != NULL) {
        heap->watch.roots(heap->watch.context, mutator - heap->mutators);
    }
    if (!collector->major && mutator->remembered.count > 0) {
        for (size_t i = mutator->remembered.count; i-- > 0;) {
            work_push_slots(collector, value_node(mutator->remembered.items[i]), 1, true);
        }
        team_drain(collector);
    }
    words_clear(&mutator->remembered);
    heap->roots.visit_worker(heap->roots.context, collector, mutator - heap->mutators);
    if (collector->work.count > 0) {
        team_drain(collector);
    }
}

static double seconds_since(Nanoseconds start) {
    return (double)(clock_now() - start) / CLOCK_SECOND;
}

/* Once the work is over, no one else looks at this worker's remembered set. */
static void hand_back(Collector *collector, Mutator *mutator) {
    words_append(collector->heap, &mutator->remembered, collector->remembered.items,
                 collector->remembered.count);
    words_clear(&collector->remembered);
    words_clear(&collector->work);
    words_clear(&collector->trail);
    mutator->stats.copied_bytes += trace_count_copies(collector);
    mutator->stats.collections++;
}

void collect_help(Machine *m) {
    Heap *heap = m->mutator->heap;
    Collector *collector = team_join(heap);
    if (collector == NULL) {
        return;
    }
    if (team_become_busy(heap)) {
        Nanoseconds start = clock_now();
        visit_worker(collector, m->mutator);
        team_finish(collector);
        hand_back(collector, m->mutator);
        m->mutator->stats.gc_seconds += seconds_since(start);
    }
    team_depart(heap);
}

static Census take_census(Heap *heap) {
    Census census = heap->census;
    census.large = heap->large.bytes;
    /* Relaxed: it is only a count. */
    census.stacks = atomic_load_explicit(&heap->stack_bytes, memory_order_relaxed);
    return census;
}

static bool is_major_due(const Heap *heap, Census census) {
    if (heap->collect_always && heap->number % TESTING_MAJOR_PERIOD == 0 &&
        census_total(census) < KILOBYTES(64)) {
        return true;
    }
    return sizing_wants_major(&heap->sizing, census);
}

static CollectPlan make_plan(Heap *heap, bool force_major, unsigned stopped) {
    Census census = take_census(heap);
    bool major = force_major || is_major_due(heap, census);
    size_t work = sizing_expected_work(&heap->sizing, census, major);
    unsigned most = heap->collector_count - 1;
    CollectPlan plan = {.major = major};
    /* Nothing is known of the first collection. The testing modes share even the smallest, since
     * that is what needs testing. */
    if (work >= WORK_TO_SHARE || heap->number == 1 || heap->verify) {
        plan.helpers = size_min(most, stopped);
    }
    /* What a lone worker has just made is in its cache, and in the order in which it made it. */
    unsigned worth_waking = major || stopped > 0 ? size_min(most, work / WORK_TO_WAKE) : 0;
    if (worth_waking > plan.helpers) {
        plan.helpers = worth_waking;
        plan.wake_idle = true;
    }
    return plan;
}

static void condemn(Heap *heap, bool major) {
    Blocks *blocks = &heap->blocks;
    blocks_move(blocks, &heap->overflow, &heap->condemned, SPACE_NURSERY);
    blocks_move(blocks, &heap->young, &heap->condemned, SPACE_AGED);
    blocks_move(blocks, &heap->new_large, &heap->condemned, SPACE_LARGE);
    heap->census.young = 0;
    if (major) {
        blocks_move(blocks, &heap->old, &heap->condemned, SPACE_AGED);
        blocks_move(blocks, &heap->large, &heap->condemned, SPACE_LARGE);
        heap->census.old = 0;
        statics_clear_marks(heap);
    }
}

CollectPlan collect_begin(Machine *m, bool force_major, unsigned stopped) {
    Heap *heap = m->mutator->heap;
    heap->began = clock_now();
    heap->number++;
    CollectPlan plan = make_plan(heap, force_major, stopped);
    heap->cycle = (Cycle){.major = plan.major, .stopped = stopped};
    condemn(heap, plan.major);
    for (unsigned i = 0; i < heap->collector_count; i++) {
        Collector *collector = &heap->collectors[i];
        collector->heap = heap;
        collector->major = plan.major;
        collector->parallel = plan.helpers > 0;
        collector->buffers[false] = (Buffer){0};
        if (plan.major) {
            collector->buffers[true] = (Buffer){0};
        }
        collector->buffers[true].bytes = 0;
        collector->scanned_bytes = 0;
    }
    team_open(heap, plan.helpers);
    return plan;
}

/* The leader's own roots come first, which gives each helper time to take its own. */
static void trace_as_leader(Collector *collector, Mutator *mutator) {
    Heap *heap = collector->heap;
    visit_worker(collector, mutator);
    heap->roots.visit_shared(heap->roots.context, collector);
    team_drain(collector);
    for (unsigned i = 0; i < heap->worker_count; i++) {
        visit_worker(collector, &heap->mutators[i]);
    }
    team_finish(collector);
    hand_back(collector, mutator);
    heap->stats.parallel_collections += team_close(heap) > 0;
}

static void free_condemned(Heap *heap) {
    blocks_sift(&heap->blocks, &heap->condemned, &heap->large, SPACE_OLD, heap->verify);
    /* Relaxed: the world is stopped. */
    atomic_store_explicit(&heap->outside_bytes, 0, memory_order_relaxed);
    Cycle *cycle = &heap->cycle;
    for (unsigned i = 0; i < heap->worker_count; i++) {
        Mutator *mutator = &heap->mutators[i];
        if (mutator->machine != NULL) {
            cycle->allocated += heap_empty_nursery(mutator);
            cycle->nurseries += mutator->touched_bytes > 0;
        }
    }
    cycle->nurseries = size_max(cycle->nurseries, 1);
}

static void count_survivors(Heap *heap) {
    Cycle *cycle = &heap->cycle;
    for (unsigned i = 0; i <= heap->team.helpers; i++) {
        Collector *collector = &heap->collectors[i];
        cycle->copied += trace_count_copies(collector);
        cycle->scanned += collector->scanned_bytes;
        heap->census.young += collector->buffers[false].bytes;
        heap->census.old += collector->buffers[true].bytes;
    }
    cycle->after = heap->census = take_census(heap);
}

static void resize(Heap *heap) {
    sizing_update(&heap->sizing, &heap->cycle);
    for (unsigned i = 0; i < heap->worker_count; i++) {
        if (heap->mutators[i].machine != NULL) {
            heap_size_nursery(&heap->mutators[i]);
        }
    }
    blocks_trim(&heap->blocks, sizing_pool_bytes(&heap->sizing, heap->census));
}

static void record(Heap *heap, Mutator *leader) {
    const Cycle *cycle = &heap->cycle;
    HeapStats *stats = &heap->stats;
    double seconds = seconds_since(heap->began);
    leader->stats.gc_seconds += seconds;
    stats->copied_bytes += cycle->copied;
    /* A minor collection cannot tell how much of the old generation is alive. */
    size_t live = cycle->major ? cycle->copied + cycle->scanned + cycle->after.large
                               : cycle->after.young + size_max(cycle->scanned, cycle->after.stacks);
    stats->max_live_bytes = size_max(stats->max_live_bytes, live);
    if (seconds > stats->max_pause_seconds) {
        stats->max_pause_seconds = seconds;
    }
    if (cycle->major) {
        stats->major_collections++;
        stats->major_seconds += seconds;
    } else {
        stats->minor_collections++;
        stats->minor_seconds += seconds;
    }
}

bool collect_run(Machine *m) {
    Heap *heap = m->mutator->heap;
    Collector *collector = &heap->collectors[0];
    trace_as_leader(collector, m->mutator);
    if (collector->major) {
        statics_revert_unreached(heap);
    }
    if (heap->verify) {
        verify_heap(heap);
    }
    heap->roots.sweep(heap->roots.context, collector);
    free_condemned(heap);
    count_survivors(heap);
    resize(heap);
    record(heap, m->mutator);
    return !collector->major || !sizing_is_exhausted(&heap->sizing);
}
