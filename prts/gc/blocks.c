#include "prts/gc/blocks.h"

#include <sys/mman.h>

enum {
    WRITABLE_STEP_GROUPS = 4,
};

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23
#endif

#define NO_BLOCK SIZE_MAX
#define POISON ((Word)0x0000dead0000dead << 16 | 0x78)

static bool make_writable(void *start, size_t bytes) {
    return bytes == 0 || mprotect(start, bytes, PROT_READ | PROT_WRITE) == 0;
}

/* The reservation is inaccessible until it is needed, so that no policy of the system counts it as
 * memory in use, and a refusal comes from a call rather than as a signal. */
bool blocks_create(Blocks *blocks, size_t nursery_bytes, size_t pool_bytes) {
    nursery_bytes = LEAD_BYTES + round_up(nursery_bytes, GROUP_BYTES);
    size_t groups = 1 + round_up(pool_bytes, GROUP_BYTES) / GROUP_BYTES;
    size_t heap_bytes = nursery_bytes + groups * GROUP_BYTES;
    size_t table_bytes = groups * sizeof(Group) + heap_bytes / BLOCK_BYTES;
    size_t bytes = GROUP_BYTES + heap_bytes + table_bytes;
    if (groups >= UINT32_MAX / GROUP_BLOCKS) {
        return false;
    }
    char *mapping =
        mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED) {
        return false;
    }
    char *base = (char *)round_up((uintptr_t)mapping + LEAD_BYTES, GROUP_BYTES) - LEAD_BYTES;
    if (!make_writable(base, nursery_bytes) || !make_writable(base + heap_bytes, table_bytes)) {
        munmap(mapping, bytes);
        return false;
    }
    *blocks = (Blocks){
        .map = {.base = (uintptr_t)base, .blocks = heap_bytes / BLOCK_BYTES},
        .pool = base + nursery_bytes,
        .group_count = groups,
        .mapping = mapping,
        .mapping_bytes = bytes,
        .groups = (Group *)(base + heap_bytes),
    };
    blocks->map.spaces = (_Atomic(uint8_t) *)(blocks->groups + groups);
    blocks->groups[0].taken = UINT64_MAX >> LEAD_BYTES / BLOCK_BYTES;
    pthread_mutex_init(&blocks->lock, NULL);
    /* Only advice: a system without huge pages refuses it. */
    madvise(blocks->pool + GROUP_BYTES, (groups - 1) * GROUP_BYTES, MADV_HUGEPAGE);
    return true;
}

void blocks_destroy(Blocks *blocks) {
    pthread_mutex_destroy(&blocks->lock);
    munmap(blocks->mapping, blocks->mapping_bytes);
}

static Word *block_start(const Blocks *blocks, size_t block) {
    return (Word *)(blocks->pool + block * BLOCK_BYTES);
}

static Run *run_at(const Blocks *blocks, size_t first) {
    return &blocks->groups[first / GROUP_BLOCKS].runs[first % GROUP_BLOCKS];
}

static uint64_t block_bit(size_t block) {
    return (uint64_t)1 << block % GROUP_BLOCKS;
}

/* The first block from `block` that is taken, or that is free; `end` if there is none before it. */
static size_t next_block(const Blocks *blocks, size_t block, size_t end, bool taken) {
    while (block < end) {
        uint64_t bits = blocks->groups[block / GROUP_BLOCKS].taken;
        bits = (taken ? bits : ~bits) >> block % GROUP_BLOCKS;
        if (bits != 0) {
            return size_min(block + __builtin_ctzll(bits), end);
        }
        block = round_up(block + 1, GROUP_BLOCKS);
    }
    return end;
}

static size_t find_run(Blocks *blocks, size_t least, size_t most, size_t *count) {
    size_t end = blocks->group_count * GROUP_BLOCKS;
    size_t first = next_block(blocks, blocks->first_open * GROUP_BLOCKS, end, false);
    blocks->first_open = first / GROUP_BLOCKS;
    while (first < end) {
        *count = next_block(blocks, first, size_min(first + most, end), true) - first;
        if (*count >= least) {
            return first;
        }
        first = next_block(blocks, first + *count, end, false);
    }
    return NO_BLOCK;
}

static bool extend_writable(Blocks *blocks, size_t end_block) {
    size_t have = blocks->writable_groups;
    if (end_block <= have * GROUP_BLOCKS) {
        return true;
    }
    size_t want = size_min(end_block / GROUP_BLOCKS + WRITABLE_STEP_GROUPS, blocks->group_count);
    if (!make_writable(blocks->pool + have * GROUP_BYTES, (want - have) * GROUP_BYTES)) {
        return false;
    }
    blocks->writable_groups = want;
    return true;
}

static void set_space(Blocks *blocks, size_t first, Space space) {
    size_t entry = ((uintptr_t)block_start(blocks, first) - blocks->map.base) / BLOCK_BYTES;
    for (size_t i = 0; i < run_at(blocks, first)->blocks; i++) {
        /* Relaxed: see space_of. */
        atomic_store_explicit(&blocks->map.spaces[entry + i], space, memory_order_relaxed);
    }
}

