/* Arrays: NODE_ARRAY, whose elements are any values, and NODE_RAW, whose elements are all small
 * integers or all floats. A vector of numbers that is neither is a NODE_ARRAY of evaluated ones.
 *
 * An array is filled before it is published and never changes. The primitives that build one are
 * here too: array_pack, array_join, array_update, array_group and hide. Each list that they take
 * has an evaluated spine, and is in reverse order, as a strict loop leaves it.
 */
#ifndef PRTS_ARRAY_H
#define PRTS_ARRAY_H

#include "prts/machine.h"

/* The id in the header. */
typedef enum ArrayContent {
    ARRAY_VALUES,
    ARRAY_FLOATS, /* raw doubles */
    ARRAY_HIDDEN, /* one value, which takes no part in comparison or in `force` */
} ArrayContent;

static inline const Word *array_node(Value array) {
    return (const Word *)(uintptr_t)(array - TAG_OTHER);
}

static inline uint64_t array_length(Value array) {
    return header_length(array_node(array)[0]);
}

static inline bool array_holds_floats(Value array) {
    return header_id(array_node(array)[0]) == ARRAY_FLOATS;
}

/* These two use the index i as it is held, as 2i + 1. Outside a collection the bits on either side
 * of an array's length are 0, so one shift gives twice the length. */
static inline bool array_has_index(Value array, Value index) {
    return value_is_immediate(index) && index < array_node(array)[0] >> 31;
}

static inline Word array_word(Value array, Value index) {
    return *(const Word *)(uintptr_t)(array - TAG_OTHER + (index + 1) * (sizeof(Word) / 2));
}

/* The general way of the operators array_at and number_at, which fails on a bad index. */
Value array_element(Machine *m, Value array, Value index);

#endif
