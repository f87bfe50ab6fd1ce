/* The quick way of every operator in prts/operators.def, for the interpreter and generated C alike.
 *
 * operator_<name> sets `*result` and returns true, or returns false to leave the case to
 * prts/number: a big integer, an overflow, an error or a full nursery. Its parameters are
 *
 *   hp     where to box a float
 *   small  whether every operand is immediate, which generated C often knows without a test
 *   x, y   the operands, and the bits of a raw float. An absent one is any immediate.
 *
 * A raw float result may be infinite or not a number. The caller tests it with operator_is_finite
 * before the block ends.
 */
#ifndef PRTS_OPERATORS_H
#define PRTS_OPERATORS_H

#include "prts/array.h"
#include "prts/number/bits.h"
#include "prts/number/number.h"
#include "prts/structure.h"

#include <float.h>

/* Forced, because a local whose address escapes would prevent the caller's tail calls. */
#define OPERATOR_INLINE static inline __attribute__((always_inline))
#define OPERATOR_UNUSED __attribute__((unused))
#define OPERATOR_LIKELY(condition) __builtin_expect((condition), 1)
#define OPERATOR_UNLIKELY(condition) __builtin_expect((condition), 0)

#define OPERATOR_QUICK(name)                                                                       \
    OPERATOR_INLINE bool operator_##name(OPERATOR_UNUSED Machine *m, OPERATOR_UNUSED Word **hp,    \
                                         OPERATOR_UNUSED bool small, OPERATOR_UNUSED Word x,       \
                                         OPERATOR_UNUSED Word y, Word *result)

/* An operator that always has a quick way. */
#define OPERATOR_TOTAL(name, word)                                                                 \
    OPERATOR_QUICK(name) {                                                                         \
        *result = (word);                                                                          \
        return true;                                                                               \
    }

/* Not from <math.h>, which would take longer to compile than a small unit does. */
// NOLINTBEGIN(readability-redundant-declaration,readability-inconsistent-declaration-parameter-name)
double sin(double), cos(double), atan(double), exp(double), log(double);
// NOLINTEND(readability-redundant-declaration,readability-inconsistent-declaration-parameter-name)

OPERATOR_INLINE bool operator_is_finite(double real) {
    return OPERATOR_LIKELY(__builtin_fabs(real) <= DBL_MAX);
}

/* Integers. With n held as 2n + 1, the machine's own overflow flag is the test for a big one. */

OPERATOR_QUICK(int_add) {
    return OPERATOR_LIKELY(small) && OPERATOR_LIKELY(!__builtin_add_overflow(
                                         (int64_t)x, (int64_t)(y - 1), (int64_t *)result));
}

OPERATOR_QUICK(int_subtract) {
    return OPERATOR_LIKELY(small) && OPERATOR_LIKELY(!__builtin_sub_overflow(
                                         (int64_t)x, (int64_t)(y - 1), (int64_t *)result));
}

OPERATOR_QUICK(int_multiply) {
    int64_t twice;
    bool overflows = __builtin_mul_overflow((int64_t)(x - 1), value_to_small(y), &twice);
    *result = (Word)twice + 1;
    return OPERATOR_LIKELY(small) && OPERATOR_LIKELY(!overflows);
}

OPERATOR_QUICK(int_negate) {
    return operator_int_subtract(m, hp, small, value_from_small(0), x, result);
}

/* Rounds down. The divisor is positive. */
OPERATOR_INLINE int64_t operator_quotient(int64_t dividend, int64_t divisor) {
    if (!__builtin_constant_p(divisor)) {
        if (OPERATOR_LIKELY((uint64_t)(dividend | divisor) >> 32 == 0)) {
            return (uint32_t)dividend / (uint32_t)divisor;
        }
    } else if ((divisor & (divisor - 1)) == 0) {
        return dividend >> __builtin_ctzll(divisor);
    }
    int64_t sign = dividend >> 63;
    return sign ^ (int64_t)((uint64_t)(dividend ^ sign) / (uint64_t)divisor);
}

OPERATOR_QUICK(div) {
    if (!OPERATOR_LIKELY(small) || !OPERATOR_LIKELY((int64_t)y > 1)) {
        return false;
    }
    *result = value_from_small(operator_quotient(value_to_small(x), value_to_small(y)));
    return true;
}

OPERATOR_QUICK(mod) {
    int64_t dividend = value_to_small(x);
    int64_t divisor = value_to_small(y);
    if (!OPERATOR_LIKELY(small) || !OPERATOR_LIKELY((int64_t)y > 1)) {
        return false;
    }
    if (!__builtin_constant_p(y) && OPERATOR_LIKELY((x | y) >> 32 == 0)) {
        /* The remainder of 2a + 1 by 2b is 2(a mod b) + 1, so the tag can stay on. */
        *result = (uint32_t)x % (uint32_t)(y - 1);
    } else {
        *result = x - (Word)operator_quotient(dividend, divisor) * (y - 1);
    }
    return true;
}

