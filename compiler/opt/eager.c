/* Cheap eagerness: a suspension that costs less to evaluate than to build is evaluated, where that
 * cannot fail. For arithmetic this is decided at run time, by whether the operands are small
 * integers already. It runs on normalised Core. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

enum {
    MAX_SIZE = 16,
    MAX_TESTS = 3,
};

/* Whether it cannot fail on integers, and its cost follows from their size. */
static bool is_safe_step(const Expr *expr) {
    if (expr->kind != CORE_PRIMITIVE) {
        return expr->kind == CORE_VAR && !expr->var->raw_float;
    }
    Exprs operands = expr->call.operands;
    VECTOR_EACH (operand, operands) {
        if ((*operand)->kind != CORE_INTEGER && !is_safe_step(*operand)) {
            return false;
        }
    }
    switch (expr->call.primitive) {
    case PRIM_ADD:
    case PRIM_SUBTRACT:
    case PRIM_MULTIPLY:
    case PRIM_NEGATE:
    case PRIM_INT_ADD:
    case PRIM_INT_SUBTRACT:
    case PRIM_INT_MULTIPLY:
    case PRIM_INT_NEGATE:
        return true;
    case PRIM_DIV:
    case PRIM_MOD:
        return operands.items[1]->kind == CORE_INTEGER && operands.items[1]->integer != 0;
    default:
        return false;
    }
}

static bool is_safe_arithmetic(const Expr *expr) {
    while (expr->kind == CORE_CASE && expr->match.alternatives.count == 0 &&
           is_safe_step(expr->match.scrutinee)) {
        expr = expr->match.otherwise;
    }
    return expr->kind == CORE_PRIMITIVE && is_safe_step(expr);
}

static Expr *jump_with(Builder b, Var *label, Expr *atom) {
    return core_jump(b, label, CORE_EXPRS(b, atom));
}

/* Jumps to the label with the result, or else with a thunk for it. */
static Expr *try_arithmetic(Builder b, Var *label, Expr *value, Vars inputs) {
    Prefix lazily = {0};
    Expr *thunk = prefix_let(b, &lazily, "node", core_clone(b.program, value));
    Var *otherwise = core_new_var(b.program, "suspend");
    Prefix eagerly = {0};
    VECTOR_EACH (input, inputs) {
        Expr *test = core_primitive(b, PRIM_IS_IMMEDIATE, core_uses(b, CORE_VARS(b, *input)));
        prefix_test(b, &eagerly, test, true, core_jump(b, otherwise, (Exprs){0}));
    }
    Expr *result = prefix_evaluate(b, &eagerly, "v", value);
    return core_join(b, otherwise, (Vars){0}, prefix_finish(&lazily, jump_with(b, label, thunk)),
                     prefix_finish(&eagerly, jump_with(b, label, result)));
}

/* A variable's note is not NULL if it names a thunk that this function has just built. */
static bool has_new_thunk(Vars vars) {
    VECTOR_EACH (var, vars) {
        if ((*var)->note != NULL) {
            return true;
        }
    }
    return false;
}

static Expr *hasten(Program *program, Expr *let) {
    Builder b = core_at(program, let->origin);
    Expr *value = let->let.value;
    if (core_is_primitive(value, PRIM_BOX_FLOAT)) {
        return core_case(b, value, let->let.var, let->let.body);
    }
    Expr *first = NULL;
    Var *label = core_new_var(program, "eager");
    if (core_is_selection(value) && value->match.scrutinee->var->evaluated) {
        Expr **field = &value->match.alternatives.items[0].body;
        *field = jump_with(b, label, *field);
        first = value;
    } else if (is_safe_arithmetic(value) && core_size(value, MAX_SIZE) <= MAX_SIZE) {
        Vars inputs = core_free_vars(program, value);
        first = inputs.count <= MAX_TESTS && !has_new_thunk(inputs)
                    ? try_arithmetic(b, label, value, inputs)
                    : NULL;
    }
    return first != NULL ? core_join(b, label, CORE_VARS(b, let->let.var), let->let.body, first)
                         : let;
}

static void hasten_within(Program *program, Expr **slot) {
    Expr *expr = *slot;
    core_clear_notes(expr);
    if (expr->kind == CORE_LET && !is_safe_arithmetic(expr->let.value) &&
        !(core_is_selection(expr->let.value) && expr->let.value->match.scrutinee->var->evaluated)) {
        expr->let.var->note = expr;
    }
    CORE_EACH_CHILD (child, expr) {
        hasten_within(program, child);
    }
    if (expr->kind == CORE_LET && !expr->let.var->evaluated) {
        *slot = hasten(program, expr);
    }
}

void pass_eager(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        if ((*global)->form == GLOBAL_ANY) {
            hasten_within(optimiser->program, &(*global)->body);
        }
    }
}
