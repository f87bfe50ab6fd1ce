/* Integers as bits, in two's complement with the sign repeated for ever. */
#include "reducers/builtins.h"

#include <limits.h>

static mpz_srcptr bits_of(Graph *g, Redex r, int index) {
    if (r.x[index]->kind == CELL_FLOAT) {
        reduction_fail(g, "an operation on bits needs integers, but got a fractional number");
    }
    return arithmetic_integer(r.x[index], g->scratch[1 + index]);
}

/* The variant is & | or ^. */
static Cell *combine(Graph *g, Redex r) {
    int sign = builtin_variant(r);
    mpz_srcptr x = bits_of(g, r, 0);
    (sign == '&' ? mpz_and : sign == '|' ? mpz_ior : mpz_xor)(g->scratch[0], x, bits_of(g, r, 1));
    return cell_big(g, g->scratch[0]);
}

/* The variant says whether it is to the left. */
static Cell *shift(Graph *g, Redex r) {
    mpz_srcptr x = bits_of(g, r, 0);
    if (mpz_sgn(bits_of(g, r, 1)) < 0) {
        reduction_fail(g, "the distance of a shift cannot be negative");
    }
    int64_t distance = r.x[1]->kind == CELL_BIG ? INT64_MAX : r.x[1]->integer;
    if (builtin_variant(r) && mpz_sgn(x) != 0) {
        cells_require(g, (double)distance / CHAR_BIT);
        mpz_mul_2exp(g->scratch[0], x, distance);
    } else {
        mpz_fdiv_q_2exp(g->scratch[0], x, distance);
    }
    return cell_big(g, g->scratch[0]);
}

static Cell *count(Graph *g, Redex r) {
    mpz_srcptr x = bits_of(g, r, 0);
    if (mpz_sgn(x) < 0) {
        reduction_fail(g, "the operand of bitcount cannot be negative");
    }
    return cell_integer(g, (int64_t)mpz_popcount(x));
}

static Cell *length(Graph *g, Redex r) {
    mpz_srcptr x = bits_of(g, r, 0);
    return cell_integer(g, mpz_sgn(x) == 0 ? 0 : (int64_t)mpz_sizeinbase(x, 2));
}

const Builtin bitwise_builtins[] = {
    {PRIM_BIT_AND, "vv", combine, '&'},     {PRIM_BIT_OR, "vv", combine, '|'},
    {PRIM_BIT_XOR, "vv", combine, '^'},     {PRIM_SHIFT_LEFT, "vv", shift, true},
    {PRIM_SHIFT_RIGHT, "vv", shift, false}, {PRIM_BIT_COUNT, "v", count, 0},
    {PRIM_BIT_LENGTH, "v", length, 0},      {0},
};
