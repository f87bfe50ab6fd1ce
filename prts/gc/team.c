/* Memory orders. Opening the seats releases the state of the collection to the helpers. A shelf's
 * state passes its items, and the nodes that they point into, from owner to taker, and then the
 * shelf back again. Leaving Team.busy releases a collector's writes to whoever reads zero, and
 * departing releases the rest to the leader. */
#include "prts/gc/team.h"

#include "prts/gc/trace.h"

#include <string.h>

enum {
    SHELF_BARE,
    SHELF_STOCKED,
    SHELF_TAKEN,
};

#define SPIN MICROSECONDS(40)

void team_open(Heap *heap, unsigned helpers) {
    Team *team = &heap->team;
    team->helpers = helpers;
    atomic_store_explicit(&team->busy, 1, memory_order_relaxed);
    atomic_store_explicit(&team->departed, 0, memory_order_relaxed);
    atomic_store_explicit(&team->seats, helpers, memory_order_release);
}

/* Adds `change` to a count unless it is zero, and returns what it was. */
static uint32_t change_unless_zero(_Atomic(uint32_t) *count, int change) {
    uint32_t seen = atomic_load_explicit(count, memory_order_acquire);
    while (seen != 0 &&
           !atomic_compare_exchange_weak_explicit(count, &seen, seen + change, memory_order_acq_rel,
                                                  memory_order_acquire)) {
    }
    return seen;
}

Collector *team_join(Heap *heap) {
    uint32_t seat = change_unless_zero(&heap->team.seats, -1);
    return seat != 0 ? &heap->collectors[seat] : NULL;
}

void team_depart(Heap *heap) {
    atomic_fetch_add_explicit(&heap->team.departed, 1, memory_order_release);
    event_notify(&heap->team.changed);
}

unsigned team_close(Heap *heap) {
    Team *team = &heap->team;
    if (team->helpers == 0) {
        return 0;
    }
    unsigned came = team->helpers - atomic_exchange_explicit(&team->seats, 0, memory_order_relaxed);
    for (;;) {
        uint32_t seen = event_read(&team->changed);
        if (atomic_load_explicit(&team->departed, memory_order_acquire) == came) {
            return came;
        }
        event_wait(&team->changed, seen, SPIN, CLOCK_NEVER);
    }
}

bool team_become_busy(Heap *heap) {
    return change_unless_zero(&heap->team.busy, 1) != 0;
}

static void become_idle(Team *team) {
    if (atomic_fetch_sub_explicit(&team->busy, 1, memory_order_acq_rel) == 1) {
        event_notify(&team->changed);
    }
}

static void stock_shelf(Collector *collector) {
    Shelf *shelf = &collector->shelf;
    Words *work = &collector->work;
    size_t held = work->count - collector->work_floor;
    if (held < 2 || atomic_load_explicit(&shelf->state, memory_order_acquire) != SHELF_BARE ||
        (!collector->major && trace_count_copies(collector) < TEAM_MINOR_SHARING_BYTES)) {
        return;
    }
    shelf->count = size_min(held / 2, SHELF_ITEMS);
    memcpy(shelf->items, work->items + collector->work_floor, shelf->count * sizeof(Word));
    collector->work_floor += shelf->count;
    atomic_store_explicit(&shelf->state, SHELF_STOCKED, memory_order_release);
    event_notify(&collector->heap->team.changed);
}

static bool is_stocked(Shelf *shelf) {
    return atomic_load_explicit(&shelf->state, memory_order_relaxed) == SHELF_STOCKED;
}

static bool take_shelf(Collector *collector, Shelf *shelf) {
    uint32_t expected = SHELF_STOCKED;
    if (!is_stocked(shelf) ||
        !atomic_compare_exchange_strong_explicit(&shelf->state, &expected, SHELF_TAKEN,
                                                 memory_order_acquire, memory_order_relaxed)) {
        return false;
    }
    words_append(collector->heap, &collector->work, shelf->items, shelf->count);
    atomic_store_explicit(&shelf->state, SHELF_BARE, memory_order_release);
    return true;
}

/* With nobody to steal it, work stays in one stack, where its shape can be seen. */
static void drain_watched(Collector *collector, CollectWatch watch) {
    for (bool more = true; more;) {
        more = trace_some(collector);
        watch.work(watch.context, collector->work.items, collector->work.count);
    }
}

void team_drain(Collector *collector) {
    if (collector->heap->watch.work != NULL) {
        drain_watched(collector, collector->heap->watch);
        return;
    }
    do {
        while (trace_some(collector)) {
            if (collector->parallel) {
                stock_shelf(collector);
            }
        }
    } while (take_shelf(collector, &collector->shelf));
}

/* Each thief looks at the shelves in a different order. */
static bool steal(Collector *collector) {
    Heap *heap = collector->heap;
    size_t size = heap->team.helpers + 1;
    size_t own = collector - heap->collectors;
    for (size_t i = 1; i < size; i++) {
        Shelf *shelf = &heap->collectors[(own + i) % size].shelf;
        if (is_stocked(shelf) && team_become_busy(heap)) {
            if (take_shelf(collector, shelf)) {
                team_drain(collector);
            }
            become_idle(&heap->team);
            return true;
        }
    }
    return false;
}

void team_finish(Collector *collector) {
    if (!collector->parallel) {
        return;
    }
    Team *team = &collector->heap->team;
    become_idle(team);
    for (;;) {
        uint32_t seen = event_read(&team->changed);
        if (atomic_load_explicit(&team->busy, memory_order_acquire) == 0) {
            return;
        }
        if (!steal(collector)) {
            event_wait(&team->changed, seen, SPIN, CLOCK_NEVER);
        }
    }
}
