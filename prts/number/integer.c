#include "prts/number/integer.h"

#include "prts/number/labour.h"
#include "prts/number/number.h"
#include "prts/task.h"

#include <math.h>

_Static_assert(GMP_NUMB_BITS == 64, "a limb is a word");

/* Well below the size at which GMP aborts, even where it overestimates a result. */
#define MAX_LIMBS ((mp_size_t)1 << 29)

enum {
    UNBALANCED = 8 /* the ratio of sizes from which GMP divides a multiplication up */
};

/* A node under construction, with room for the largest possible result. */
typedef struct Draft {
    mp_limb_t *limbs; /* NULL if there is no room */
    mp_size_t capacity;
} Draft;

static Draft draft_begin(Machine *m, mp_size_t capacity) {
    Word *node = capacity <= MAX_LIMBS ? heap_allocate(m, (size_t)capacity + 1) : NULL;
    return (Draft){.limbs = node == NULL ? NULL : node + 1, .capacity = capacity};
}

static bool fits_small(uint64_t magnitude, bool negative) {
    return magnitude <= (uint64_t)VALUE_SMALL_MAX + negative;
}

static Value small_from_magnitude(uint64_t magnitude, bool negative) {
    return value_from_small(negative ? -(int64_t)magnitude : (int64_t)magnitude);
}

/* Normalises the first `size` limbs, and gives back the words that the result does not need. */
static Value draft_finish(Machine *m, Draft draft, mp_size_t size, bool negative) {
    while (size > 0 && draft.limbs[size - 1] == 0) {
        size--;
    }
    Word *node = draft.limbs - 1;
    uint64_t lowest = size == 0 ? 0 : draft.limbs[0];
    bool small = size <= 1 && fits_small(lowest, negative);
    if (m->hp == draft.limbs + draft.capacity) {
        m->hp = small ? node : draft.limbs + size;
    }
    if (small) {
        return small_from_magnitude(lowest, negative);
    }
    node[0] = NODE_VECTOR_HEADER(NODE_BIG, negative, size);
    return value_from_node(node, TAG_OTHER);
}

static Value copy_limbs(Machine *m, const mp_limb_t *limbs, mp_size_t size, bool negative) {
    if (size == 0) {
        return value_from_small(0);
    }
    if (size == 1 && fits_small(limbs[0], negative)) {
        return small_from_magnitude(limbs[0], negative);
    }
    Draft draft = draft_begin(m, size);
    if (draft.limbs == NULL) {
        return heap_exhausted(m);
    }
    mpn_copyi(draft.limbs, limbs, size);
    return draft_finish(m, draft, size, negative);
}

Value integer_from_magnitude(Machine *m, uint64_t magnitude, bool negative) {
    return copy_limbs(m, &magnitude, 1, negative);
}

Value integer_take_mpz(Machine *m, mpz_ptr integer) {
    Value result =
        copy_limbs(m, mpz_limbs_read(integer), (mp_size_t)mpz_size(integer), mpz_sgn(integer) < 0);
    mpz_clear(integer);
    return result;
}

bool integer_require(Machine *m, const char *operation, const Value *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (number_is_float(numbers[i])) {
            task_fail(m, "%s needs integers, but got a fractional number", operation);
            return false;
        }
    }
    return true;
}

Value integer_combine_at_length(Machine *m, IntegerFunction *function, const Value *operands,
                                mp_size_t long_limbs) {
    Labour labour;
    if (!labour_begin(m, &labour, operands, 2, long_limbs)) {
        return heap_exhausted(m);
    }
    mpz_t result;
    mpz_init(result);
    function(result, labour.operands[0], labour.operands[1]);
    labour_end(m, &labour);
    return integer_take_mpz(m, result);
}

Value integer_combine(Machine *m, IntegerFunction *function, Value left, Value right) {
    return integer_combine_at_length(m, function, (Value[]){left, right}, LABOUR_NEVER_LONG);
}

static int compare_magnitudes(const IntegerView *left, const IntegerView *right) {
    if (left->size != right->size) {
        return left->size < right->size ? -1 : 1;
    }
    int order = mpn_cmp(left->limbs, right->limbs, left->size);
    return (order > 0) - (order < 0);
}

