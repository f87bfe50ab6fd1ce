/* The heap's address space: one reservation, divided into blocks, with a byte for each that says
 * which space it belongs to. So any value is classified by one load.
 *
 *   | nursery 0 | nursery 1 | ... | the pool: statics, generations, large nodes, stack chunks |
 *
 * The pool is handed out in runs of adjacent blocks, lowest address first, which leaves the high
 * end free to go back to the system. Any thread may take and free runs; a lock orders them.
 */
#ifndef PRTS_GC_BLOCKS_H
#define PRTS_GC_BLOCKS_H

#include "prts/value.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

#define KILOBYTES(count) ((size_t)(count) << 10)
#define MEGABYTES(count) ((size_t)(count) << 20)

enum {
    BLOCK_SHIFT = 15,
    BLOCK_BYTES = 1 << BLOCK_SHIFT,
    BLOCK_WORDS = BLOCK_BYTES / sizeof(Word),
    GROUP_BLOCKS = 64, /* one word of the bitmap, and one huge page */
    GROUP_BYTES = GROUP_BLOCKS * BLOCK_BYTES,

    /* The pool and each nursery begin this far before a huge page, so that a small program is
     * spared the clearing of pages that it would not fill. */
    LEAD_BYTES = 8 * BLOCK_BYTES,
};

/* A collection condemns the spaces before SPACE_STATIC. */
typedef enum Space {
    SPACE_NURSERY, /* 0, so that the nurseries need no entries written */
    SPACE_AGED,    /* young or old, and condemned: what survives becomes old */
    SPACE_LARGE,   /* one large node, new or condemned: if it survives, the run becomes old */
    SPACE_STATIC,
    SPACE_YOUNG, /* has survived one collection */
    SPACE_OLD,
    SPACE_NONE, /* free, a stack chunk, or outside the heap */
} Space;

/* Runs, linked through Run.next. Zeroed, it is empty. */
typedef struct RunList {
    uint32_t first; /* its first block's number in the pool, plus one */
    size_t bytes;
} RunList;

typedef struct Run {
    uint32_t next;
    uint32_t blocks;
} Run;

typedef struct Group {
    uint64_t taken;         /* a bit for each block */
    bool resident;          /* used since it last went back to the system */
    Run runs[GROUP_BLOCKS]; /* by a run's first block */
} Group;

/* All that is needed to classify a value. It never changes, so a hot loop can take a copy. */
typedef struct SpaceMap {
    uintptr_t base;
    size_t blocks;
    _Atomic(uint8_t) *spaces;
} SpaceMap;

typedef struct Blocks {
    SpaceMap map;
    char *pool;
    Group *groups;
    size_t group_count;
    void *mapping; /* the reservation, which ends with the tables */
    size_t mapping_bytes;

    _Alignas(64) pthread_mutex_t lock;
    size_t first_open; /* no group before it has a free block */
    size_t writable_groups;
    size_t resident_groups;
} Blocks;

/* False if the system refuses. The nurseries are writable, and untouched. */
bool blocks_create(Blocks *blocks, size_t nursery_bytes, size_t pool_bytes);
void blocks_destroy(Blocks *blocks);

typedef struct Extent {
    Word *start; /* NULL if the pool or the system has no more */
    Word *end;
} Extent;

/* A run of at least `least` bytes, and up to `most` if the blocks after it happen to be free. */
Extent blocks_take(Blocks *blocks, RunList *list, Space space, size_t least, size_t most);

/* Has the system supply the first of the `groups` after this address that it has not yet. Threads
 * that first touch one huge page together each clear a page, and all but one are thrown away. */
void blocks_prepare_ahead(Blocks *blocks, const Word *address, size_t groups);

/* Frees a run that was taken with no list. */
void blocks_free(Blocks *blocks, void *start);

/* Empties `from`. Its runs in `space` go to `to`, and the others are freed; with `poison`, they are
 * overwritten first. The caller has both lists to itself, here and in blocks_move. */
void blocks_sift(Blocks *blocks, RunList *from, RunList *to, Space space, bool poison);

/* Moves all the runs of `from` to `to`, and into `space`. */
void blocks_move(Blocks *blocks, RunList *from, RunList *to, Space space);

/* Returns free memory to the system, until the pool holds no more than `bytes` if it can. */
void blocks_trim(Blocks *blocks, size_t bytes);

/* Fills dead memory with words that fault when they are used as a value or a header. */
void blocks_poison(Word *start, const Word *end);

static inline size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

static inline size_t size_min(size_t first, size_t second) {
    return first < second ? first : second;
}

static inline size_t size_max(size_t first, size_t second) {
    return first > second ? first : second;
}

static inline size_t bytes_between(const Word *start, const Word *end) {
    return (size_t)(end - start) * sizeof(Word);
}

/* The space of the node that a value, not an immediate, points to. */
static inline Space space_of(SpaceMap map, Value value) {
    size_t block = (value - map.base) >> BLOCK_SHIFT;
    if (__builtin_expect(block >= map.blocks, 0)) {
        return SPACE_NONE;
    }
    /* Relaxed: whatever passed the value to this thread came after its block was taken. */
    return (Space)atomic_load_explicit(&map.spaces[block], memory_order_relaxed);
}

/* Whether a value points into a space before `bound`. */
static inline bool space_is_before(SpaceMap map, Value value, Space bound) {
    return !value_is_immediate(value) && space_of(map, value) < bound;
}

/* Whether the next minor collection will condemn the node that a value points to. */
static inline bool space_is_young(SpaceMap map, Value value) {
    Space space = value_is_immediate(value) ? SPACE_NONE : space_of(map, value);
    return space < SPACE_STATIC || space == SPACE_YOUNG;
}

#endif
