/* When to inline. */
#include "compiler/opt/graph.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/simplify/simplifier.h"

/* The largest function that is inlined, in nodes. */
enum {
    SIZE_ALWAYS = 20,
    SIZE_PROMISING = 90, /* it has no loop, or something about the call lets it shrink */
    SIZE_ONLY_CALL = 400,
};

static bool is_promising_operand(Expr *operand) {
    const Known *known = operand->kind == CORE_VAR ? operand->var->note : NULL;
    if (known != NULL && known->pending != NULL) {
        return is_promising_operand(known->pending);
    }
    const Expr *value = known_value(operand);
    return value != NULL && (value->kind == CORE_LAMBDA || core_is_partial(value));
}

static bool is_promising(const Expr *lambda, const Context *context) {
    Exprs operands = context->waiting->call.operands;
    VECTOR_EACH (operand, operands) {
        if (is_promising_operand(*operand)) {
            return true;
        }
    }
    return operands.count > lambda->lambda.params.count;
}

static bool is_library(const Origin *origin) {
    return origin == NULL || origin->source == NULL || origin->source->library;
}

/* A failure in inlined library code is reported at the call. */
static void adopt(Expr *expr, const Origin *origin) {
    if (is_library(expr->origin)) {
        expr->origin = origin;
    }
    CORE_EACH_CHILD (child, expr) {
        adopt(*child, origin);
    }
}

static Expr *unfold_lambda(Simplifier *s, Expr *lambda, uint32_t limit, const Context *context) {
    const Expr *apply = context->waiting;
    if (apply->call.operands.count < lambda->lambda.params.count) {
        return NULL;
    }
    if (limit < SIZE_PROMISING && is_promising(lambda, context)) {
        limit = SIZE_PROMISING;
    }
    uint32_t size = core_size(lambda, limit);
    if (size > limit || size > s->fuel) {
        return NULL;
    }
    s->fuel -= size;
    Expr *copy = core_clone(s->program, lambda);
    occurrence_analyse(s->program, &copy);
    if (!is_library(apply->origin)) {
        adopt(copy, apply->origin);
    }
    return copy;
}

static bool may_fuse(const Program *program, Expr *body) {
    while (body->kind == CORE_LET) {
        body = body->let.body;
    }
    return graph_called_role(program, body) != ROLE_COUNT;
}

/* Once the loop has been lifted out, the function can be inlined without copying that. */
static bool defines_loop(const Expr *body) {
    while (body->kind == CORE_LET) {
        body = body->let.body;
    }
    return body->kind == CORE_LETREC && body->letrec.bindings.items[0].value->kind == CORE_LAMBDA;
}

static bool prepares_failure(const Context *context) {
    return context_selects(context) && context->waiting->match.alternatives.count == 0 &&
           core_is_failure(context->waiting->match.otherwise);
}

static Expr *unfold_global(Simplifier *s, const Global *global, const Context *context) {
    if (global->facts.loop_breaker || global == s->owner) {
        return NULL;
    }
    if (core_is_atom(global->body) && global->body->kind != CORE_STRING) {
        return core_clone(s->program, global->body);
    }
    if (core_arity(global) == 0 || !context_applies(context) || prepares_failure(context->rest) ||
        graph_role(s->program, global) != ROLE_COUNT) {
        return NULL;
    }
    uint32_t limit = global->facts.uses == 1 ? SIZE_ONLY_CALL
                     : global->facts.costly && !may_fuse(s->program, global->body->lambda.body)
                         ? SIZE_ALWAYS
                         : SIZE_PROMISING;
    if (global->facts.uses > 1 && defines_loop(global->body->lambda.body) &&
        !is_promising(global->body, context)) {
        return NULL;
    }
    if (global->facts.size > limit && global->facts.size > SIZE_PROMISING) {
        return NULL;
    }
    return unfold_lambda(s, global->body, limit, context);
}

/* Recursion that the call graph does not show: inlining it would go on until the fuel ran out. */
static bool is_applied_to_itself(Expr *atom, const Context *context) {
    if (!context_applies(context)) {
        return false;
    }
    VECTOR_EACH (operand, context->waiting->call.operands) {
        if (core_is_atom(*operand) && core_equal(known_atom(*operand), atom)) {
            return true;
        }
    }
    return false;
}

Expr *simplify_unfold(Simplifier *s, Expr *atom, const Context *context) {
    if (is_applied_to_itself(atom, context)) {
        return NULL;
    }
    if (atom->kind == CORE_GLOBAL) {
        return unfold_global(s, atom->global, context);
    }
    Expr *value = atom->kind == CORE_VAR ? known_value(atom) : NULL;
    if (value == NULL || !context_applies(context)) {
        return NULL;
    }
    if (value->kind == CORE_LAMBDA) {
        return unfold_lambda(s, value, SIZE_ALWAYS, context);
    }
    return core_is_partial(value) ? core_clone(s->program, value) : NULL;
}