static Value add_views(Machine *m, const IntegerView *left, const IntegerView *right) {
    bool alike = left->negative == right->negative;
    bool swap = alike ? left->size < right->size : compare_magnitudes(left, right) < 0;
    const IntegerView *larger = swap ? right : left;
    const IntegerView *smaller = swap ? left : right;
    if (smaller->size == 0) {
        return copy_limbs(m, larger->limbs, larger->size, larger->negative);
    }
    mp_size_t size = larger->size;
    Draft sum = draft_begin(m, size + 1);
    if (sum.limbs == NULL) {
        return heap_exhausted(m);
    }
    sum.limbs[size] = alike
                          ? mpn_add(sum.limbs, larger->limbs, size, smaller->limbs, smaller->size)
                          : mpn_sub(sum.limbs, larger->limbs, size, smaller->limbs, smaller->size);
    return draft_finish(m, sum, size + 1, larger->negative);
}

static Value add_signed(Machine *m, Value left, Value right, bool subtract) {
    if (right == value_from_small(0)) {
        return left;
    }
    IntegerView first;
    IntegerView second;
    integer_view(left, &first);
    integer_view(right, &second);
    second.negative = second.negative != subtract;
    return add_views(m, &first, &second);
}

Value integer_add(Machine *m, Value left, Value right) {
    return left == value_from_small(0) ? right : add_signed(m, left, right, false);
}

Value integer_subtract(Machine *m, Value left, Value right) {
    return add_signed(m, left, right, true);
}

static Value multiply_views(Machine *m, const IntegerView *longer, const IntegerView *shorter) {
    if (shorter->size == 0) {
        return value_from_small(0);
    }
    mp_size_t size = longer->size + shorter->size;
    Draft product = draft_begin(m, size);
    /* A much longer factor is taken in pieces. */
    mp_size_t piece = size / UNBALANCED < shorter->size ? size : UNBALANCED * shorter->size;
    if (product.limbs == NULL || !labour_borrow(m, piece)) {
        return heap_exhausted(m);
    }
    if (shorter->size == 1) {
        product.limbs[size - 1] =
            mpn_mul_1(product.limbs, longer->limbs, longer->size, shorter->limbs[0]);
    } else if (longer->limbs == shorter->limbs) {
        mpn_sqr(product.limbs, longer->limbs, longer->size);
    } else {
        mpn_mul(product.limbs, longer->limbs, longer->size, shorter->limbs, shorter->size);
    }
    labour_repay(m, piece);
    return draft_finish(m, product, size, longer->negative != shorter->negative);
}

Value integer_multiply(Machine *m, Value left, Value right) {
    if (left == value_from_small(1)) {
        return right;
    }
    if (right == value_from_small(1)) {
        return left;
    }
    IntegerView first;
    IntegerView second;
    integer_view(left, &first);
    integer_view(right, &second);
    return first.size < second.size ? multiply_views(m, &second, &first)
                                    : multiply_views(m, &first, &second);
}

static Value div_by_limb(Machine *m, const IntegerView *dividend, mp_limb_t divisor,
                         bool negative) {
    mp_size_t size = dividend->size;
    Draft quotient = draft_begin(m, size);
    if (quotient.limbs == NULL) {
        return heap_exhausted(m);
    }
    mp_limb_t remainder = mpn_divrem_1(quotient.limbs, 0, dividend->limbs, size, divisor);
    if (negative && remainder != 0) {
        /* No carry: the divisor is at least 2. */
        mpn_add_1(quotient.limbs, quotient.limbs, size, 1);
    }
    return draft_finish(m, quotient, size, negative);
}

Value integer_div(Machine *m, Value left, Value right) {
    IntegerView dividend;
    IntegerView divisor;
    integer_view(left, &dividend);
    integer_view(right, &divisor);
    bool negative = dividend.negative != divisor.negative;
    if (dividend.size < divisor.size) {
        return value_from_small(negative && dividend.size > 0 ? -1 : 0);
    }
    if (divisor.size == 1) {
        return div_by_limb(m, &dividend, divisor.limbs[0], negative);
    }
    /* Only the mpz layer offers a quotient without its remainder. A short quotient of long
     * operands then comes from their leading limbs alone. */
    return integer_combine(m, negative ? mpz_fdiv_q : mpz_tdiv_q, left, right);
}

static Value mod_by_limb(Machine *m, const IntegerView *dividend, const IntegerView *divisor) {
    mp_limb_t modulus = divisor->limbs[0];
    mp_limb_t remainder = 0;
    if (dividend->size > 2) {
        remainder = mpn_mod_1(dividend->limbs, dividend->size, modulus);
    } else if (dividend->size > 0) {
        /* Modular arithmetic on small integers comes here: GMP would first invert the modulus. */
        __uint128_t high = dividend->size == 2 ? dividend->limbs[1] : 0;
        remainder = (mp_limb_t)((high << 64 | dividend->limbs[0]) % modulus);
    }
    if (remainder != 0 && dividend->negative != divisor->negative) {
        remainder = modulus - remainder;
    }
    return integer_from_magnitude(m, remainder, divisor->negative);
}

