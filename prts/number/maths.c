/* The primitives of the library <maths>: what libm and GMP add to the standard environment. */
#include "prts/number/labour.h"
#include "prts/number/number.h"
#include "prts/primitive.h"
#include "prts/task.h"

#include <math.h>

enum {
    PRIMALITY_ROUNDS = 25, /* to GMP: the Baillie-PSW test, and one more of Miller and Rabin's */

    /* The limbs from which a computation takes a good part of a millisecond. */
    LONG_FOR_POWERS = 16,
    LONG_FOR_DIVISIONS = 512,
};

static Value apply_real(Machine *m, const char *name, double (*function)(double), Value number) {
    double real = 0;
    if (!number_to_double(m, number, &real)) {
        return VALUE_NONE;
    }
    double result = function(real);
    return isfinite(result) ? number_box(m, result)
                            : task_fail(m, "%s has no finite value at %.16g", name, real);
}

/* lgamma itself sets a global variable. */
static double log_gamma(double real) {
    int sign = 0;
    return lgamma_r(real, &sign);
}

#define REAL_FUNCTION(name, function)                                                              \
    Value primitive_##name(Machine *m, const Value *operands) {                                    \
        return apply_real(m, #name, function, operands[0]);                                        \
    }

REAL_FUNCTION(tan, tan)
REAL_FUNCTION(asin, asin)
REAL_FUNCTION(acos, acos)
REAL_FUNCTION(sinh, sinh)
REAL_FUNCTION(cosh, cosh)
REAL_FUNCTION(tanh, tanh)
REAL_FUNCTION(log2, log2)
REAL_FUNCTION(cbrt, cbrt)
REAL_FUNCTION(erf, erf)
REAL_FUNCTION(gamma, tgamma)
REAL_FUNCTION(loggamma, log_gamma)

static Value combine_reals(Machine *m, double (*function)(double, double), const Value *operands) {
    double first = 0;
    double second = 0;
    if (!number_to_double(m, operands[0], &first) || !number_to_double(m, operands[1], &second)) {
        return VALUE_NONE;
    }
    return number_box(m, function(first, second));
}

Value primitive_atan2(Machine *m, const Value *operands) {
    return combine_reals(m, atan2, operands);
}

Value primitive_hypot(Machine *m, const Value *operands) {
    return combine_reals(m, hypot, operands);
}

Value primitive_gcd(Machine *m, const Value *operands) {
    if (!integer_require(m, "gcd", operands, 2)) {
        return VALUE_NONE;
    }
    IntegerView first;
    IntegerView second;
    integer_view(operands[0], &first);
    integer_view(operands[1], &second);
    if (first.size == 1 && second.size == 1) {
        return integer_from_magnitude(m, mpn_gcd_1(first.limbs, 1, second.limbs[0]), false);
    }
    return integer_combine_at_length(m, mpz_gcd, operands, LONG_FOR_DIVISIONS);
}

/* The operands are the base, the exponent and the modulus. */
Value primitive_powmod(Machine *m, const Value *operands) {
    if (!integer_require(m, "powmod", operands, 3)) {
        return VALUE_NONE;
    }
    if (integer_compare(operands[2], value_from_small(0)) <= 0) {
        return task_fail(m, "a modulus must be positive");
    }
    Labour labour;
    if (!labour_begin(m, &labour, operands, 3, LONG_FOR_POWERS)) {
        return heap_exhausted(m);
    }
    mpz_srcptr base = labour.operands[0];
    mpz_srcptr exponent = labour.operands[1];
    mpz_srcptr modulus = labour.operands[2];
    mpz_t power;
    mpz_init(power);
    bool exists = mpz_sgn(exponent) >= 0 || mpz_invert(power, base, modulus) != 0;
    if (exists) {
        mpz_powm(power, base, exponent, modulus);
    }
    labour_end(m, &labour);
    if (!exists) {
        mpz_clear(power);
        return task_fail(m, "the number has no inverse: it shares a factor with the modulus");
    }
    return integer_take_mpz(m, power);
}

static void take_root(mpz_ptr root, mpz_srcptr degree, mpz_srcptr integer) {
    if (mpz_cmp_ui(degree, mpz_sizeinbase(integer, 2)) > 0) {
        mpz_set_si(root, mpz_sgn(integer));
    } else {
        mpz_root(root, integer, mpz_get_ui(degree));
    }
}

/* The operands are the degree and the integer. Rounds towards zero. */
Value primitive_iroot(Machine *m, const Value *operands) {
    if (!integer_require(m, "an integer root", operands, 2)) {
        return VALUE_NONE;
    }
    if (integer_compare(operands[0], value_from_small(0)) <= 0) {
        return task_fail(m, "the degree of a root must be positive");
    }
    if (integer_is_negative(operands[1]) && !integer_is_odd(operands[0])) {
        return task_fail(m, "even root of a negative number");
    }
    return integer_combine_at_length(m, take_root, operands, LONG_FOR_DIVISIONS);
}

Value primitive_isprime(Machine *m, const Value *operands) {
    if (!integer_require(m, "isprime", operands, 1)) {
        return VALUE_NONE;
    }
    Labour labour;
    if (!labour_begin(m, &labour, operands, 1, LONG_FOR_POWERS)) {
        return heap_exhausted(m);
    }
    mpz_srcptr integer = labour.operands[0];
    bool is_prime = mpz_sgn(integer) > 0 && mpz_probab_prime_p(integer, PRIMALITY_ROUNDS) != 0;
    labour_end(m, &labour);
    return value_from_bool(is_prime);
}
