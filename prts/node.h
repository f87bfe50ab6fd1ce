/* Nodes of the graph: a header word, then the values, then the raw words.
 *
 *   bit 63      62..56   55..44   43..32   31..7   6..3   2..0
 *   forwarded   arity    values   words    id      kind   000
 *
 * `words` counts the payload and `values` its leading part. The vector kinds use bits 62..32 as
 * one length. The collector alone sets bit 63, and only in a word whose low bits are 000.
 *
 * Updating a thunk overwrites its header with the result, which is always evaluated. So a first
 * word with any low bit set is a value and not a header, and an update is one store. A thunk's
 * first word is the only part of a published node that ever changes.
 */
#ifndef PRTS_NODE_H
#define PRTS_NODE_H

#include "prts/value.h"

#include <stdatomic.h>

typedef enum NodeKind {
    NODE_THUNK,       /* id: its code. The payload holds the free variables. */
    NODE_SELECTOR,    /* a thunk that gives payload word `arity` of its one free variable */
    NODE_BLACKHOLE,   /* a claimed thunk. id: the owning task. Bits 62..32: its wait list. */
    NODE_FAILED,      /* a thunk whose evaluation failed. id: the failure. */
    NODE_CONSTRUCTOR, /* id: the rank, and above it the mask of raw float fields */
    NODE_FUNCTION,    /* id: its code, which takes `arity` more arguments */
    NODE_PARTIAL,     /* a NODE_FUNCTION and some of its arguments; takes `arity` more */
    NODE_FLOAT,
    NODE_BIG,   /* vector of limbs, for an integer that is not small. id: 1 if it is negative. */
    NODE_ARRAY, /* vector of values */
    NODE_RAW,   /* vector of raw words */
} NodeKind;

enum {
    NODE_MAX_WORDS = 4095,
    NODE_MAX_ARITY = 127,
    NODE_RANK_BITS = 13,
    NODE_FLOAT_FIELDS = 12, /* only a constructor's first fields can be raw floats */
};

#define NODE_MAX_ID (((uint32_t)1 << 25) - 1)
#define NODE_MAX_LENGTH (((uint64_t)1 << 31) - 1)

#define NODE_HEADER(kind, id, words, values, arity)                                                \
    ((Word)(kind) << 3 | (Word)(id) << 7 | (Word)(words) << 32 | (Word)(values) << 44 |            \
     (Word)(arity) << 56)
#define NODE_VECTOR_HEADER(kind, id, length)                                                       \
    ((Word)(kind) << 3 | (Word)(id) << 7 | (Word)(length) << 32)

#define NODE_CONS_HEADER NODE_HEADER(NODE_CONSTRUCTOR, 0, 2, 2, 0)
#define NODE_FLOAT_HEADER NODE_HEADER(NODE_FLOAT, 0, 1, 0, 0)

static inline NodeKind header_kind(Word header) {
    return (NodeKind)(header >> 3 & 15);
}

static inline uint32_t header_id(Word header) {
    return (uint32_t)header >> 7;
}

static inline uint32_t header_words(Word header) {
    return header >> 32 & NODE_MAX_WORDS;
}

static inline uint32_t header_values(Word header) {
    return header >> 44 & NODE_MAX_WORDS;
}

static inline uint32_t header_arity(Word header) {
    return header >> 56 & NODE_MAX_ARITY;
}

static inline uint64_t header_length(Word header) {
    return header >> 32 & NODE_MAX_LENGTH;
}

static inline uint32_t header_rank(Word header) {
    return header_id(header) & ((1U << NODE_RANK_BITS) - 1);
}

/* Bit i: field i is a raw float. Each group, values and floats, keeps the order of its fields. */
static inline uint32_t header_float_fields(Word header) {
    return header_id(header) >> NODE_RANK_BITS;
}

/* Whether a thunk with this first word, not a value, is waiting to be claimed. */
static inline bool header_is_unclaimed(Word header) {
    return header_kind(header) <= NODE_SELECTOR;
}

static inline _Atomic(Word) *thunk_state(Value thunk) {
    return (_Atomic(Word) *)(uintptr_t)thunk;
}

/* A thunk's header, or its result. */
static inline Word thunk_read(Value thunk) {
    /* Pairs with the release in the update. */
    return atomic_load_explicit(thunk_state(thunk), memory_order_acquire);
}

/* The result, if `value` is an updated thunk; otherwise `value`. */
static inline Value value_follow(Value value) {
    if (value_is_evaluated(value)) {
        return value;
    }
    Word state = thunk_read(value);
    return value_is_evaluated(state) ? state : value;
}

#endif
