/* Arithmetic. Integers stay exact, and one float among the operands makes the result a float. */
#include "reducers/builtins.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    BYTE_BITS = 8,
    WORD_BITS = 64,
};

mpz_srcptr arithmetic_integer(const Cell *integer, mpz_ptr scratch) {
    if (integer->kind == CELL_BIG) {
        return integer->big;
    }
    mpz_set_si(scratch, integer->integer);
    return scratch;
}

static mpz_srcptr operand(Graph *g, Redex r, int index) {
    return arithmetic_integer(r.x[index], g->scratch[1 + index]);
}

double arithmetic_real(const Cell *number) {
    if (number->kind != CELL_BIG) {
        return number->kind == CELL_FLOAT ? number->real : (double)number->integer;
    }
    if (mpz_sizeinbase(number->big, 2) > DBL_MAX_EXP) {
        return mpz_sgn(number->big) * HUGE_VAL;
    }
    /* mpz_get_d would round towards zero. */
    char digits[DBL_MAX_10_EXP + 4];
    return strtod(mpz_get_str(digits, 10, number->big), NULL);
}

static bool has_float(const Cell *a, const Cell *b) {
    return a->kind == CELL_FLOAT || b->kind == CELL_FLOAT;
}

static bool are_small(const Cell *a, const Cell *b) {
    return a->kind == CELL_INTEGER && b->kind == CELL_INTEGER;
}

int arithmetic_compare(Graph *g, const Cell *a, const Cell *b) {
    if (are_small(a, b)) {
        return (a->integer > b->integer) - (a->integer < b->integer);
    }
    double order = has_float(a, b) ? arithmetic_real(a) - arithmetic_real(b)
                                   : mpz_cmp(arithmetic_integer(a, g->scratch[1]),
                                             arithmetic_integer(b, g->scratch[2]));
    return (order > 0) - (order < 0);
}

/* The variant has a bit for each order that makes it true. */
enum {
    WHEN_LESS = 1,
    WHEN_EQUAL = 2,
};

static Cell *compare(Graph *g, Redex r) {
    return cell_integer(g, builtin_variant(r) >> (arithmetic_compare(g, r.x[0], r.x[1]) + 1) & 1);
}

/* The variant is + - or *. */
static Cell *combine(Graph *g, Redex r) {
    int sign = builtin_variant(r);
    const Cell *a = r.x[0];
    const Cell *b = r.x[1];
    if (has_float(a, b)) {
        double x = arithmetic_real(a);
        double y = arithmetic_real(b);
        return cell_float(g, sign == '+' ? x + y : sign == '-' ? x - y : x * y);
    }
    int64_t small = 0;
    if (are_small(a, b) &&
        !(sign == '+'   ? __builtin_add_overflow(a->integer, b->integer, &small)
          : sign == '-' ? __builtin_sub_overflow(a->integer, b->integer, &small)
                        : __builtin_mul_overflow(a->integer, b->integer, &small))) {
        return cell_integer(g, small);
    }
    mpz_srcptr x = operand(g, r, 0);
    mpz_srcptr y = operand(g, r, 1);
    cells_require(g, (double)(mpz_size(x) + mpz_size(y)) * sizeof(mp_limb_t));
    (sign == '+' ? mpz_add : sign == '-' ? mpz_sub : mpz_mul)(g->scratch[0], x, y);
    return cell_big(g, g->scratch[0]);
}

static Cell *negate(Graph *g, Redex r) {
    if (r.x[0]->kind == CELL_FLOAT) {
        return cell_float(g, -r.x[0]->real);
    }
    mpz_neg(g->scratch[0], operand(g, r, 0));
    return cell_big(g, g->scratch[0]);
}

static void require_divisor(Graph *g, double divisor) {
    if (divisor == 0) {
        reduction_fail(g, "division by zero");
    }
}

static Cell *divide(Graph *g, Redex r) {
    require_divisor(g, arithmetic_real(r.x[1]));
    return cell_float(g, arithmetic_real(r.x[0]) / arithmetic_real(r.x[1]));
}

/* The variant says whether it gives the quotient, or the remainder. */
static Cell *divide_whole(Graph *g, Redex r) {
    bool quotient = builtin_variant(r);
    if (has_float(r.x[0], r.x[1])) {
        reduction_fail(g, "%s needs integers, but got a fractional number",
                       quotient ? "div" : "mod");
    }
    require_divisor(g, mpz_sgn(operand(g, r, 1)));
    (quotient ? mpz_fdiv_q : mpz_fdiv_r)(g->scratch[0], operand(g, r, 0), operand(g, r, 1));
    return cell_big(g, g->scratch[0]);
}