/* A big integer never equals a small one. */
OPERATOR_QUICK(int_equal) {
    *result = value_from_bool(x == y);
    return small || OPERATOR_LIKELY(value_is_immediate(x | y));
}

OPERATOR_QUICK(small_equal) {
    *result = value_from_bool(x == y);
    return OPERATOR_LIKELY(small);
}

OPERATOR_QUICK(int_less) {
    *result = value_from_bool((int64_t)x < (int64_t)y);
    return OPERATOR_LIKELY(small);
}

OPERATOR_QUICK(int_less_equal) {
    *result = value_from_bool((int64_t)x <= (int64_t)y);
    return OPERATOR_LIKELY(small);
}

/* Raw floats. */

#define OPERATOR_ON_FLOATS(name, symbol, pack)                                                     \
    OPERATOR_TOTAL(float_##name, pack(word_to_double(x) symbol word_to_double(y)))
#define OPERATOR_ON_FLOAT(name, function)                                                          \
    OPERATOR_TOTAL(float_##name, word_from_double(function(word_to_double(x))))

OPERATOR_ON_FLOATS(add, +, word_from_double)
OPERATOR_ON_FLOATS(subtract, -, word_from_double)
OPERATOR_ON_FLOATS(multiply, *, word_from_double)
OPERATOR_ON_FLOATS(divide, /, word_from_double)
OPERATOR_ON_FLOATS(equal, ==, value_from_bool)
OPERATOR_ON_FLOATS(less, <, value_from_bool)
OPERATOR_ON_FLOATS(less_equal, <=, value_from_bool)
OPERATOR_ON_FLOAT(negate, -)
OPERATOR_ON_FLOAT(sqrt, __builtin_sqrt)
OPERATOR_ON_FLOAT(sin, sin)
OPERATOR_ON_FLOAT(cos, cos)
OPERATOR_ON_FLOAT(arctan, atan)
OPERATOR_ON_FLOAT(exp, exp)
OPERATOR_ON_FLOAT(log, log)

OPERATOR_QUICK(float_entier) {
    double real = word_to_double(x);
    if (!OPERATOR_LIKELY(__builtin_fabs(real) < 0x1p62)) {
        return false;
    }
    int64_t truncated = (int64_t)real;
    *result = value_from_small(truncated - ((double)truncated > real));
    return true;
}

OPERATOR_QUICK(to_float) {
    if (small || value_is_immediate(x)) {
        *result = word_from_double((double)value_to_small(x));
    } else if (OPERATOR_LIKELY(number_is_float(x))) {
        *result = word_from_double(number_unbox(x));
    } else {
        return false;
    }
    return true;
}

OPERATOR_TOTAL(unbox_float, word_from_double(number_unbox(x)))

OPERATOR_QUICK(box_float) {
    Word *node = *hp;
    if (!operator_is_finite(word_to_double(x)) ||
        !OPERATOR_LIKELY(!machine_heap_is_short(m, node, 2))) {
        return false;
    }
    node[0] = NODE_FLOAT_HEADER;
    node[1] = x;
    *hp = node + 2;
    *result = value_from_node(node, TAG_FLOAT);
    return true;
}

/* Numbers of either kind. */

/* Applies a float operator to the operands as floats. */
#define OPERATOR_AS_FLOATS(name, destination)                                                      \
    (operator_to_float(m, hp, small, x, x, &x) && operator_to_float(m, hp, small, y, y, &y) &&     \
     operator_float_##name(m, hp, false, x, y, (destination)))
#define OPERATOR_AS_BOXED(name)                                                                    \
    (OPERATOR_AS_FLOATS(name, &x) && operator_box_float(m, hp, false, x, x, result))

#define OPERATOR_EITHER_KIND(name, on_floats)                                                      \
    OPERATOR_QUICK(name) {                                                                         \
        if (OPERATOR_LIKELY(small)) {                                                              \
            return operator_int_##name(m, hp, true, x, y, result);                                 \
        }                                                                                          \
        return on_floats;                                                                          \
    }
#define OPERATOR_ALWAYS_FLOAT(name)                                                                \
    OPERATOR_QUICK(name) {                                                                         \
        return OPERATOR_AS_BOXED(name);                                                            \
    }

OPERATOR_EITHER_KIND(add, OPERATOR_AS_BOXED(add))
OPERATOR_EITHER_KIND(subtract, OPERATOR_AS_BOXED(subtract))
OPERATOR_EITHER_KIND(multiply, OPERATOR_AS_BOXED(multiply))
OPERATOR_EITHER_KIND(negate, OPERATOR_AS_BOXED(negate))
OPERATOR_EITHER_KIND(equal, OPERATOR_AS_FLOATS(equal, result))
OPERATOR_EITHER_KIND(less, OPERATOR_AS_FLOATS(less, result))
OPERATOR_EITHER_KIND(less_equal, OPERATOR_AS_FLOATS(less_equal, result))
OPERATOR_ALWAYS_FLOAT(divide)
OPERATOR_ALWAYS_FLOAT(sqrt)
OPERATOR_ALWAYS_FLOAT(sin)
OPERATOR_ALWAYS_FLOAT(cos)
OPERATOR_ALWAYS_FLOAT(arctan)
OPERATOR_ALWAYS_FLOAT(exp)
OPERATOR_ALWAYS_FLOAT(log)

OPERATOR_QUICK(entier) {
    *result = x;
    return small ||
           (number_is_float(x) &&
            operator_float_entier(m, hp, false, word_from_double(number_unbox(x)), y, result));
}

/* No case of it is short enough to do in line, and it is too common to abandon a block for. */
OPERATOR_QUICK(power) {
    m->hp = *hp;
    *result = number_power(m, x, y);
    *hp = m->hp;
    return *result != VALUE_NONE;
}

/* Bits. */

#define OPERATOR_ON_BITS(name, condition, word)                                                    \
    OPERATOR_QUICK(name) {                                                                         \
        if (!OPERATOR_LIKELY(small) || !OPERATOR_LIKELY(condition)) {                              \
            return false;                                                                          \
        }                                                                                          \
        *result = (word);                                                                          \
        return true;                                                                               \
    }

/* Whether a small integer is a distance by which the machine can shift. */
OPERATOR_INLINE bool operator_is_distance(Value count) {
    return count < value_from_small(64);
}

OPERATOR_ON_BITS(bit_and, true, (x & y))
OPERATOR_ON_BITS(bit_or, true, x | y)
OPERATOR_ON_BITS(bit_xor, true, (x ^ y) | 1)
OPERATOR_ON_BITS(shift_left,
                 operator_is_distance(y) &&
                     __builtin_clrsbll((int64_t)(x - 1)) >= value_to_small(y),
                 (x - 1) << value_to_small(y) | 1)
OPERATOR_ON_BITS(shift_right, operator_is_distance(y), (Word)((int64_t)x >> value_to_small(y)) | 1)
OPERATOR_ON_BITS(bit_count, (int64_t)x > 0, value_from_small(__builtin_popcountll(x) - 1))
OPERATOR_TOTAL(random, bits_random(x, y))

/* Arrays. */

OPERATOR_TOTAL(array_length, value_from_small((int64_t)array_length(x)))

OPERATOR_QUICK(array_at) {
    if (!OPERATOR_LIKELY(array_has_index(x, y))) {
        return false;
    }
    *result = array_word(x, y);
    return true;
}

OPERATOR_QUICK(number_at) {
    return operator_array_at(m, hp, false, x, y, result) &&
           (!array_holds_floats(x) || operator_box_float(m, hp, false, *result, y, result));
}

OPERATOR_QUICK(float_at) {
    return operator_array_at(m, hp, false, x, y, result) &&
           (OPERATOR_LIKELY(array_holds_floats(x)) ||
            operator_to_float(m, hp, false, *result, y, result));
}

/* Representation. */

OPERATOR_TOTAL(is_integer, value_from_bool(small || !number_is_float(x)))
OPERATOR_TOTAL(is_immediate, value_from_bool(small))
OPERATOR_TOTAL(is_evaluated, value_from_bool(small || value_is_evaluated(x)))
OPERATOR_TOTAL(float_is_moderate,
               value_from_bool(OPERATOR_LIKELY(__builtin_fabs(word_to_double(x)) < 0x1p64)))

OPERATOR_QUICK(is_moderate) {
    *result = VALUE_TRUE;
    if (OPERATOR_LIKELY(small)) {
        return true;
    }
    x = value_follow(x);
    if (value_is_evaluated(x) && number_is_float(x)) {
        return operator_float_is_moderate(m, hp, false, word_from_double(number_unbox(x)), y,
                                          result);
    }
    *result = value_from_bool(value_is_immediate(x));
    return true;
}

OPERATOR_TOTAL(is_promoted, value_from_bool(!OPERATOR_LIKELY(x == VALUE_LATENT)))

OPERATOR_TOTAL(compare_ready,
               small ? value_from_small(((int64_t)x > (int64_t)y) - ((int64_t)x < (int64_t)y))
                     : structure_compare_ready(x, y))

OPERATOR_QUICK(compare_shallow) {
    bool alike =
        structure_is_plain(x) && !value_is_immediate(y) && *value_node(x) == *value_node(y);
    *result = alike ? value_from_small(header_words(*value_node(x)) + 1)
                    : structure_compare_shallow(x, y);
    return *result != VALUE_NONE;
}

OPERATOR_TOTAL(field_count, structure_is_plain(x) ? value_from_small(header_words(*value_node(x)))
                                                  : structure_field_count(x))

OPERATOR_QUICK(field) {
    if (OPERATOR_LIKELY(structure_is_plain(x))) {
        *result = value_node(x)[1 + value_to_small(y)];
        return true;
    }
    m->hp = *hp;
    *result = structure_field(m, x, y);
    *hp = m->hp;
    return *result != VALUE_NONE;
}

/* Relaxed: it is only advice. */
OPERATOR_TOTAL(is_hungry,
               value_from_bool(!OPERATOR_LIKELY(!atomic_load_explicit(&m->hungry,
                                                                      memory_order_relaxed))))

#endif
