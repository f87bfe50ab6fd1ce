/* The `depth` of a variable that the arithmetic binds is a bound on its logarithm. */
#include "compiler/opt/eager/cheap.h"

#include "compiler/core/walk.h"

#include <math.h>

enum {
    MAX_SIZE = 24,
    MAX_INPUTS = 6,
    MODERATE_BITS = 64,
    UNSAFE = 1000, /* bits: near the range of a float */
};

typedef struct Judge {
    Program *program;
    Vars free;
    Var *inputs[MAX_SIZE]; /* for each of `names`, the free variable that it is the value of */
    Var *names[MAX_SIZE];
    uint32_t name_count;
    Vars divisors;
    bool needs_integers;
    bool makes_floats;
} Judge;

static void add_var(Program *program, Vars *vars, Var *var) {
    if (core_vars_index(*vars, var) == vars->count) {
        VECTOR_PUSH(program->arena, vars, var);
    }
}

static bool is_conversion(const Expr *expr) {
    return core_is_primitive(expr, PRIM_TO_FLOAT) || core_is_primitive(expr, PRIM_UNBOX_FLOAT) ||
           core_is_primitive(expr, PRIM_BOX_FLOAT);
}

/* The free variable whose value this is, or NULL. */
static Var *input_of(const Judge *judge, const Expr *expr) {
    expr = is_conversion(expr) ? expr->call.operands.items[0] : expr;
    if (expr->kind != CORE_VAR) {
        return NULL;
    }
    for (uint32_t i = 0; i < judge->name_count; i++) {
        if (judge->names[i] == expr->var) {
            return judge->inputs[i];
        }
    }
    return expr->var;
}

static bool can_divide_by(Judge *judge, const Expr *divisor) {
    if (divisor->kind == CORE_INTEGER || divisor->kind == CORE_FLOAT) {
        return divisor->kind == CORE_INTEGER ? divisor->integer != 0 : fabs(divisor->real) >= 1;
    }
    Var *input = input_of(judge, divisor);
    if (input != NULL) {
        add_var(judge->program, &judge->divisors, input);
    }
    return input != NULL;
}

static uint32_t bits_of(Judge *judge, Expr *expr);

static uint32_t primitive_bits(Judge *judge, Expr *expr) {
    Exprs operands = expr->call.operands;
    uint32_t first = operands.count > 0 ? bits_of(judge, operands.items[0]) : UNSAFE;
    uint32_t second = operands.count > 1 ? bits_of(judge, operands.items[1]) : 0;
    uint32_t larger = first > second ? first : second;
    switch (expr->call.primitive) {
    case PRIM_ADD:
    case PRIM_SUBTRACT:
    case PRIM_NEGATE:
    case PRIM_INT_ADD:
    case PRIM_INT_SUBTRACT:
    case PRIM_INT_NEGATE:
    case PRIM_FLOAT_ADD:
    case PRIM_FLOAT_SUBTRACT:
    case PRIM_FLOAT_NEGATE:
        return larger + 1;
    case PRIM_MULTIPLY:
    case PRIM_INT_MULTIPLY:
    case PRIM_FLOAT_MULTIPLY:
        return first + second;
    case PRIM_DIV:
    case PRIM_MOD:
        judge->needs_integers = true;
        return can_divide_by(judge, operands.items[1]) ? larger : UNSAFE;
    case PRIM_DIVIDE:
    case PRIM_FLOAT_DIVIDE:
        judge->makes_floats = true;
        return can_divide_by(judge, operands.items[1]) ? larger : UNSAFE;
    default:
        judge->makes_floats = true;
        return is_conversion(expr) ? first : UNSAFE;
    }
}

static uint32_t bits_of(Judge *judge, Expr *expr) {
    switch (expr->kind) {
    case CORE_VAR:
        return core_vars_index(judge->free, expr->var) < judge->free.count ? MODERATE_BITS
                                                                           : expr->var->depth;
    case CORE_INTEGER:
        return MODERATE_BITS;
    case CORE_FLOAT:
        judge->makes_floats = true;
        return fabs(expr->real) < ldexp(1, MODERATE_BITS) ? MODERATE_BITS : UNSAFE;
    case CORE_PRIMITIVE:
        return primitive_bits(judge, expr);
    case CORE_CASE:
        expr->match.binder->depth = bits_of(judge, expr->match.scrutinee);
        if (expr->match.alternatives.count > 0 || expr->match.binder->depth >= UNSAFE) {
            return UNSAFE;
        }
        judge->inputs[judge->name_count] = input_of(judge, expr->match.scrutinee);
        judge->names[judge->name_count++] = expr->match.binder;
        return bits_of(judge, expr->match.otherwise);
    default:
        return UNSAFE;
    }
}

bool cheap_add(Program *program, CheapTests *tests, Expr *expr) {
    if (core_size(expr, MAX_SIZE) >= MAX_SIZE) {
        return false;
    }
    Judge judge = {.program = program, .free = core_free_vars(program, expr)};
    if (judge.free.count > MAX_INPUTS || bits_of(&judge, expr) >= UNSAFE ||
        (judge.needs_integers && judge.makes_floats)) {
        return false;
    }
    VECTOR_EACH (var, judge.free) {
        if (judge.needs_integers && (*var)->raw_float) {
            return false;
        }
    }
    VECTOR_EACH (var, judge.free) {
        add_var(program, &tests->moderate, *var);
        if (judge.needs_integers) {
            add_var(program, &tests->integers, *var);
        }
    }
    VECTOR_EACH (var, judge.divisors) {
        add_var(program, &tests->divisors, *var);
    }
    return true;
}

static void test(Builder b, Prefix *prefix, CorePrimitive primitive, Exprs operands,
                 Var *otherwise) {
    prefix_test(b, prefix, core_primitive(b, primitive, operands), true,
                core_jump(b, otherwise, (Exprs){0}));
}

/* It is evaluated already, so this takes no time. */
static Expr *value_of(Builder b, Prefix *prefix, Var *var) {
    return var->evaluated ? core_var(b, var)
                          : prefix_evaluate(b, prefix, var->name, core_var(b, var));
}

void cheap_test(Builder b, Prefix *prefix, const CheapTests *tests, Var *otherwise) {
    VECTOR_EACH (var, tests->moderate) {
        test(b, prefix, (*var)->raw_float ? PRIM_FLOAT_IS_MODERATE : PRIM_IS_MODERATE,
             core_uses(b, CORE_VARS(b, *var)), otherwise);
    }
    VECTOR_EACH (var, tests->integers) {
        Expr *number = value_of(b, prefix, *var);
        test(b, prefix, PRIM_IS_IMMEDIATE, CORE_EXPRS(b, number), otherwise);
    }
    VECTOR_EACH (var, tests->divisors) {
        bool is_raw = (*var)->raw_float;
        Expr *one = is_raw ? core_float(b, 1) : core_integer(b, 1);
        Expr *number = value_of(b, prefix, *var);
        test(b, prefix, is_raw ? PRIM_FLOAT_LESS_EQUAL : PRIM_LESS_EQUAL,
             CORE_EXPRS(b, one, number), otherwise);
    }
}
