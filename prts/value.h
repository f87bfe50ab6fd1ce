/* Values: one word each. The low three bits say what the rest is.
 *
 *   xx1  immediate: a 63-bit integer, a character's code or a nullary constructor's rank
 *   000  a thunk, which may since have been claimed or updated
 *   010  an evaluated node: a constructor of rank 0
 *   100  an evaluated node: a constructor of rank 1, or a float
 *   110  any other evaluated node
 *
 * Programs are well typed, so code never has to tell a character from an integer.
 */
#ifndef PRTS_VALUE_H
#define PRTS_VALUE_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Word;
typedef Word Value;

enum {
    TAG_THUNK = 0,
    TAG_FIRST = 2,
    TAG_SECOND = 4,
    TAG_FLOAT = 4,
    TAG_OTHER = 6,
    TAG_MASK = 7,
};

#define VALUE_SMALL_MAX (((int64_t)1 << 62) - 1)
#define VALUE_SMALL_MIN (-((int64_t)1 << 62))

#define VALUE_NONE ((Value)0) /* no value at all: see prts/primitive.h */
#define VALUE_FALSE ((Value)1)
#define VALUE_TRUE ((Value)3)
#define VALUE_NIL ((Value)1)

/* In the slot of a spark that is not promoted. The collector may put a promoted one's result there,
 * so this cannot be a value. */
#define VALUE_LATENT VALUE_NONE

static inline bool value_is_immediate(Value value) {
    return (value & 1) != 0;
}

static inline bool value_is_evaluated(Value value) {
    return (value & TAG_MASK) != 0;
}

static inline Value value_from_small(int64_t integer) {
    return (Value)integer << 1 | 1;
}

static inline int64_t value_to_small(Value value) {
    return (int64_t)value >> 1;
}

static inline Value value_from_bool(bool truth) {
    return truth ? VALUE_TRUE : VALUE_FALSE;
}

static inline Value value_from_node(const Word *node, unsigned tag) {
    return (Value)(uintptr_t)node + tag;
}

static inline Word *value_node(Value value) {
    return (Word *)(uintptr_t)(value & ~(Value)TAG_MASK);
}

static inline unsigned value_constructor_tag(uint32_t rank) {
    return rank == 0 ? TAG_FIRST : rank == 1 ? TAG_SECOND : TAG_OTHER;
}

static inline double word_to_double(Word word) {
    union {
        Word word;
        double real;
    } bits = {.word = word};
    return bits.real;
}

static inline Word word_from_double(double real) {
    union {
        double real;
        Word word;
    } bits = {.real = real};
    return bits.word;
}

#endif
