/* What a collector has still to do, and what it leaves in the nodes that it has dealt with.
 *
 * Work is a stack of one-word items, which is why the collector never recurses. An item has its
 * kind in the top byte, and below that an address or a code id.
 */
#ifndef PRTS_GC_WORK_H
#define PRTS_GC_WORK_H

#include "prts/gc/state.h"

typedef enum ItemKind {
    ITEM_SLOT,    /* holds a value that is condemned, or static in a major collection */
    ITEM_SEGMENT, /* the first of SEGMENT_SLOTS slots of an array */
    ITEM_CHUNK,   /* a StackChunk */
    ITEM_CLAIMED, /* a blackhole or a failure, of which the owner of the tasks must be told */
    ITEM_CODE,    /* newly marked */
    ITEM_STATIC,  /* a static node, newly marked */
} ItemKind;

enum {
    ITEM_KIND_SHIFT = 56,
    ITEM_OLD = 1, /* added to a slot or a segment of an old or static node */
    SEGMENT_SLOTS = 256,
};

/* The first word of a condemned node that has been copied: this, plus the copy's address. */
#define FORWARDED ((Word)1 << 63)

/* With FORWARDED, in a selector: the address is not a copy's but that of the thunk that it selects,
 * which may be condemned too. */
#define ALIASED ((Word)1 << 62)

static inline ItemKind item_kind(Word item) {
    return (ItemKind)(item >> ITEM_KIND_SHIFT);
}

static inline Word item_operand(Word item) {
    return item & (((Word)1 << ITEM_KIND_SHIFT) - 1);
}

static inline void work_push(Collector *collector, ItemKind kind, Word operand) {
    words_push(collector->heap, &collector->work, (Word)kind << ITEM_KIND_SHIFT | operand);
}

/* The first space that the collector leaves alone. */
static inline Space work_bound(bool major) {
    return major ? SPACE_YOUNG : SPACE_STATIC;
}

/* Adds the slots whose values need it, so that the first is done first. */
static inline void work_push_slots(Collector *collector, const Word *slots, size_t count,
                                   bool old) {
    SpaceMap map = collector->heap->blocks.map;
    for (const Word *slot = slots + count; slot-- > slots;) {
        if (space_is_before(map, *slot, work_bound(collector->major))) {
            work_push(collector, ITEM_SLOT, (uintptr_t)slot + old);
        }
    }
}

/* The first word of a condemned node. */
static inline Word work_read(Value value) {
    /* Pairs with the release in work_replace, after which a copy's block has its space. */
    return atomic_load_explicit((_Atomic(Word) *)value_node(value), memory_order_acquire);
}

/* What a value stands for, given that its node's first word is FORWARDED. */
static inline Value work_forwarding(Value value, Word word) {
    return (word & ~(FORWARDED | ALIASED)) | (value & TAG_MASK);
}

/* Changes the first word of a condemned node; if `contested`, only while it is still `seen`. */
static inline bool work_replace(Value value, Word seen, Word word, bool contested) {
    _Atomic(Word) *first = (_Atomic(Word) *)value_node(value);
    if (!contested) {
        atomic_store_explicit(first, word, memory_order_release);
        return true;
    }
    return atomic_compare_exchange_strong_explicit(first, &seen, word, memory_order_release,
                                                   memory_order_relaxed);
}

static inline void work_copy_words(Word *to, const Word *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
        /* Keeps the compiler from calling memcpy for what is mostly a word or two. */
        atomic_signal_fence(memory_order_seq_cst);
    }
}

/* Sets a byte, and says whether this collector is the one that changed it. */
static inline bool work_mark(const Collector *collector, _Atomic(uint8_t) *mark, uint8_t value) {
    /* Relaxed: the byte publishes nothing. */
    if (atomic_load_explicit(mark, memory_order_relaxed) == value) {
        return false;
    }
    if (collector->parallel) {
        return atomic_exchange_explicit(mark, value, memory_order_relaxed) != value;
    }
    atomic_store_explicit(mark, value, memory_order_relaxed);
    return true;
}

#endif
