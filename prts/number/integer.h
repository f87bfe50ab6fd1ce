/* Integers of any size, on GMP's limb layer. Private to prts/number: see number.h for the rules.
 *
 * GMP reads operands where they lie in the heap and writes results straight into new nodes.
 */
#ifndef PRTS_NUMBER_INTEGER_H
#define PRTS_NUMBER_INTEGER_H

#include "prts/machine.h"

#include <gmp.h>

/* A sign and a magnitude. `limbs` may point at `small`, so a view is never copied. */
typedef struct IntegerView {
    const mp_limb_t *limbs;
    mp_size_t size; /* 0 for zero */
    bool negative;
    mp_limb_t small;
} IntegerView;

static inline void integer_view(Value integer, IntegerView *view) {
    if (value_is_immediate(integer)) {
        int64_t small = value_to_small(integer);
        view->small = (mp_limb_t)(small < 0 ? -small : small);
        view->limbs = &view->small;
        view->size = small != 0;
        view->negative = small < 0;
    } else {
        const Word *node = value_node(integer);
        view->limbs = node + 1;
        view->size = (mp_size_t)header_length(node[0]);
        view->negative = header_id(node[0]) != 0;
    }
}

typedef struct IntegerOperand {
    IntegerView view;
    mpz_t integer;
} IntegerOperand;

/* An integer as a read-only operand of GMP's mpz functions, for as long as `storage` lasts. */
static inline mpz_srcptr integer_operand(Value integer, IntegerOperand *storage) {
    IntegerView *view = &storage->view;
    integer_view(integer, view);
    return mpz_roinit_n(storage->integer, view->limbs, view->negative ? -view->size : view->size);
}

/* Fails, naming the operation, if any of the numbers is a float. */
bool integer_require(Machine *m, const char *operation, const Value *numbers, size_t count);

/* An mpz function whose result is not much larger than its operands. */
typedef void IntegerFunction(mpz_ptr result, mpz_srcptr left, mpz_srcptr right);

Value integer_combine(Machine *m, IntegerFunction *function, Value left, Value right);

/* The same for a primitive, which may leave the runtime: see labour_begin. */
Value integer_combine_at_length(Machine *m, IntegerFunction *function, const Value *operands,
                                mp_size_t long_limbs);

Value integer_from_magnitude(Machine *m, uint64_t magnitude, bool negative);

/* Copies the integer into the heap, and clears it. */
Value integer_take_mpz(Machine *m, mpz_ptr integer);

Value integer_add(Machine *m, Value left, Value right);
Value integer_subtract(Machine *m, Value left, Value right);
Value integer_multiply(Machine *m, Value left, Value right);

/* The divisor is not zero. */
Value integer_div(Machine *m, Value left, Value right);
Value integer_mod(Machine *m, Value left, Value right);

/* The exponent is not negative. */
Value integer_power(Machine *m, Value base, Value exponent);

int integer_compare(Value left, Value right);
bool integer_is_negative(Value integer);
bool integer_is_odd(Value integer);

/* The magnitude is about the result times 2 to the `scale`. The result is its leading 64 bits,
 * made odd if any lower bit is set, so that it rounds to a float as the whole would. */
uint64_t integer_leading_bits(Value integer, int64_t *scale);

#endif
