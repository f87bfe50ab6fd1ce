/* The last step of lambda lifting: each suspended expression becomes a supercombinator over its
 * free variables, so that a thunk is one vector node. */
#include "compiler/core/walk.h"
#include "compiler/opt/lift.h"
#include "compiler/opt/passes.h"

static void suspend(Program *program, const Global *owner, Expr **slot) {
    Builder b = core_at(program, (*slot)->origin != NULL ? (*slot)->origin : owner->origin);
    Vars captured = core_free_vars(program, *slot);
    Global *code = lift_close(b, owner->name, captured, (Vars){0}, *slot);
    code->form = GLOBAL_THUNK;
    *slot = core_node(b, CORE_SUSPEND);
    (*slot)->call.code = code;
    (*slot)->call.operands = core_uses(b, captured);
}

static void suspend_within(Program *program, const Global *owner, Expr *expr) {
    CORE_EACH_CHILD (child, expr) {
        suspend_within(program, owner, *child);
    }
    if (expr->kind == CORE_LETREC) {
        VECTOR_EACH (binding, expr->letrec.bindings) {
            if (!binding->var->evaluated) {
                suspend(program, owner, &binding->value);
            }
        }
    } else if (expr->kind == CORE_LATENT || (expr->kind == CORE_LET && !expr->let.var->evaluated)) {
        suspend(program, owner, &expr->let.value);
    }
}

void pass_suspend(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (global->form != GLOBAL_DATA) {
            suspend_within(program, global, global->body);
            global->form = core_arity(global) > 0 ? GLOBAL_FUNCTION : GLOBAL_CAF;
            global->facts.changed = true;
        }
    }
}
