/* The simplifier's walk, and its rules for applications, constructors and primitives. */
#include "compiler/opt/simplify/simplify.h"

#include "compiler/opt/graph.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/simplify/simplifier.h"

enum {
    MAX_ROUNDS = 5,
    BASE_FUEL = 3000,
    FUEL_PER_NODE = 6,
};

/* Input that evaluates the strict operands that are not ready and then does `call`, or NULL if
 * there are none. */
static Expr *evaluate_operands(Simplifier *s, Expr *call, const Vars *params) {
    Expr *result = call;
    for (uint32_t i = call->call.operands.count; i-- > 0;) {
        Expr **operand = &call->call.operands.items[i];
        if (core_operand_is_strict(call, i, params) && !known_is_ready(*operand)) {
            Builder b = core_at(s->program, call->origin);
            Var *value = core_new_var(s->program, "v");
            result = core_case(b, *operand, value, result);
            *operand = core_var(b, value);
        }
    }
    return result != call ? result : NULL;
}

static void simplify_operands(Simplifier *s, Prefix *prefix, Expr *call) {
    VECTOR_EACH (operand, call->call.operands) {
        *operand = simplify_lazily(s, prefix, *operand);
    }
}

static Expr *rebuild_application(Simplifier *s, Expr *function, const Context *context) {
    Expr *apply = context_take(s, context);
    apply->call.function = function;
    Expr *evaluation = evaluate_operands(s, apply, NULL);
    if (evaluation != NULL) {
        return simplify_expr(s, evaluation, context->rest);
    }
    Prefix prefix = {0};
    simplify_operands(s, &prefix, apply);
    return prefix_finish(&prefix, simplify_rebuild(s, apply, context->rest));
}

Expr *simplify_rebuild(Simplifier *s, Expr *output, const Context *context) {
    if (context == NULL || core_always_fails(output)) {
        return output;
    }
    return context_applies(context) ? rebuild_application(s, output, context)
                                    : simplify_select(s, output, context);
}

static Expr *simplify_atom(Simplifier *s, Expr *atom, const Context *context) {
    Known *known = atom->kind == CORE_VAR ? atom->var->note : NULL;
    if (known != NULL && known->pending != NULL) {
        return simplify_expr(s, known->pending, context);
    }
    *atom = *known_atom(atom);
    Expr *unfolding = simplify_unfold(s, atom, context);
    if (unfolding != NULL) {
        s->progress = true;
        return simplify_expr(s, unfolding, context);
    }
    return simplify_rebuild(s, atom, context);
}

static Expr *simplify_apply(Simplifier *s, Expr *apply, const Context *context) {
    if (context != NULL && context_applies(context)) {
        const Expr *outer = context_take(s, context);
        VECTOR_EACH (operand, outer->call.operands) {
            VECTOR_PUSH(s->program->arena, &apply->call.operands, *operand);
        }
        context = context->rest;
    }
    return simplify_expr(s, apply->call.function, &(Context){apply, false, context});
}

static Expr *reduce(Simplifier *s, Expr *lambda, const Context *context) {
    Expr *apply = context_take(s, context);
    Builder b = core_at(s->program, apply->origin);
    Vars params = lambda->lambda.params;
    Exprs operands = apply->call.operands;
    uint32_t count = params.count < operands.count ? params.count : operands.count;
    for (uint32_t i = 0; count < params.count && i < count; i++) {
        /* Their uses are now inside the lambda that remains. */
        params.items[i]->occurrence = OCCURS_MANY;
        params.items[i]->evaluated = false;
    }
    Expr *body = core_lambda(b, core_vars(b, params.items + count, params.count - count),
                             lambda->lambda.body);
    body = core_apply(b, body, core_exprs(b, operands.items + count, operands.count - count));
    params.count = count;
    s->progress = true;
    return simplify_expr(s, simplify_beta(b, params, operands, body), context->rest);
}

static Expr *simplify_lambda(Simplifier *s, Expr *lambda, const Context *context) {
    if (context_applies(context)) {
        return reduce(s, lambda, context);
    }
    Expr *body = simplify_expr(s, lambda->lambda.body, NULL);
    lambda->lambda.body = body;
    if (body->kind == CORE_LAMBDA) {
        VECTOR_EACH (param, body->lambda.params) {
            VECTOR_PUSH(s->program->arena, &lambda->lambda.params, *param);
        }
        lambda->lambda.body = body->lambda.body;
    }
    return simplify_rebuild(s, lambda, context);
}

static bool has_same_fields(Expr *value, const Expr *construct) {
    if (value == NULL || !core_constructs(value, construct->call.constructor)) {
        return false;
    }
    for (uint32_t i = 0; i < construct->call.operands.count; i++) {
        if (!core_equal(known_atom(*core_child(value, i)), construct->call.operands.items[i])) {
            return false;
        }
    }
    return true;
}

