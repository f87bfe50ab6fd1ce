#include "prts/gc/heap.h"

#include "prts/frame.h"
#include "prts/gc/state.h"
#include "prts/gc/statics.h"
#include "prts/task.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    /* For the frames that the runtime pushes on its own account at a safepoint. */
    SPARE_STACK_WORDS = 64,
    RESERVE_ATTEMPTS = 40,
    HELD_TO_SCATTERED = 4,
};

/* Some systems refuse a reservation without declaring any limit, so smaller ones are tried. */
static bool reserve(Heap *heap, const RuntimeOptions *options) {
    size_t memory = budget_memory();
    size_t address_space = budget_address_space();
    size_t static_bytes = (heap->image->static_words + options->room.words) * sizeof(Word);
    for (int attempt = 0; attempt < RESERVE_ATTEMPTS; attempt++) {
        heap->budget = budget_plan(options, heap->worker_count, memory, address_space);
        if (blocks_create(&heap->blocks, heap->budget.nursery_stride * heap->worker_count,
                          heap->budget.pool_bytes + static_bytes)) {
            return true;
        }
        address_space = budget_reservation(&heap->budget, heap->worker_count);
    }
    return false;
}

static size_t stack_headroom(const Image *image, RuntimeRoom room) {
    size_t frame = image->max_frame_words + room.frame_words;
    for (Word id = 0; id < CODE_FIRST_COMPILED; id++) {
        frame = size_max(frame, frame_shape(image, id).words);
    }
    return 2 * frame + frame_shape(image, CODE_UPDATE).words + SPARE_STACK_WORDS;
}

/* One piece of calloc's, which leaves untouched the pages of workers that never start. */
static Heap *allocate_heap(unsigned workers, unsigned collectors) {
    void *memory = calloc(1, _Alignof(Heap) + sizeof(Heap) + collectors * sizeof(Collector) +
                                 workers * sizeof(Mutator));
    if (memory == NULL) {
        return NULL;
    }
    Heap *heap = (Heap *)round_up((uintptr_t)memory, _Alignof(Heap));
    heap->memory = memory;
    heap->collectors = (Collector *)(heap + 1);
    heap->collector_count = collectors;
    heap->mutators = (Mutator *)(heap->collectors + collectors);
    heap->worker_count = workers;
    return heap;
}

Heap *heap_create(const Image *image, const RuntimeOptions *options, unsigned workers,
                  unsigned cpus) {
    Heap *heap = allocate_heap(workers, size_min(workers, cpus));
    if (heap == NULL) {
        return NULL;
    }
    heap->image = image;
    heap->verify = options->verify_heap;
    heap->collect_always = options->collect_always;
    heap->stack_headroom = stack_headroom(image, options->room);
    if (!reserve(heap, options)) {
        free(heap->memory);
        return NULL;
    }
    heap->sizing = sizing_start(&heap->budget, heap->collector_count, options->nursery_bytes == 0);
    if (!statics_create(heap, options->room.words)) {
        heap_destroy(heap);
        return NULL;
    }
    return heap;
}

void heap_destroy(Heap *heap) {
    for (unsigned i = 0; i < heap->worker_count; i++) {
        free(heap->mutators[i].remembered.items);
    }
    for (unsigned i = 0; i < heap->collector_count; i++) {
        Collector *collector = &heap->collectors[i];
        free(collector->work.items);
        free(collector->remembered.items);
        free(collector->trail.items);
        free(collector->named.items);
    }
    statics_destroy(heap);
    blocks_destroy(&heap->blocks);
    free(heap->memory);
}

void heap_attach(Heap *heap, unsigned worker, Machine *m) {
    Mutator *mutator = &heap->mutators[worker];
    mutator->heap = heap;
    mutator->machine = m;
    mutator->start = (Word *)(heap->blocks.map.base + worker * heap->budget.nursery_stride);
    mutator->end = mutator->start;
    heap_size_nursery(mutator);
    m->mutator = mutator;
    m->statics = heap->statics;
    m->hp = mutator->start;
    /* Relaxed: the worker is not running yet. */
    atomic_store_explicit(&m->heap_limit, (uintptr_t)mutator->end, memory_order_relaxed);
}

size_t heap_limit_bytes(const Heap *heap) {
    return heap->budget.heap_bytes;
}

