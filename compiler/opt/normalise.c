/* Names every operand: a lazy one by a let, a strict one by a case. Afterwards the right of a let
 * is a constructor or a closure applied to atoms, or else an expression to suspend.
 *
 * Bindings are appended at a hole, the place where the expression being normalised will go. A
 * variable's note is the atom that replaces it, if any, and a label's is its parameters.
 */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

typedef struct Hole {
    Program *program;
    Expr **slot;
    Bindings *group; /* if not NULL, lets join this letrec instead */
} Hole;

static Expr *normalise(Program *program, Expr *expr);
static Expr *name_lazily(Hole *hole, Var *var, Expr *expr);

static Expr *substituted(Program *program, Expr *expr) {
    return expr->kind == CORE_VAR && expr->var->note != NULL ? core_clone(program, expr->var->note)
                                                             : expr;
}

static Expr *name_strictly(Hole *hole, Expr *expr) {
    expr = substituted(hole->program, expr);
    if (core_is_value(expr)) {
        return name_lazily(hole, NULL, expr);
    }
    Builder b = core_at(hole->program, expr->origin);
    Expr *match = core_case(b, normalise(hole->program, expr), NULL, NULL);
    match->match.binder->raw_float =
        expr->kind == CORE_PRIMITIVE && core_primitive_info(expr->call.primitive)->result == 'f';
    *hole->slot = match;
    hole->slot = &match->match.otherwise;
    return core_var(b, match->match.binder);
}

static void name_operands(Hole *hole, Expr *expr) {
    const Vars *params = expr->kind == CORE_JUMP ? expr->call.label->note : NULL;
    Exprs operands = expr->call.operands;
    for (uint32_t i = 0; i < operands.count; i++) {
        if (core_operand_is_strict(expr, i, params)) {
            operands.items[i] = name_strictly(hole, operands.items[i]);
        }
    }
    for (uint32_t i = 0; i < operands.count; i++) {
        operands.items[i] = name_lazily(hole, NULL, operands.items[i]);
    }
    if (expr->kind == CORE_APPLY && core_is_partial(expr)) {
        expr->kind = CORE_CLOSURE;
        expr->call.code = expr->call.function->global;
    }
}

/* The right of a binding for `expr`. */
static Expr *allocation(Hole *hole, Var *var, Expr *expr) {
    var->evaluated = !core_is_atom(expr) && core_is_value(expr);
    if (!var->evaluated) {
        return normalise(hole->program, expr);
    }
    name_operands(hole, expr);
    return expr;
}

/* The float was a value before it was made raw, and a primitive may rely on its staying one. */
static bool is_boxing(const Expr *expr) {
    return core_is_primitive(expr, PRIM_BOX_FLOAT) && core_is_value(expr->call.operands.items[0]);
}

/* An atom for `expr`, using `var` for the binding if one is needed and it is not NULL. */
static Expr *name_lazily(Hole *hole, Var *var, Expr *expr) {
    if (core_is_atom(expr)) {
        return substituted(hole->program, expr);
    }
    if (is_boxing(expr) && hole->group == NULL) {
        return name_strictly(hole, expr);
    }
    Builder b = core_at(hole->program, expr->origin);
    var = var != NULL ? var : core_new_var(hole->program, "node");
    Expr *value = allocation(hole, var, expr);
    if (hole->group != NULL) {
        VECTOR_PUSH(hole->program->arena, hole->group, ((Binding){var, value}));
    } else {
        *hole->slot = core_let(b, var, value, NULL);
        hole->slot = &(*hole->slot)->let.body;
    }
    return core_var(b, var);
}

static void normalise_let(Hole *hole, Expr *expr) {
    Var *var = expr->let.var;
    bool alias = core_is_atom(expr->let.value);
    Expr *atom = var->evaluated && !core_is_value(expr->let.value)
                     ? name_strictly(hole, expr->let.value)
                     : name_lazily(hole, var, expr->let.value);
    var->note = alias || atom->var != var ? atom : NULL;
}

static void normalise_letrec(Hole *hole, Expr *expr) {
    Bindings group = {0};
    Hole within = {hole->program, NULL, &group};
    VECTOR_EACH (binding, expr->letrec.bindings) {
        binding->var->evaluated = false;
    }
    VECTOR_EACH (binding, expr->letrec.bindings) {
        Expr *value = allocation(&within, binding->var, binding->value);
        VECTOR_PUSH(hole->program->arena, &group, ((Binding){binding->var, value}));
    }
    expr->letrec.bindings = group;
}

/* A call with more operands than its function takes is two calls. */
static void name_function(Hole *hole, Expr *apply) {
    Expr *function = substituted(hole->program, apply->call.function);
    Exprs *operands = &apply->call.operands;
    uint32_t arity = function->kind == CORE_GLOBAL ? core_arity(function->global) : 0;
    if (arity > 0 && arity < operands->count) {
        Builder b = core_at(hole->program, apply->origin);
        function = core_apply(b, function, core_exprs(b, operands->items, arity));
        *operands = core_exprs(b, operands->items + arity, operands->count - arity);
    }
    apply->call.function = name_strictly(hole, function);
}

static void normalise_node(Hole *hole, Expr *expr) {
    switch (expr->kind) {
    case CORE_APPLY:
        name_function(hole, expr);
        name_operands(hole, expr);
        break;
    case CORE_CONSTRUCT:
    case CORE_PRIMITIVE:
    case CORE_JUMP:
        name_operands(hole, expr);
        break;
    case CORE_LETREC:
        normalise_letrec(hole, expr);
        expr->letrec.body = normalise(hole->program, expr->letrec.body);
        break;
    default:
        if (expr->kind == CORE_JOIN) {
            expr->join.label->note = &expr->join.params;
        }
        CORE_EACH_CHILD (child, expr) {
            *child = normalise(hole->program, *child);
        }
        break;
    }
}

static Expr *normalise(Program *program, Expr *expr) {
    Expr *result = NULL;
    Hole hole = {program, &result, NULL};
    for (; expr->kind == CORE_LET; expr = expr->let.body) {
        expr->let.var->note = NULL;
        normalise_let(&hole, expr);
    }
    core_clear_notes(expr);
    normalise_node(&hole, expr);
    if (expr->kind == CORE_CLOSURE) {
        expr = name_lazily(&hole, NULL, expr);
    }
    *hole.slot = substituted(program, expr);
    return result;
}

void pass_normalise(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        if ((*global)->form != GLOBAL_DATA) {
            (*global)->body = normalise(optimiser->program, (*global)->body);
            (*global)->facts.changed = true;
        }
    }
}