/* The variable that holds this very constructor and fields, or else the constructor. */
static Expr *reuse(Simplifier *s, Expr *construct) {
    VECTOR_EACH (operand, construct->call.operands) {
        Var *whole = (*operand)->kind == CORE_VAR ? known_of(s, (*operand)->var)->whole : NULL;
        if (whole != NULL && has_same_fields(known_of(s, whole)->value, construct)) {
            return core_var(core_at(s->program, construct->origin), whole);
        }
    }
    return construct;
}

static Expr *simplify_construct(Simplifier *s, Expr *construct, const Context *context) {
    Expr *evaluation = evaluate_operands(s, construct, NULL);
    if (evaluation != NULL) {
        return simplify_expr(s, evaluation, context);
    }
    Expr *chosen = context != NULL ? simplify_known_constructor(s, construct, context) : NULL;
    if (chosen != NULL) {
        return simplify_expr(s, chosen, context->rest);
    }
    Prefix prefix = {0};
    simplify_operands(s, &prefix, construct);
    return prefix_finish(&prefix, simplify_rebuild(s, reuse(s, construct), context));
}

static Expr *simplify_primitive(Simplifier *s, Expr *primitive, const Context *context) {
    Expr *replacement = evaluate_operands(s, primitive, NULL);
    if (replacement == NULL) {
        replacement = simplify_fold(core_at(s->program, primitive->origin), primitive);
    }
    if (replacement != NULL) {
        return simplify_expr(s, replacement, context);
    }
    Prefix prefix = {0};
    simplify_operands(s, &prefix, primitive);
    return prefix_finish(&prefix, simplify_rebuild(s, primitive, context));
}

/* The label's target has taken the context in already. */
static Expr *simplify_jump(Simplifier *s, Expr *jump, const Context *context) {
    Expr *replacement = simplify_unfold_jump(s, jump, &context);
    if (replacement != NULL) {
        return simplify_expr(s, replacement, context);
    }
    replacement = evaluate_operands(s, jump, &known_of(s, jump->call.label)->join->join.params);
    if (replacement != NULL) {
        return simplify_expr(s, replacement, NULL);
    }
    Prefix prefix = {0};
    simplify_operands(s, &prefix, jump);
    return prefix_finish(&prefix, jump);
}

Expr *simplify_expr(Simplifier *s, Expr *expr, const Context *context) {
    if (core_is_atom(expr)) {
        return simplify_atom(s, expr, context);
    }
    switch (expr->kind) {
    case CORE_CONSTRUCT:
        return simplify_construct(s, expr, context);
    case CORE_PRIMITIVE:
        return simplify_primitive(s, expr, context);
    case CORE_APPLY:
        return simplify_apply(s, expr, context);
    case CORE_LAMBDA:
        return simplify_lambda(s, expr, context);
    case CORE_LET:
        return simplify_let(s, expr, context);
    case CORE_LETREC:
        return simplify_letrec(s, expr, context);
    case CORE_CASE:
        return simplify_case(s, expr, context);
    case CORE_JOIN:
        return simplify_join(s, expr, context);
    case CORE_JUMP:
        return simplify_jump(s, expr, context);
    default:
        expr->let.value = simplify_expr(s, expr->let.value, NULL);
        expr->let.body = simplify_expr(s, expr->let.body, context);
        return expr;
    }
}

void simplify_global(Program *program, Global *global) {
    if (global->form == GLOBAL_DATA) {
        return;
    }
    uint32_t fuel = BASE_FUEL + FUEL_PER_NODE * global->facts.size;
    Simplifier s = {program, arena_create(), global, fuel, true};
    for (int round = 0; s.progress && round < MAX_ROUNDS; round++) {
        s.progress = false;
        occurrence_analyse(program, &global->body);
        /* A function keeps its parameters, which its recursive calls look at. */
        Expr **code = core_arity(global) > 0 ? &global->body->lambda.body : &global->body;
        *code = simplify_expr(&s, *code, NULL);
    }
    occurrence_analyse(program, &global->body);
    arena_destroy(s.scratch);
}

static bool needs_tidying(const Global *global) {
    VECTOR_EACH (mention, global->facts.mentions) {
        if ((*mention)->facts.untidy) {
            return true;
        }
    }
    return global->facts.untidy;
}

void pass_simplify(Optimiser *optimiser) {
    Program *program = optimiser->program;
    bool has_worked = false;
    VECTOR_EACH (global, program->globals) {
        if (needs_tidying(*global)) {
            simplify_global(program, *global);
            graph_read(program, *global);
            has_worked = true;
        }
    }
    VECTOR_EACH (global, program->globals) {
        (*global)->facts.untidy = false;
    }
    if (has_worked) {
        graph_refresh(program);
    }
}
