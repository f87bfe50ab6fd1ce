/* Cheap eagerness: a suspension that costs less to evaluate than to build is evaluated, where that
 * cannot fail. For arithmetic this is decided at run time. It runs on normalised Core.
 *
 * A variable's note is not NULL if it names a thunk that this function is sure to build.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/eager/cheap.h"
#include "compiler/opt/passes.h"

static Expr *jump_with(Builder b, Var *label, Expr *atom) {
    return core_jump(b, label, CORE_EXPRS(b, atom));
}

/* Jumps to the label with the result, or else with a thunk for it. NULL if it is not cheap. */
static Expr *try_arithmetic(Builder b, Var *label, Expr *value) {
    CheapTests tests = {0};
    if (core_is_atom(value) || !cheap_add(b.program, &tests, value)) {
        return NULL;
    }
    VECTOR_EACH (input, tests.moderate) {
        if ((*input)->note != NULL) {
            return NULL;
        }
    }
    Prefix lazily = {0};
    Expr *thunk = prefix_let(b, &lazily, "node", core_clone(b.program, value));
    Var *otherwise = core_new_var(b.program, "suspend");
    Prefix eagerly = {0};
    cheap_test(b, &eagerly, &tests, otherwise);
    Expr *result = prefix_evaluate(b, &eagerly, "v", value);
    Expr *body = prefix_finish(&eagerly, jump_with(b, label, result));
    if (tests.moderate.count == 0) {
        return body;
    }
    return core_join(b, otherwise, (Vars){0}, prefix_finish(&lazily, jump_with(b, label, thunk)),
                     body);
}

/* Returns where the let's body now is. */
static Expr **hasten(Program *program, Expr **slot) {
    Expr *let = *slot;
    Builder b = core_at(program, let->origin);
    Expr *value = let->let.value;
    Var *label = core_new_var(program, "eager");
    Expr *first = value;
    if (core_is_selection(value) && value->match.scrutinee->var->evaluated) {
        Expr **field = &value->match.alternatives.items[0].body;
        *field = jump_with(b, label, *field);
    } else {
        first = try_arithmetic(b, label, value);
    }
    if (first == NULL) {
        let->let.var->note = let;
        return &let->let.body;
    }
    *slot = core_join(b, label, CORE_VARS(b, let->let.var), let->let.body, first);
    return &(*slot)->join.target;
}

static void hasten_within(Program *program, Expr **slot) {
    Expr *expr = *slot;
    core_clear_notes(expr);
    if (expr->kind == CORE_LET && !expr->let.var->evaluated) {
        hasten_within(program, &expr->let.value);
        hasten_within(program, hasten(program, slot));
        return;
    }
    CORE_EACH_CHILD (child, expr) {
        /* In a fallback, the tests would fail again. */
        if (expr->kind != CORE_JOIN || !expr->join.is_fallback || child != &expr->join.target) {
            hasten_within(program, child);
        }
    }
}

void pass_eager(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        if ((*global)->form == GLOBAL_ANY) {
            hasten_within(optimiser->program, &(*global)->body);
            (*global)->facts.changed = true;
        }
    }
}
