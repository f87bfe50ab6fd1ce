/* Constant folding, of small integers and of the tests of representation. */
#include "compiler/opt/simplify/simplifier.h"

static Expr *fold_integers(Builder b, CorePrimitive primitive, int64_t x, int64_t y) {
    int64_t product = 0;
    switch (primitive) {
    case PRIM_ADD:
    case PRIM_INT_ADD:
        return core_integer(b, x + y);
    case PRIM_SUBTRACT:
        return core_integer(b, x - y);
    case PRIM_MULTIPLY:
        return __builtin_mul_overflow(x, y, &product) ? NULL : core_integer(b, product);
    case PRIM_DIV:
        return x >= 0 && y > 0 ? core_integer(b, x / y) : NULL;
    case PRIM_MOD:
        return x >= 0 && y > 0 ? core_integer(b, x % y) : NULL;
    case PRIM_EQUAL:
    case PRIM_INT_EQUAL:
        return core_bool(b, x == y);
    case PRIM_LESS:
    case PRIM_INT_LESS:
        return core_bool(b, x < y);
    case PRIM_LESS_EQUAL:
    case PRIM_INT_LESS_EQUAL:
        return core_bool(b, x <= y);
    default:
        return NULL;
    }
}

static Expr *fold_unary(Builder b, CorePrimitive primitive, const Expr *value) {
    bool is_small = value->kind == CORE_INTEGER;
    bool is_float = value->kind == CORE_FLOAT;
    switch (primitive) {
    case PRIM_NEGATE:
        return is_small   ? core_integer(b, -value->integer)
               : is_float ? core_float(b, -value->real)
                          : NULL;
    case PRIM_IS_INTEGER:
        return is_small || is_float ? core_bool(b, is_small) : NULL;
    case PRIM_IS_IMMEDIATE:
        return core_bool(b, is_small || (value->kind == CORE_CONSTRUCT && core_is_atom(value)));
    default:
        return NULL;
    }
}

Expr *simplify_fold(Builder b, Expr *primitive) {
    Exprs operands = primitive->call.operands;
    if (core_is_primitive(primitive, PRIM_IS_EVALUATED) && known_is_ready(operands.items[0])) {
        return core_bool(b, true);
    }
    const Expr *first = operands.count > 0 ? known_value(operands.items[0]) : NULL;
    if (first == NULL || operands.count > 2) {
        return NULL;
    }
    if (operands.count == 1) {
        return fold_unary(b, primitive->call.primitive, first);
    }
    const Expr *second = known_value(operands.items[1]);
    if (second == NULL || first->kind != CORE_INTEGER || second->kind != CORE_INTEGER) {
        return NULL;
    }
    return fold_integers(b, primitive->call.primitive, first->integer, second->integer);
}
