/* Arithmetic on num in full: small integers, big integers and floats, in any mixture.
 *
 * Running code handles small integers and floats in line and comes here for the rest. Operands are
 * evaluated. A function that takes a Machine may allocate at Machine.hp with heap_allocate, which
 * never collects; none is a safepoint, and none reads Machine.sp. Each returns VALUE_NONE (or
 * false) after task_fail. Even a total operator fails that way when the heap is exhausted.
 *
 * An integer that fits a small one is never big, and a big one has no leading zero limb. A float
 * is always finite.
 */
#ifndef PRTS_NUMBER_NUMBER_H
#define PRTS_NUMBER_NUMBER_H

#include "prts/machine.h"

/* Why an operation has no result. Code that finds the cause in line reports it with number_fail,
 * so that the message does not depend on the path taken. */
typedef enum NumberFault {
    NUMBER_ZERO_DIVISOR,   /* /, div or mod by zero */
    NUMBER_OVERFLOW,       /* a float result that is not finite */
    NUMBER_SQRT_DOMAIN,    /* the operand is below zero */
    NUMBER_LOG_DOMAIN,     /* the operand is zero or below */
    NUMBER_POWER_DOMAIN,   /* a negative base with a fractional exponent */
    NUMBER_FRACTIONAL_DIV, /* an operand is a float */
    NUMBER_FRACTIONAL_MOD,
} NumberFault;

Value number_fail(Machine *m, NumberFault fault);

static inline bool number_is_float(Value number) {
    return (number & TAG_MASK) == TAG_FLOAT;
}

static inline double number_unbox(Value number) {
    return word_to_double(value_node(number)[1]);
}

/* Fails with NUMBER_OVERFLOW unless `real` is finite. */
Value number_box(Machine *m, double real);
Value number_from_int64(Machine *m, int64_t integer);

/* The nearest float, or an infinity for an integer beyond their range. Mixed arithmetic converts
 * like this and checks only its result, so 1/10^400 is 0.0. */
double number_as_double(Value number);

/* The same, but fails with NUMBER_OVERFLOW instead of giving an infinity. */
bool number_to_double(Machine *m, Value number, double *real);

/* These serve the INT_ operators too. */
Value number_add(Machine *m, Value left, Value right);
Value number_subtract(Machine *m, Value left, Value right);
Value number_multiply(Machine *m, Value left, Value right);
Value number_negate(Machine *m, Value number);
Value number_divide(Machine *m, Value left, Value right);
Value number_div(Machine *m, Value left, Value right); /* rounds down */
Value number_mod(Machine *m, Value left, Value right); /* takes the divisor's sign */
Value number_power(Machine *m, Value base, Value exponent);
Value number_entier(Machine *m, Value number);
Value number_float_entier(Machine *m, double real);

Value number_sqrt(Machine *m, Value number);
Value number_sin(Machine *m, Value number);
Value number_cos(Machine *m, Value number);
Value number_arctan(Machine *m, Value number);
Value number_exp(Machine *m, Value number);

/* The logarithms also take integers beyond the range of floats. */
Value number_log(Machine *m, Value number);
Value number_log10(Machine *m, Value number);

/* -1, 0 or 1, for two numbers or two characters. An integer meets a float by being converted; one
 * beyond the range of floats compares by its sign. So comparison never fails. */
int number_compare(Value left, Value right);

#endif
