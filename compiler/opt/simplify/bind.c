/* The simplifier's rules for bindings. */
#include "compiler/opt/simplify/simplifier.h"

enum {
    MAX_FLOATED = 6 /* lets that leave a suspension, so that it becomes a value */
};

Expr *simplify_beta(Builder b, Vars params, Exprs operands, Expr *body) {
    for (uint32_t i = params.count; i-- > 0;) {
        body = core_let(b, params.items[i], operands.items[i], body);
    }
    return body;
}

static Expr *float_lets(Prefix *prefix, Expr *output) {
    Expr *last = NULL;
    Expr *value = output;
    for (int i = 0; i < MAX_FLOATED && value->kind == CORE_LET; i++) {
        last = value;
        value = value->let.body;
    }
    if (last == NULL || !core_is_value(value)) {
        return output;
    }
    prefix_extend(prefix, output, &last->let.body);
    return value;
}

Expr *simplify_lazily(Simplifier *s, Prefix *prefix, Expr *operand) {
    return float_lets(prefix, simplify_expr(s, operand, NULL));
}

Expr *simplify_name(Simplifier *s, Prefix *prefix, Expr *output) {
    if (core_is_atom(output)) {
        return output;
    }
    Var *var = core_new_var(s->program, "node");
    simplify_bind(s, prefix, var, output);
    return core_var(core_at(s->program, output->origin), var);
}

void simplify_bind(Simplifier *s, Prefix *prefix, Var *var, Expr *output) {
    if (core_is_atom(output)) {
        known_of(s, var)->alias = output;
        return;
    }
    var->evaluated = core_is_value(output);
    if (var->evaluated && output->kind != CORE_LAMBDA) {
        VECTOR_EACH (operand, output->call.operands) {
            *operand = simplify_name(s, prefix, *operand);
        }
    }
    known_of(s, var)->value = var->evaluated ? output : NULL;
    Expr *let = core_let(core_at(s->program, output->origin), var, output, NULL);
    prefix_extend(prefix, let, &let->let.body);
}

/* A selection from something that is used elsewhere too stays a thunk of its own, so that the
 * collector can reduce it and free the rest. */
static bool is_shared_selection(Simplifier *s, Expr *value) {
    return core_is_selection(value) && known_of(s, value->match.scrutinee->var)->pending == NULL;
}

static bool can_move(const Var *var, const Expr *value) {
    return var->occurrence == OCCURS_ONCE ||
           (var->occurrence == OCCURS_ONCE_IN_LAMBDA && value->kind == CORE_LAMBDA);
}

Expr *simplify_let(Simplifier *s, Expr *let, const Context *context) {
    Var *var = let->let.var;
    Expr *value = let->let.value;
    /* An input variable's mark says nothing of the value that may be about to replace it. */
    bool is_value = value->kind == CORE_VAR ? known_is_ready(value) : core_is_value(value);
    if (var->evaluated && !is_value) {
        Builder b = core_at(s->program, let->origin);
        return simplify_expr(s, core_case(b, value, var, let->let.body), context);
    }
    if (var->occurrence == OCCURS_NEVER) {
        return simplify_expr(s, let->let.body, context);
    }
    bool selects = is_shared_selection(s, value);
    if (selects && known_is_ready(value->match.scrutinee)) {
        Alternative *only = &value->match.alternatives.items[0];
        let->let.value = only->body;
        only->body = let;
        s->progress = true;
        return simplify_expr(s, value, context);
    }
    if (!selects && can_move(var, value) && !known_is_ready(value)) {
        known_of(s, var)->pending = value;
        return simplify_expr(s, let->let.body, context);
    }
    Prefix prefix = {0};
    simplify_bind(s, &prefix, var, simplify_lazily(s, &prefix, value));
    return prefix_finish(&prefix, simplify_expr(s, let->let.body, context));
}

Expr *simplify_letrec(Simplifier *s, Expr *letrec, const Context *context) {
    VECTOR_EACH (binding, letrec->letrec.bindings) {
        binding->value = simplify_expr(s, binding->value, NULL);
    }
    letrec->letrec.body = simplify_expr(s, letrec->letrec.body, context);
    return letrec;
}
