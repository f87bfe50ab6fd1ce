/* A constant that only one other constant uses, and not under a lambda, moves to that use. There
 * its consumer can fuse with it, and say how much of it is needed. */
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

enum {
    MAX_SIZE = 1000
};

static bool can_move(const Global *global) {
    return global->form == GLOBAL_ANY && core_arity(global) == 0 && global->facts.uses == 1 &&
           !global->facts.recursive && core_size(global->body, MAX_SIZE) <= MAX_SIZE;
}

static void localise_within(Global *owner, Expr **slot) {
    Expr *expr = *slot;
    if (expr->kind == CORE_GLOBAL && can_move(expr->global)) {
        *slot = expr->global->body;
        owner->facts.changed = true;
    } else if (expr->kind != CORE_LAMBDA) {
        CORE_EACH_CHILD (child, expr) {
            localise_within(owner, child);
        }
    }
}

void pass_localise(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        if ((*global)->form == GLOBAL_ANY) {
            localise_within(*global, &(*global)->body);
        }
    }
}
