/* Integers as bits, in two's complement with the sign repeated for ever. These are the general
 * ways of the operators, and keep to the rules of number.h. The primitive bit_length is here too.
 */
#ifndef PRTS_NUMBER_BITS_H
#define PRTS_NUMBER_BITS_H

#include "prts/machine.h"

Value bits_and(Machine *m, Value left, Value right);
Value bits_or(Machine *m, Value left, Value right);
Value bits_xor(Machine *m, Value left, Value right);
Value bits_shift_left(Machine *m, Value integer, Value count);
Value bits_shift_right(Machine *m, Value integer, Value count); /* rounds down */
Value bits_count(Machine *m, Value integer);

/* A bijection in which every bit affects every other: the finaliser of SplitMix64. */
static inline uint64_t bits_scramble(uint64_t word) {
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
    word = (word ^ word >> 27) * 0x94D049BB133111EB;
    return word ^ word >> 31;
}

/* The 62 random bits at one position of the stream that `key` names, as a small integer. The key
 * enters twice, so that no stream is another one shifted. */
static inline Value bits_random(Value key, Value position) {
    uint64_t mixed = bits_scramble(bits_scramble(key + position * 0x9E3779B97F4A7C15) ^ key);
    return value_from_small((int64_t)(mixed >> 2));
}

#endif
