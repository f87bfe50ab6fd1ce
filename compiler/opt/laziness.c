/* Full laziness, where it cannot leak: a costly expression moves out of the lambdas that it does
 * not depend on, but only if its value is a number, and never out of its top-level definition.
 *
 * A variable's `depth` is the number of lambdas that an expression using it has to stay in.
 */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"

typedef struct Scope {
    uint32_t depth;
    Bindings floated; /* to go around the lambda, or the letrec that binds it */
    struct Scope *outer;
} Scope;

typedef struct Floater {
    Program *program;
    Global *owner;
} Floater;

static void set_depth(Var **binder, void *context) {
    (*binder)->depth = ((const Scope *)context)->depth;
}

static void try_floating(const Floater *floater, Scope *scope, Expr **slot) {
    Program *program = floater->program;
    if (scope->outer == NULL || core_is_atom(*slot) || !graph_holds_cost(*slot) ||
        graph_is_ordered(*slot)) {
        return;
    }
    uint32_t depth = 0;
    Vars free = core_free_vars(program, *slot);
    VECTOR_EACH (var, free) {
        depth = (*var)->depth > depth ? (*var)->depth : depth;
    }
    if (depth >= scope->depth) {
        return;
    }
    while (scope->outer->depth > depth) {
        scope = scope->outer;
    }
    Var *var = core_new_var(program, "invariant");
    var->depth = depth;
    VECTOR_PUSH(program->arena, &scope->floated, ((Binding){var, *slot}));
    *slot = core_var(core_at(program, (*slot)->origin), var);
    floater->owner->facts.changed = true;
}

static void float_within(const Floater *floater, Scope *scope, Expr **slot);

static void float_from_parts(const Floater *floater, Scope *scope, Expr *expr) {
    core_each_binder(expr, set_depth, scope);
    CORE_EACH_CHILD (child, expr) {
        if (expr->kind == CORE_PRIMITIVE &&
            core_primitive_info(expr->call.primitive)->operands[child_index] == 'n') {
            try_floating(floater, scope, child);
        }
        float_within(floater, scope, child);
    }
}

static void float_within(const Floater *floater, Scope *scope, Expr **slot) {
    Expr *expr = *slot;
    Scope inner = {.depth = scope->depth + 1, .outer = scope};
    if (expr->kind == CORE_LAMBDA) {
        float_from_parts(floater, &inner, expr);
    } else if (expr->kind == CORE_LETREC) {
        core_each_binder(expr, set_depth, &inner);
        VECTOR_EACH (binding, expr->letrec.bindings) {
            float_from_parts(floater, &inner, binding->value);
        }
        float_within(floater, scope, &expr->letrec.body);
    } else {
        float_from_parts(floater, scope, expr);
    }
    VECTOR_EACH (binding, inner.floated) {
        *slot =
            core_let(core_at(floater->program, expr->origin), binding->var, binding->value, *slot);
    }
}

void pass_laziness(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        float_from_parts(&(Floater){optimiser->program, *global}, &(Scope){0}, (*global)->body);
    }
}
