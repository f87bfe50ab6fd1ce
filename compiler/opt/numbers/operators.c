#include "compiler/opt/numbers/operators.h"

#include "compiler/core/walk.h"
#include "compiler/opt/numbers/kinds.h"

typedef struct Forms {
    CorePrimitive generic;
    CorePrimitive on_floats;
    CorePrimitive on_integers; /* the generic one, if there is none */
} Forms;

static const Forms forms[] = {
    {PRIM_ADD, PRIM_FLOAT_ADD, PRIM_INT_ADD},
    {PRIM_SUBTRACT, PRIM_FLOAT_SUBTRACT, PRIM_INT_SUBTRACT},
    {PRIM_MULTIPLY, PRIM_FLOAT_MULTIPLY, PRIM_INT_MULTIPLY},
    {PRIM_NEGATE, PRIM_FLOAT_NEGATE, PRIM_INT_NEGATE},
    {PRIM_EQUAL, PRIM_FLOAT_EQUAL, PRIM_INT_EQUAL},
    {PRIM_LESS, PRIM_FLOAT_LESS, PRIM_INT_LESS},
    {PRIM_LESS_EQUAL, PRIM_FLOAT_LESS_EQUAL, PRIM_INT_LESS_EQUAL},
    {PRIM_DIVIDE, PRIM_FLOAT_DIVIDE, PRIM_DIVIDE},
    {PRIM_ENTIER, PRIM_FLOAT_ENTIER, PRIM_ENTIER},
    {PRIM_SQRT, PRIM_FLOAT_SQRT, PRIM_SQRT},
    {PRIM_SIN, PRIM_FLOAT_SIN, PRIM_SIN},
    {PRIM_COS, PRIM_FLOAT_COS, PRIM_COS},
    {PRIM_ARCTAN, PRIM_FLOAT_ARCTAN, PRIM_ARCTAN},
    {PRIM_EXP, PRIM_FLOAT_EXP, PRIM_EXP},
    {PRIM_LOG, PRIM_FLOAT_LOG, PRIM_LOG},
};

static Expr *convert(Builder b, CorePrimitive conversion, Expr *expr) {
    return core_primitive(b, conversion, CORE_EXPRS(b, expr));
}

bool operators_is_raw(const Expr *expr) {
    return expr->kind == CORE_PRIMITIVE ? core_primitive_info(expr->call.primitive)->result == 'f'
                                        : expr->kind == CORE_VAR && expr->var->raw_float;
}

Expr *operators_as_raw(Builder b, Expr *expr) {
    if (expr->kind == CORE_INTEGER) {
        return core_float(b, (double)expr->integer);
    }
    return operators_is_raw(expr) || expr->kind == CORE_FLOAT ? expr
                                                              : convert(b, PRIM_UNBOX_FLOAT, expr);
}

Expr *operators_as_value(Builder b, Expr *expr) {
    return operators_is_raw(expr) ? convert(b, PRIM_BOX_FLOAT, expr) : expr;
}

static Expr *on_floats(Builder b, Expr *primitive, CorePrimitive form) {
    primitive->call.primitive = form;
    VECTOR_EACH (operand, primitive->call.operands) {
        bool converts = kinds_of_atom(*operand) != KIND_FLOAT && (*operand)->kind != CORE_INTEGER;
        *operand = converts ? convert(b, PRIM_TO_FLOAT, *operand) : operators_as_raw(b, *operand);
    }
    return primitive;
}

Expr *operators_specialise(Builder b, Expr *primitive) {
    CorePrimitive generic = primitive->call.primitive;
    bool has_float = generic == PRIM_DIVIDE;
    Kind all = KIND_NONE;
    VECTOR_EACH (operand, primitive->call.operands) {
        has_float |= kinds_of_atom(*operand) == KIND_FLOAT;
        all |= kinds_of_atom(*operand);
    }
    if (generic == PRIM_BOX_FLOAT) {
        return primitive->call.operands.items[0];
    }
    if (generic == PRIM_IS_MODERATE && operators_is_raw(primitive->call.operands.items[0])) {
        primitive->call.primitive = PRIM_FLOAT_IS_MODERATE;
        return primitive;
    }
    if (generic == PRIM_IS_INTEGER && (all == KIND_FLOAT || all == KIND_OTHER)) {
        return core_bool(b, all == KIND_OTHER);
    }
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        if (forms[i].generic == generic && has_float) {
            return on_floats(b, primitive, forms[i].on_floats);
        }
        if (forms[i].generic == generic && (all & ~KIND_STRAY) == KIND_OTHER) {
            bool may_meet_float = generic == PRIM_EQUAL && all != KIND_OTHER;
            primitive->call.primitive = may_meet_float ? PRIM_SMALL_EQUAL : forms[i].on_integers;
            return primitive;
        }
    }
    return NULL;
}