static void link_run(Blocks *blocks, RunList *list, size_t first) {
    run_at(blocks, first)->next = list->first;
    list->first = first + 1;
    list->bytes += (size_t)run_at(blocks, first)->blocks * BLOCK_BYTES;
}

static size_t unlink_run(Blocks *blocks, RunList *list) {
    size_t first = list->first - 1;
    list->first = run_at(blocks, first)->next;
    list->bytes -= (size_t)run_at(blocks, first)->blocks * BLOCK_BYTES;
    return first;
}

static void count_as_resident(Blocks *blocks, size_t group) {
    blocks->resident_groups += !blocks->groups[group].resident;
    blocks->groups[group].resident = true;
}

static void take_run(Blocks *blocks, size_t first, size_t count) {
    for (size_t block = first; block < first + count; block++) {
        blocks->groups[block / GROUP_BLOCKS].taken |= block_bit(block);
        count_as_resident(blocks, block / GROUP_BLOCKS);
    }
    run_at(blocks, first)->blocks = count;
}

static void free_run(Blocks *blocks, size_t first) {
    for (size_t block = first; block < first + run_at(blocks, first)->blocks; block++) {
        blocks->groups[block / GROUP_BLOCKS].taken &= ~block_bit(block);
    }
    set_space(blocks, first, SPACE_NONE);
    blocks->first_open = size_min(blocks->first_open, first / GROUP_BLOCKS);
}

Extent blocks_take(Blocks *blocks, RunList *list, Space space, size_t least, size_t most) {
    least = round_up(least, BLOCK_BYTES) / BLOCK_BYTES;
    Extent extent = {0};
    size_t count = 0;
    pthread_mutex_lock(&blocks->lock);
    size_t first = find_run(blocks, least, size_max(least, most / BLOCK_BYTES), &count);
    if (first != NO_BLOCK && extend_writable(blocks, first + count)) {
        take_run(blocks, first, count);
        set_space(blocks, first, space);
        if (list != NULL) {
            link_run(blocks, list, first);
        }
        extent = (Extent){block_start(blocks, first), block_start(blocks, first + count)};
    }
    pthread_mutex_unlock(&blocks->lock);
    return extent;
}

void blocks_prepare_ahead(Blocks *blocks, const Word *address, size_t groups) {
    size_t group = (size_t)((const char *)address - blocks->pool) / GROUP_BYTES + 1;
    size_t end = size_min(group + groups, blocks->group_count);
    pthread_mutex_lock(&blocks->lock);
    while (group < end && blocks->groups[group].resident) {
        group++;
    }
    bool prepares = group < end && extend_writable(blocks, (group + 1) * GROUP_BLOCKS);
    if (prepares) {
        count_as_resident(blocks, group);
    }
    pthread_mutex_unlock(&blocks->lock);
    if (prepares) {
        /* Only advice: an older system refuses it. One page brings in the whole huge page. */
        madvise(blocks->pool + group * GROUP_BYTES, 1, MADV_POPULATE_WRITE);
    }
}

void blocks_free(Blocks *blocks, void *start) {
    pthread_mutex_lock(&blocks->lock);
    free_run(blocks, (size_t)((char *)start - blocks->pool) / BLOCK_BYTES);
    pthread_mutex_unlock(&blocks->lock);
}

void blocks_sift(Blocks *blocks, RunList *from, RunList *to, Space space, bool poison) {
    pthread_mutex_lock(&blocks->lock);
    while (from->first != 0) {
        size_t first = unlink_run(blocks, from);
        Word *start = block_start(blocks, first);
        if (space_of(blocks->map, (uintptr_t)start) == space) {
            link_run(blocks, to, first);
            continue;
        }
        if (poison) {
            blocks_poison(start, block_start(blocks, first + run_at(blocks, first)->blocks));
        }
        free_run(blocks, first);
    }
    pthread_mutex_unlock(&blocks->lock);
}

void blocks_move(Blocks *blocks, RunList *from, RunList *to, Space space) {
    while (from->first != 0) {
        size_t first = unlink_run(blocks, from);
        set_space(blocks, first, space);
        link_run(blocks, to, first);
    }
}

void blocks_trim(Blocks *blocks, size_t bytes) {
    size_t keep = bytes / GROUP_BYTES + 1;
    pthread_mutex_lock(&blocks->lock);
    for (size_t end = blocks->writable_groups; end > 0 && blocks->resident_groups > keep;) {
        size_t first = end;
        while (first > 0 && blocks->resident_groups > keep && blocks->groups[first - 1].resident &&
               blocks->groups[first - 1].taken == 0) {
            blocks->groups[--first].resident = false;
            blocks->resident_groups--;
        }
        if (first < end) {
            madvise(blocks->pool + first * GROUP_BYTES, (end - first) * GROUP_BYTES, MADV_DONTNEED);
        }
        end = first < end ? first : end - 1;
    }
    pthread_mutex_unlock(&blocks->lock);
}

void blocks_poison(Word *start, const Word *end) {
    for (Word *word = start; word < end; word++) {
        *word = POISON;
    }
}