Value integer_mod(Machine *m, Value left, Value right) {
    IntegerView dividend;
    IntegerView divisor;
    integer_view(left, &dividend);
    integer_view(right, &divisor);
    bool unlike = dividend.negative != divisor.negative;
    mp_size_t size = divisor.size;
    if (size == 1) {
        return mod_by_limb(m, &dividend, &divisor);
    }
    if (dividend.size < size) {
        return unlike && dividend.size > 0 ? add_views(m, &dividend, &divisor) : left;
    }
    /* The quotient goes after the remainder, in the words that are given back. */
    Draft result = draft_begin(m, dividend.size + 1);
    if (result.limbs == NULL || !labour_borrow(m, dividend.size)) {
        return heap_exhausted(m);
    }
    mpn_tdiv_qr(result.limbs + size, result.limbs, 0, dividend.limbs, dividend.size, divisor.limbs,
                size);
    labour_repay(m, dividend.size);
    if (unlike && !mpn_zero_p(result.limbs, size)) {
        mpn_sub_n(result.limbs, divisor.limbs, result.limbs, size);
    }
    return draft_finish(m, result, size, divisor.negative);
}

/* False on overflow. */
static bool machine_power(uint64_t base, uint64_t exponent, uint64_t *power) {
    *power = 1;
    for (; exponent != 0; exponent >>= 1) {
        if ((exponent & 1) != 0 && __builtin_mul_overflow(*power, base, power)) {
            return false;
        }
        if (exponent > 1 && __builtin_mul_overflow(base, base, &base)) {
            return false;
        }
    }
    return true;
}

/* The room is taken first, so that an absurd power is refused before any work is done. */
static Value large_power(Machine *m, Value base, uint64_t exponent) {
    int64_t scale = 0;
    double leading = (double)integer_leading_bits(base, &scale);
    double limbs = (log2(leading) + (double)scale) * (double)exponent / GMP_NUMB_BITS + 2;
    Draft result = draft_begin(m, (mp_size_t)fmin(limbs, (double)(MAX_LIMBS + 1)));
    if (result.limbs == NULL || !labour_borrow(m, result.capacity)) {
        return heap_exhausted(m);
    }
    IntegerOperand operand;
    mpz_t power;
    mpz_init(power);
    mpz_pow_ui(power, integer_operand(base, &operand), exponent);
    mp_size_t size = (mp_size_t)mpz_size(power);
    bool negative = mpz_sgn(power) < 0;
    mpn_copyi(result.limbs, mpz_limbs_read(power), size);
    mpz_clear(power);
    labour_repay(m, result.capacity);
    return draft_finish(m, result, size, negative);
}

Value integer_power(Machine *m, Value base, Value exponent) {
    if (exponent == value_from_small(0)) {
        return value_from_small(1);
    }
    IntegerView view;
    integer_view(base, &view);
    bool negative = view.negative && integer_is_odd(exponent);
    if (view.size <= 1 && view.limbs[0] <= 1) {
        return small_from_magnitude(view.limbs[0], negative);
    }
    if (!value_is_immediate(exponent)) {
        return heap_exhausted(m);
    }
    uint64_t count = (uint64_t)value_to_small(exponent);
    uint64_t power = 0;
    if (view.size == 1 && machine_power(view.limbs[0], count, &power)) {
        return integer_from_magnitude(m, power, negative);
    }
    return large_power(m, base, count);
}

int integer_compare(Value left, Value right) {
    IntegerView first;
    IntegerView second;
    integer_view(left, &first);
    integer_view(right, &second);
    int order = first.negative == second.negative ? compare_magnitudes(&first, &second) : 1;
    return first.negative ? -order : order;
}

bool integer_is_negative(Value integer) {
    IntegerView view;
    integer_view(integer, &view);
    return view.negative;
}

bool integer_is_odd(Value integer) {
    IntegerView view;
    integer_view(integer, &view);
    return (view.limbs[0] & 1) != 0;
}

uint64_t integer_leading_bits(Value integer, int64_t *scale) {
    IntegerView view;
    integer_view(integer, &view);
    if (view.size <= 1) {
        *scale = 0;
        return view.limbs[0];
    }
    mp_size_t top = view.size - 1;
    int spare = __builtin_clzll(view.limbs[top]);
    __uint128_t pair = ((__uint128_t)view.limbs[top] << 64 | view.limbs[top - 1]) << spare;
    bool inexact = (uint64_t)pair != 0 || (top > 1 && !mpn_zero_p(view.limbs, top - 1));
    *scale = top * GMP_NUMB_BITS - spare;
    return (uint64_t)(pair >> 64) | inexact;
}
