#include "prts/gc/sizing.h"

#include "prts/gc/blocks.h"

/* This much stays in a core's own cache. */
#define FIRST_NURSERY MEGABYTES(1)

/* A nursery outgrows this only beside a heap that is far larger, since fresh memory and misses in
 * the last cache cost more than the copying that it saves. */
#define MODEST_NURSERY MEGABYTES(8)

#define SMALLEST_GROWTH KILOBYTES(512)

/* The copying that takes as long as stopping and restarting one worker. */
#define STOP_COST KILOBYTES(16)

enum {
    /* Bytes allocated for each byte of a collection's work. */
    GROW_BELOW = 64,
    SHRINK_ABOVE = 512,

    HEAP_TO_NURSERIES = 32,
    GROW_AFTER = 2,
    SHRINK_AFTER = 16,
    MAJORS_IN_A_ROW = 32,
};

Sizing sizing_start(const Budget *budget, unsigned cpus, bool adapt) {
    size_t first = adapt ? size_min(FIRST_NURSERY, budget->nursery_bytes) : budget->nursery_bytes;
    return (Sizing){
        .limit = budget->heap_bytes,
        .cpus = cpus,
        .nursery = first,
        .smallest_nursery = first,
        .largest_nursery = budget->nursery_bytes,
    };
}

/* The memory in use at the end of a major collection that finds everything alive. */
static size_t footprint(Census census) {
    return 2 * (census.young + census.old) + census.large;
}

/* A major collection costs as much as the live nodes and the stacks, so it waits for that much to
 * be promoted, and the cost of each promoted byte is constant. */
static size_t allowed_growth(const Sizing *sizing, Census census) {
    return size_max(sizing->settled + census.stacks, SMALLEST_GROWTH);
}

bool sizing_wants_major(const Sizing *sizing, Census census) {
    return sizing->majors_due > 0 || footprint(census) > sizing->limit ||
           census.old + census.large > sizing->settled + allowed_growth(sizing, census);
}

size_t sizing_expected_work(const Sizing *sizing, Census census, bool major) {
    if (!major) {
        return sizing->minor_work;
    }
    return size_min(sizing->settled, census.old) + census.young + census.stacks;
}

/* A margin keeps a heap that is nearly full from being collected over and over. */
bool sizing_is_exhausted(const Sizing *sizing) {
    return sizing->live_footprint > sizing->limit / 8 * 7;
}

size_t sizing_pool_bytes(const Sizing *sizing, Census census) {
    size_t at_next_major = sizing->settled + allowed_growth(sizing, census);
    size_t nodes = 2 * at_next_major + 2 * sizing->nursery * sizing->cpus;
    return size_min(nodes, sizing->limit) + census.stacks + MEGABYTES(8);
}

/* Workers beyond the number of CPUs share the memory that the CPUs would have had. */
static size_t nursery_ceiling(const Sizing *sizing, const Cycle *cycle) {
    size_t all = size_max(MODEST_NURSERY * size_min(sizing->cpus, cycle->nurseries),
                          (cycle->after.old + cycle->after.young) / HEAP_TO_NURSERIES);
    size_t each = round_up(all / cycle->nurseries, sizing->smallest_nursery);
    return size_max(sizing->smallest_nursery, size_min(each, sizing->largest_nursery));
}

/* A larger nursery gives nodes longer to die, but falls out of the caches. */
static void adapt_nursery(Sizing *sizing, const Cycle *cycle) {
    size_t work = cycle->copied + cycle->scanned + cycle->stopped * STOP_COST;
    size_t ceiling = nursery_ceiling(sizing, cycle);
    if (work * GROW_BELOW > cycle->allocated && sizing->nursery < ceiling) {
        sizing->pressure = sizing->pressure > 0 ? sizing->pressure + 1 : 1;
    } else if (work * SHRINK_ABOVE < cycle->allocated || sizing->nursery > 2 * ceiling) {
        sizing->pressure = sizing->pressure < 0 ? sizing->pressure - 1 : -1;
    } else {
        sizing->pressure = 0;
    }
    if (sizing->pressure == GROW_AFTER) {
        sizing->nursery = size_min(sizing->nursery * 2, ceiling);
        sizing->pressure = 0;
    } else if (sizing->pressure == -SHRINK_AFTER) {
        sizing->nursery =
            size_max(sizing->nursery / 2 / BLOCK_BYTES * BLOCK_BYTES, sizing->smallest_nursery);
        sizing->pressure = 0;
    }
}

/* Once the thunk at the end of a stream is old, a minor collection must copy every cell that the
 * stream has made since, dead or not, and the new end becomes old in its turn. A major collection
 * sees that the cells are dead, and with little alive it is the cheaper of the two. */
static void note_major(Sizing *sizing, const Cycle *cycle) {
    size_t work = cycle->copied + cycle->scanned;
    bool was_cheaper = 2 * work < sizing->minor_work;
    if (!was_cheaper) {
        sizing->majors_due = 0;
    } else if (sizing->majors_due > 0) {
        /* Trying minor ones again is costly if they fail, and pointless while these are cheap. */
        sizing->majors_due -= work * GROW_BELOW > cycle->allocated;
    } else if (sizing->minors > 0) {
        sizing->majors_due = MAJORS_IN_A_ROW;
    }
    sizing->settled = cycle->after.old + cycle->after.large;
    sizing->live_footprint = footprint(cycle->after);
    sizing->minors = 0;
}

void sizing_update(Sizing *sizing, const Cycle *cycle) {
    if (!cycle->major || sizing->majors_due > 0) {
        adapt_nursery(sizing, cycle);
    }
    if (cycle->major) {
        note_major(sizing, cycle);
    } else {
        sizing->minor_work = cycle->copied + cycle->scanned;
        sizing->minors++;
    }
}
