/* Integer arithmetic against GMP's own integers, on every pair of values near a boundary. */
#include "prts/number/bits.h"
#include "prts/number/integer.h"
#include "prts/number/number.h"
#include "tests/unit/heap_rig.h"

#include <criterion/criterion.h>

enum {
    NEIGHBOURS = 3,
    POWERS = 11,
    SAMPLES = 2 * NEIGHBOURS * POWERS,
};

typedef Value Operation(Machine *m, Value left, Value right);
typedef void Model(mpz_ptr result, mpz_srcptr left, mpz_srcptr right);

static Value sample(Machine *m, int index) {
    static const unsigned powers[POWERS] = {0, 1, 31, 32, 61, 62, 63, 64, 127, 128, 320};
    mpz_t integer;
    mpz_init(integer);
    mpz_setbit(integer, powers[index / 2 / NEIGHBOURS]);
    mpz_add_ui(integer, integer, index / 2 % NEIGHBOURS);
    mpz_sub_ui(integer, integer, 1);
    mpz_mul_si(integer, integer, index % 2 == 0 ? 1 : -1);
    return integer_take_mpz(m, integer);
}

static void expect_integer(Value found, mpz_srcptr wanted) {
    IntegerOperand storage;
    cr_assert_eq(mpz_cmp(integer_operand(found, &storage), wanted), 0);
    bool is_small =
        mpz_cmp_si(wanted, VALUE_SMALL_MIN) >= 0 && mpz_cmp_si(wanted, VALUE_SMALL_MAX) <= 0;
    cr_assert_eq(value_is_immediate(found), is_small);
    cr_assert_eq((size_t)storage.view.size, mpz_size(wanted));
}

static void expect_agreement(Operation *operation, Model *model, bool divides) {
    Rig *rig = rig_create(1, (RuntimeOptions){0});
    Machine *m = &rig->machines[0];
    mpz_t wanted;
    mpz_init(wanted);
    for (int pair = 0; pair < SAMPLES * SAMPLES; pair++) {
        Value left = sample(m, pair / SAMPLES);
        Value right = sample(m, pair % SAMPLES);
        if (!divides || right != value_from_small(0)) {
            IntegerOperand first;
            IntegerOperand second;
            model(wanted, integer_operand(left, &first), integer_operand(right, &second));
            expect_integer(operation(m, left, right), wanted);
        }
    }
    mpz_clear(wanted);
    rig_destroy(rig);
}

static Value compare(Machine *m, Value left, Value right) {
    (void)m;
    return value_from_small(number_compare(left, right));
}

static void model_compare(mpz_ptr order, mpz_srcptr left, mpz_srcptr right) {
    mpz_sub(order, left, right);
    mpz_set_si(order, mpz_sgn(order));
}

Test(number, adds_and_subtracts) {
    expect_agreement(number_add, mpz_add, false);
    expect_agreement(number_subtract, mpz_sub, false);
}

Test(number, multiplies) {
    expect_agreement(number_multiply, mpz_mul, false);
}

Test(number, divides_rounding_down) {
    expect_agreement(number_div, mpz_fdiv_q, true);
    expect_agreement(number_mod, mpz_fdiv_r, true);
}

Test(number, compares) {
    expect_agreement(compare, model_compare, false);
}

Test(number, raises_to_powers) {
    Rig *rig = rig_create(1, (RuntimeOptions){0});
    Machine *m = &rig->machines[0];
    mpz_t wanted;
    mpz_init(wanted);
    for (int index = 0; index < SAMPLES; index++) {
        for (int exponent = 0; exponent <= 65; exponent++) {
            Value base = sample(m, index);
            IntegerOperand storage;
            mpz_pow_ui(wanted, integer_operand(base, &storage), exponent);
            expect_integer(number_power(m, base, value_from_small(exponent)), wanted);
        }
    }
    mpz_clear(wanted);
    rig_destroy(rig);
}

/* Floats near 2^200 lie 2^148 apart, so the lowest bit of all breaks the tie. */
Test(number, converts_to_the_nearest_float) {
    Rig *rig = rig_create(1, (RuntimeOptions){0});
    Machine *m = &rig->machines[0];
    Value one = value_from_small(1);
    Value tie = number_add(m, bits_shift_left(m, one, value_from_small(200)),
                           bits_shift_left(m, one, value_from_small(147)));
    cr_assert(number_as_double(tie) == 0x1p200);
    cr_assert(number_as_double(number_add(m, tie, one)) == 0x1p200 + 0x1p148);
    rig_destroy(rig);
}