size_t heap_stack_limit_bytes(const Heap *heap) {
    return heap->budget.stack_bytes;
}

bool heap_stack_limit_is_cut(const Heap *heap) {
    return heap->budget.stack_is_cut;
}

size_t heap_live_bytes(const Heap *heap) {
    return heap->sizing.live_footprint;
}

size_t heap_held_bytes(const Heap *heap) {
    return census_total(heap->census);
}

Word *heap_nursery_start(const Machine *m) {
    return m->mutator->start;
}

Word *heap_nursery_end(const Machine *m) {
    return m->mutator->end;
}

bool heap_is_worth_compacting(const Machine *m) {
    size_t used = bytes_between(m->mutator->start, m->hp);
    return used > LEAD_BYTES && used > heap_held_bytes(m->mutator->heap) / HELD_TO_SCATTERED;
}

int heap_nursery_owner(const Heap *heap, Value node) {
    size_t worker = (node - heap->blocks.map.base) >> __builtin_ctzll(heap->budget.nursery_stride);
    return worker < heap->worker_count ? (int)worker : HEAP_NO_OWNER;
}

size_t heap_empty_nursery(Mutator *mutator) {
    Machine *m = mutator->machine;
    size_t used = bytes_between(mutator->start, m->hp);
    if (mutator->heap->verify) {
        blocks_poison(mutator->start, m->hp);
    }
    size_t allocated = used + mutator->outside_bytes;
    mutator->touched_bytes = size_max(mutator->touched_bytes, used);
    mutator->stats.allocated_bytes += allocated;
    mutator->outside_bytes = 0;
    mutator->overflow = (Extent){0};
    mutator->wants_collection = false;
    m->hp = mutator->start;
    return allocated;
}

/* Workers beyond the number of CPUs get huge pages only if they would fill one. */
static void advise_huge_pages(Mutator *mutator) {
    Heap *heap = mutator->heap;
    size_t stride = heap->budget.nursery_stride;
    if (stride > GROUP_BYTES &&
        (heap->huge_nurseries < heap->collector_count || heap->sizing.nursery > GROUP_BYTES)) {
        madvise((char *)mutator->start + LEAD_BYTES, stride - GROUP_BYTES, MADV_HUGEPAGE);
        mutator->has_huge_pages = true;
        heap->huge_nurseries++;
    }
}

void heap_size_nursery(Mutator *mutator) {
    const Heap *heap = mutator->heap;
    size_t bytes = heap->sizing.nursery;
    size_t kept = LEAD_BYTES + round_up(bytes, GROUP_BYTES);
    if (mutator->touched_bytes > kept) {
        size_t touched = size_min(LEAD_BYTES + round_up(mutator->touched_bytes, GROUP_BYTES),
                                  heap->budget.nursery_stride);
        madvise((char *)mutator->start + kept, touched - kept, MADV_DONTNEED);
        mutator->touched_bytes = kept;
    }
    if (heap->collect_always) {
        /* It grows to fit one request, and the next one fails. */
        bytes = 0;
    } else if (mutator->touched_bytes < LEAD_BYTES / 2) {
        bytes = size_min(bytes, LEAD_BYTES);
    } else if (!mutator->has_huge_pages) {
        advise_huge_pages(mutator);
    }
    mutator->end = mutator->start + bytes / sizeof(Word);
}

bool heap_make_room(Machine *m, size_t words) {
    Mutator *mutator = m->mutator;
    if (mutator->wants_collection) {
        return false;
    }
    if (words <= (size_t)(mutator->end - m->hp)) {
        return true;
    }
    if (m->hp != mutator->start || words > mutator->heap->budget.nursery_stride / sizeof(Word)) {
        return false;
    }
    mutator->end = mutator->start + words;
    return true;
}

static void ask_for_collection(Machine *m) {
    m->mutator->wants_collection = true;
    m->mutator->end = m->hp;
    /* Relaxed: only this worker acts on them. */
    atomic_store_explicit(&m->heap_limit, 0, memory_order_relaxed);
    atomic_store_explicit(&m->stack_limit, UINTPTR_MAX, memory_order_relaxed);
}

static bool is_within_limit(Heap *heap) {
    /* Relaxed, here and wherever they change: they are only counts. */
    size_t added = atomic_load_explicit(&heap->outside_bytes, memory_order_relaxed) +
                   atomic_load_explicit(&heap->borrowed_bytes, memory_order_relaxed);
    return heap->census.young + heap->census.old + heap->census.large + added <=
           heap->budget.heap_bytes;
}

