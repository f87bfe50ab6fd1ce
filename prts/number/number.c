#include "prts/number/number.h"

#include "prts/gc/heap.h"
#include "prts/number/integer.h"
#include "prts/primitive.h"
#include "prts/task.h"

#include <float.h>
#include <math.h>

Value number_fail(Machine *m, NumberFault fault) {
    static const char *const messages[] = {
        [NUMBER_ZERO_DIVISOR] = "division by zero",
        [NUMBER_OVERFLOW] = "floating point overflow",
        [NUMBER_SQRT_DOMAIN] = "sqrt of a negative number",
        [NUMBER_LOG_DOMAIN] = "logarithm of a number that is not positive",
        [NUMBER_POWER_DOMAIN] = "negative number raised to a fractional power",
        [NUMBER_FRACTIONAL_DIV] = "div needs integers, but got a fractional number",
        [NUMBER_FRACTIONAL_MOD] = "mod needs integers, but got a fractional number",
    };
    return task_fail(m, "%s", messages[fault]);
}

Value number_box(Machine *m, double real) {
    if (!isfinite(real)) {
        return number_fail(m, NUMBER_OVERFLOW);
    }
    Word *node = heap_allocate(m, 2);
    if (node == NULL) {
        return heap_exhausted(m);
    }
    node[0] = NODE_FLOAT_HEADER;
    node[1] = word_from_double(real);
    return value_from_node(node, TAG_FLOAT);
}

Value number_from_int64(Machine *m, int64_t integer) {
    uint64_t bits = (uint64_t)integer;
    return integer_from_magnitude(m, integer < 0 ? -bits : bits, integer < 0);
}

double number_as_double(Value number) {
    if (value_is_immediate(number)) {
        return (double)value_to_small(number);
    }
    if (number_is_float(number)) {
        return number_unbox(number);
    }
    int64_t scale = 0;
    double leading = (double)integer_leading_bits(number, &scale);
    double magnitude = scale > DBL_MAX_EXP ? HUGE_VAL : ldexp(leading, (int)scale);
    return integer_is_negative(number) ? -magnitude : magnitude;
}

bool number_to_double(Machine *m, Value number, double *real) {
    *real = number_as_double(number);
    if (!isfinite(*real)) {
        number_fail(m, NUMBER_OVERFLOW);
        return false;
    }
    return true;
}

static bool either_is_float(Value left, Value right) {
    return number_is_float(left) || number_is_float(right);
}

Value number_add(Machine *m, Value left, Value right) {
    if (either_is_float(left, right)) {
        return number_box(m, number_as_double(left) + number_as_double(right));
    }
    return integer_add(m, left, right);
}

Value number_subtract(Machine *m, Value left, Value right) {
    if (either_is_float(left, right)) {
        return number_box(m, number_as_double(left) - number_as_double(right));
    }
    return integer_subtract(m, left, right);
}

Value number_multiply(Machine *m, Value left, Value right) {
    if (either_is_float(left, right)) {
        return number_box(m, number_as_double(left) * number_as_double(right));
    }
    return integer_multiply(m, left, right);
}

Value number_negate(Machine *m, Value number) {
    if (number_is_float(number)) {
        return number_box(m, -number_unbox(number));
    }
    return integer_subtract(m, value_from_small(0), number);
}

Value number_divide(Machine *m, Value left, Value right) {
    double divisor = number_as_double(right);
    if (divisor == 0) {
        return number_fail(m, NUMBER_ZERO_DIVISOR);
    }
    return number_box(m, number_as_double(left) / divisor);
}

Value number_div(Machine *m, Value left, Value right) {
    if (either_is_float(left, right)) {
        return number_fail(m, NUMBER_FRACTIONAL_DIV);
    }
    if (right == value_from_small(0)) {
        return number_fail(m, NUMBER_ZERO_DIVISOR);
    }
    return integer_div(m, left, right);
}

Value number_mod(Machine *m, Value left, Value right) {
    if (either_is_float(left, right)) {
        return number_fail(m, NUMBER_FRACTIONAL_MOD);
    }
    if (right == value_from_small(0)) {
        return number_fail(m, NUMBER_ZERO_DIVISOR);
    }
    return integer_mod(m, left, right);
}

Value number_power(Machine *m, Value base, Value exponent) {
    if (!either_is_float(base, exponent) && !integer_is_negative(exponent)) {
        return integer_power(m, base, exponent);
    }
    double real = number_as_double(base);
    double power = number_as_double(exponent);
    if (real == 0 && power < 0) {
        return number_fail(m, NUMBER_ZERO_DIVISOR);
    }
    if (number_is_float(exponent)) {
        return real < 0 ? number_fail(m, NUMBER_POWER_DOMAIN) : number_box(m, pow(real, power));
    }
    /* Converting a large exponent loses its parity. */
    double magnitude = pow(fabs(real), power);
    return number_box(m, integer_is_odd(exponent) ? copysign(magnitude, real) : magnitude);
}

Value number_float_entier(Machine *m, double real) {
    double whole = floor(real);
    if (fabs(whole) < 0x1p62) {
        return value_from_small((int64_t)whole);
    }
    mpz_t integer;
    mpz_init_set_d(integer, whole);
    return integer_take_mpz(m, integer);
}

Value number_entier(Machine *m, Value number) {
    return number_is_float(number) ? number_float_entier(m, number_unbox(number)) : number;
}

Value number_sqrt(Machine *m, Value number) {
    double real = number_as_double(number);
    return real < 0 ? number_fail(m, NUMBER_SQRT_DOMAIN) : number_box(m, sqrt(real));
}

Value number_sin(Machine *m, Value number) {
    return number_box(m, sin(number_as_double(number)));
}

Value number_cos(Machine *m, Value number) {
    return number_box(m, cos(number_as_double(number)));
}

Value number_arctan(Machine *m, Value number) {
    return number_box(m, atan(number_as_double(number)));
}

Value number_exp(Machine *m, Value number) {
    return number_box(m, exp(number_as_double(number)));
}

static Value logarithm(Machine *m, Value number, double (*narrow)(double),
                       long double (*wide)(long double)) {
    double real = number_as_double(number);
    if (real <= 0) {
        return number_fail(m, NUMBER_LOG_DOMAIN);
    }
    if (isfinite(real)) {
        return number_box(m, narrow(real));
    }
    int64_t scale = 0;
    long double leading = (long double)integer_leading_bits(number, &scale);
    return number_box(m, (double)(wide(leading) + (long double)scale * wide(2)));
}

Value number_log(Machine *m, Value number) {
    return logarithm(m, number, log, logl);
}

Value number_log10(Machine *m, Value number) {
    return logarithm(m, number, log10, log10l);
}

Value primitive_log10(Machine *m, const Value *operands) {
    return number_log10(m, operands[0]);
}

int number_compare(Value left, Value right) {
    if (!either_is_float(left, right)) {
        return integer_compare(left, right);
    }
    double first = number_as_double(left);
    double second = number_as_double(right);
    return (first > second) - (first < second);
}
