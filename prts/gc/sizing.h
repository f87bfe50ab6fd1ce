/* The collector's policy: how large the nurseries are, when a collection is major, and how much
 * free memory to keep. It sees only counts of bytes, so it decides alike on every machine. */
#ifndef PRTS_GC_SIZING_H
#define PRTS_GC_SIZING_H

#include "prts/gc/budget.h"

/* What the heap holds outside the nurseries. */
typedef struct Census {
    size_t young;
    size_t old;
    size_t large;
    size_t stacks;
} Census;

/* What one collection did. */
typedef struct Cycle {
    bool major;
    unsigned stopped;   /* other workers that it interrupted */
    unsigned nurseries; /* that have ever been used */
    size_t allocated;   /* since the one before */
    size_t copied;
    size_t scanned; /* of stacks */
    Census after;
} Cycle;

typedef struct Sizing {
    size_t limit;
    unsigned cpus;
    size_t nursery; /* the size of each, for now */
    size_t smallest_nursery;
    size_t largest_nursery;
    int pressure;   /* collections in a row that called for growth or, below 0, for shrinking */
    size_t settled; /* the old and large nodes after the last major collection */
    size_t live_footprint; /* what its survivors count against the limit */
    size_t minor_work;     /* what the last minor collection copied and scanned */
    unsigned minors;       /* since the last major collection */
    unsigned majors_due;   /* while minor collections would only copy garbage */
} Sizing;

/* `adapt` is false if the user chose the size of the nursery. */
Sizing sizing_start(const Budget *budget, unsigned cpus, bool adapt);

bool sizing_wants_major(const Sizing *sizing, Census census);

/* A guess at the bytes that the next collection will copy and scan. */
size_t sizing_expected_work(const Sizing *sizing, Census census, bool major);

void sizing_update(Sizing *sizing, const Cycle *cycle);

/* After a major collection: whether the live data leaves too little room to go on. */
bool sizing_is_exhausted(const Sizing *sizing);

/* The memory that the pool is likely to need by the end of the next major collection. */
size_t sizing_pool_bytes(const Sizing *sizing, Census census);

static inline size_t census_total(Census census) {
    return census.young + census.old + census.large + census.stacks;
}

#endif