bool heap_borrow(Machine *m, size_t bytes) {
    Heap *heap = m->mutator->heap;
    atomic_fetch_add_explicit(&heap->borrowed_bytes, bytes, memory_order_relaxed);
    if (is_within_limit(heap)) {
        return true;
    }
    heap_repay(m, bytes);
    return false;
}

void heap_repay(Machine *m, size_t bytes) {
    atomic_fetch_sub_explicit(&m->mutator->heap->borrowed_bytes, bytes, memory_order_relaxed);
}

static Extent take_outside(Heap *heap, RunList *list, Space space, size_t bytes) {
    bytes = round_up(bytes, BLOCK_BYTES);
    atomic_fetch_add_explicit(&heap->outside_bytes, bytes, memory_order_relaxed);
    Extent extent = {0};
    if (is_within_limit(heap)) {
        extent = blocks_take(&heap->blocks, list, space, bytes, 0);
    }
    if (extent.start == NULL) {
        atomic_fetch_sub_explicit(&heap->outside_bytes, bytes, memory_order_relaxed);
    }
    return extent;
}

static Word *allocate_large(Machine *m, size_t words) {
    Mutator *mutator = m->mutator;
    Heap *heap = mutator->heap;
    if (words > heap->budget.heap_bytes / sizeof(Word)) {
        return NULL;
    }
    size_t bytes = words * sizeof(Word);
    Word *node = take_outside(heap, &heap->new_large, SPACE_LARGE, bytes).start;
    mutator->outside_bytes += node != NULL ? bytes : 0;
    if (mutator->outside_bytes > heap->sizing.nursery) {
        ask_for_collection(m);
    }
    return node;
}

static Word *allocate_overflow(Machine *m, size_t words) {
    Mutator *mutator = m->mutator;
    Heap *heap = mutator->heap;
    size_t bytes = words * sizeof(Word);
    ask_for_collection(m);
    Extent *overflow = &mutator->overflow;
    if (overflow->start == NULL || words > (size_t)(overflow->end - overflow->start)) {
        *overflow = take_outside(heap, &heap->overflow, SPACE_NURSERY, bytes);
    }
    Word *node = overflow->start;
    if (node != NULL) {
        overflow->start += words;
        mutator->outside_bytes += bytes;
    }
    return node;
}

Word *heap_allocate(Machine *m, size_t words) {
    if (words >= LARGE_WORDS) {
        return allocate_large(m, words);
    }
    Word *node = m->hp;
    if (node + words > m->mutator->end) {
        return allocate_overflow(m, words);
    }
    m->hp += words;
    return node;
}

Value heap_exhausted(Machine *m) {
    const Budget *budget = &m->mutator->heap->budget;
    bool small = budget->heap_bytes < MEGABYTES(16) && budget->heap_bytes % MEGABYTES(1) != 0;
    task_fail(m, "out of memory: the heap has reached its limit of %zu%c; %s",
              budget->heap_bytes >> (small ? 10 : 20), small ? 'K' : 'M',
              budget->heap_is_cut ? "the system refuses more, whatever +heap allows"
                                  : "+heap raises it");
    return task_blame_circumstances(m);
}

void heap_remember(Machine *m, Value thunk, Value result) {
    Mutator *mutator = m->mutator;
    SpaceMap map = mutator->heap->blocks.map;
    if (space_is_young(map, result) && !space_is_young(map, thunk)) {
        words_push(mutator->heap, &mutator->remembered, thunk);
    }
}

HeapWorkerStats heap_worker_stats(const Heap *heap, unsigned worker) {
    const Mutator *mutator = &heap->mutators[worker];
    HeapWorkerStats stats = mutator->stats;
    if (mutator->machine != NULL) {
        stats.allocated_bytes +=
            bytes_between(mutator->start, mutator->machine->hp) + mutator->outside_bytes;
    }
    return stats;
}

HeapStats heap_stats(const Heap *heap) {
    HeapStats stats = heap->stats;
    for (unsigned worker = 0; worker < heap->worker_count; worker++) {
        stats.allocated_bytes += heap_worker_stats(heap, worker).allocated_bytes;
    }
    return stats;
}
