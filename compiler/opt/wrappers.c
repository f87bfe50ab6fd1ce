/* An unknown call passes its arguments unevaluated. So where a function that takes some by value is
 * used as a value, a wrapper stands in for it. The wrapper's call evaluates them. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

static bool takes_values(const Global *function) {
    VECTOR_EACH (param, function->body->lambda.params) {
        if ((*param)->evaluated) {
            return true;
        }
    }
    return false;
}

static Global *wrapper_of(Program *program, Global *function) {
    if (function->note == NULL) {
        Builder b = core_at(program, function->origin);
        Vars params = core_vars_like(program, function->body->lambda.params);
        VECTOR_EACH (param, params) {
            (*param)->evaluated = false;
        }
        Global *wrapper = core_new_global(b, function->name);
        wrapper->body = core_lambda(b, params, core_call(b, function, core_uses(b, params)));
        function->note = wrapper;
    }
    return function->note;
}

static void wrap_within(Program *program, Global *owner, Expr *expr) {
    if (expr->kind == CORE_GLOBAL && core_is_partial(expr) && takes_values(expr->global)) {
        expr->global = wrapper_of(program, expr->global);
        owner->facts.changed = true;
    }
    bool is_call = expr->kind == CORE_APPLY && expr->call.function->kind == CORE_GLOBAL &&
                   !core_is_partial(expr);
    CORE_EACH_CHILD (child, expr) {
        if (!is_call || child != &expr->call.function) {
            wrap_within(program, owner, *child);
        }
    }
}

void pass_wrappers(Optimiser *optimiser) {
    Program *program = optimiser->program;
    VECTOR_EACH (global, program->globals) {
        (*global)->note = NULL;
    }
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        wrap_within(program, global, global->body);
    }
}
