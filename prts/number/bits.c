#include "prts/number/bits.h"

#include "prts/number/integer.h"
#include "prts/number/number.h"
#include "prts/primitive.h"
#include "prts/task.h"

enum {
    MAX_PLAIN_SHIFT = 1 << 26
};

static bool are_integers(Machine *m, Value left, Value right) {
    return integer_require(m, "an operation on bits", (Value[]){left, right}, 2);
}

static bool is_natural(Machine *m, Value integer, const char *what) {
    if (integer_is_negative(integer)) {
        task_fail(m, "%s cannot be negative", what);
        return false;
    }
    return true;
}

Value bits_and(Machine *m, Value left, Value right) {
    return are_integers(m, left, right) ? integer_combine(m, mpz_and, left, right) : VALUE_NONE;
}

Value bits_or(Machine *m, Value left, Value right) {
    return are_integers(m, left, right) ? integer_combine(m, mpz_ior, left, right) : VALUE_NONE;
}

Value bits_xor(Machine *m, Value left, Value right) {
    return are_integers(m, left, right) ? integer_combine(m, mpz_xor, left, right) : VALUE_NONE;
}

static void shift_left(mpz_ptr result, mpz_srcptr integer, mpz_srcptr count) {
    mpz_mul_2exp(result, integer, mpz_get_ui(count));
}

static void shift_right(mpz_ptr result, mpz_srcptr integer, mpz_srcptr count) {
    mpz_fdiv_q_2exp(result, integer, mpz_fits_slong_p(count) ? mpz_get_ui(count) : INT64_MAX);
}

Value bits_shift_left(Machine *m, Value integer, Value count) {
    if (!are_integers(m, integer, count) || !is_natural(m, count, "the distance of a shift")) {
        return VALUE_NONE;
    }
    if (integer == value_from_small(0)) {
        return integer;
    }
    if (value_is_immediate(count) && value_to_small(count) <= MAX_PLAIN_SHIFT) {
        return integer_combine(m, shift_left, integer, count);
    }
    /* This way the heap limit is met before any work is done. */
    Value scale = integer_power(m, value_from_small(2), count);
    return scale == VALUE_NONE ? VALUE_NONE : integer_multiply(m, integer, scale);
}

Value bits_shift_right(Machine *m, Value integer, Value count) {
    if (!are_integers(m, integer, count) || !is_natural(m, count, "the distance of a shift")) {
        return VALUE_NONE;
    }
    return integer_combine(m, shift_right, integer, count);
}

Value bits_count(Machine *m, Value integer) {
    if (!are_integers(m, integer, integer) || !is_natural(m, integer, "the operand of bitcount")) {
        return VALUE_NONE;
    }
    IntegerOperand operand;
    return value_from_small((int64_t)mpz_popcount(integer_operand(integer, &operand)));
}

Value primitive_bit_length(Machine *m, const Value *operands) {
    Value integer = operands[0];
    if (!are_integers(m, integer, integer)) {
        return VALUE_NONE;
    }
    if (integer == value_from_small(0)) {
        return integer;
    }
    IntegerOperand operand;
    return value_from_small((int64_t)mpz_sizeinbase(integer_operand(integer, &operand), 2));
}