static Cell *whole_power(Graph *g, mpz_srcptr base, mpz_srcptr exponent) {
    if (mpz_cmpabs_ui(base, 1) <= 0) {
        /* Only its parity matters, and whether it is zero. */
        mpz_pow_ui(g->scratch[0], base, mpz_sgn(exponent) == 0 ? 0 : 2 + mpz_odd_p(exponent));
    } else {
        double times = mpz_fits_ulong_p(exponent) ? mpz_get_d(exponent) : HUGE_VAL;
        cells_require(g, (double)mpz_sizeinbase(base, 2) * times / BYTE_BITS);
        mpz_pow_ui(g->scratch[0], base, mpz_get_ui(exponent));
    }
    return cell_big(g, g->scratch[0]);
}

static Cell *power(Graph *g, Redex r) {
    double base = arithmetic_real(r.x[0]);
    double exponent = arithmetic_real(r.x[1]);
    if (!has_float(r.x[0], r.x[1]) && exponent >= 0) {
        return whole_power(g, operand(g, r, 0), operand(g, r, 1));
    }
    require_divisor(g, exponent < 0 ? base : 1);
    if (r.x[1]->kind != CELL_FLOAT) {
        double size = pow(fabs(base), exponent);
        return cell_float(g, signbit(base) && mpz_odd_p(operand(g, r, 1)) ? -size : size);
    }
    if (base < 0) {
        reduction_fail(g, "negative number raised to a fractional power");
    }
    return cell_float(g, pow(base, exponent));
}

static Cell *entier(Graph *g, Redex r) {
    if (r.x[0]->kind != CELL_FLOAT) {
        return r.x[0];
    }
    mpz_set_d(g->scratch[0], floor(r.x[0]->real));
    return cell_big(g, g->scratch[0]);
}

static Cell *is_integer(Graph *g, Redex r) {
    return cell_integer(g, r.x[0]->kind != CELL_FLOAT);
}

/* The variant is the primitive. */
static Cell *elementary(Graph *g, Redex r) {
    static double (*const functions[PRIM_COUNT])(double) = {
        [PRIM_SQRT] = sqrt,   [PRIM_SIN] = sin, [PRIM_COS] = cos,
        [PRIM_ARCTAN] = atan, [PRIM_EXP] = exp,
    };
    double x = arithmetic_real(r.x[0]);
    if (builtin_variant(r) == PRIM_SQRT && x < 0) {
        reduction_fail(g, "sqrt of a negative number");
    }
    return cell_float(g, functions[builtin_variant(r)](x));
}

/* The variant says whether the base is 10. */
static Cell *logarithm(Graph *g, Redex r) {
    bool decimal = builtin_variant(r);
    double x = arithmetic_real(r.x[0]);
    if (x <= 0) {
        reduction_fail(g, "logarithm of a number that is not positive");
    }
    if (isfinite(x)) {
        return cell_float(g, decimal ? log10(x) : log(x));
    }
    size_t dropped = mpz_sizeinbase(r.x[0]->big, 2) - WORD_BITS;
    mpz_tdiv_q_2exp(g->scratch[0], r.x[0]->big, dropped);
    long double (*wide)(long double) = decimal ? log10l : logl;
    return cell_float(g, (double)(wide(mpz_get_ui(g->scratch[0])) + wide(2) * dropped));
}

const Builtin arithmetic_builtins[] = {
    {PRIM_ADD, "vv", combine, '+'},
    {PRIM_INT_ADD, "vv", combine, '+'},
    {PRIM_SUBTRACT, "vv", combine, '-'},
    {PRIM_INT_SUBTRACT, "vv", combine, '-'},
    {PRIM_MULTIPLY, "vv", combine, '*'},
    {PRIM_INT_MULTIPLY, "vv", combine, '*'},
    {PRIM_NEGATE, "v", negate, 0},
    {PRIM_INT_NEGATE, "v", negate, 0},
    {PRIM_DIVIDE, "vv", divide, 0},
    {PRIM_DIV, "vv", divide_whole, true},
    {PRIM_MOD, "vv", divide_whole, false},
    {PRIM_POWER, "vv", power, 0},
    {PRIM_EQUAL, "vv", compare, WHEN_EQUAL},
    {PRIM_INT_EQUAL, "vv", compare, WHEN_EQUAL},
    {PRIM_LESS, "vv", compare, WHEN_LESS},
    {PRIM_INT_LESS, "vv", compare, WHEN_LESS},
    {PRIM_LESS_EQUAL, "vv", compare, WHEN_LESS | WHEN_EQUAL},
    {PRIM_INT_LESS_EQUAL, "vv", compare, WHEN_LESS | WHEN_EQUAL},
    {PRIM_ENTIER, "v", entier, 0},
    {PRIM_IS_INTEGER, "v", is_integer, 0},
    {PRIM_SQRT, "v", elementary, PRIM_SQRT},
    {PRIM_SIN, "v", elementary, PRIM_SIN},
    {PRIM_COS, "v", elementary, PRIM_COS},
    {PRIM_ARCTAN, "v", elementary, PRIM_ARCTAN},
    {PRIM_EXP, "v", elementary, PRIM_EXP},
    {PRIM_LOG, "v", logarithm, false},
    {PRIM_LOG10, "v", logarithm, true},
    {0},
};
