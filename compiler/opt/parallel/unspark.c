/* Takes the compiler's sparks out again. They are placed whatever +sparks says, so that every
 * setting evaluates in the same order and meets the same error first. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"

static void unspark_within(Program *program, Global *owner, Expr **slot) {
    if ((*slot)->kind == CORE_LATENT) {
        Expr *latent = *slot;
        Builder b = core_at(program, latent->origin);
        *slot = core_let(b, latent->let.var, core_fail(b, "a spark is missing"), latent->let.body);
    }
    if (core_is_primitive(*slot, PRIM_IS_PROMOTED) || core_is_primitive(*slot, PRIM_IS_HUNGRY)) {
        *slot = core_bool(core_at(program, (*slot)->origin), false);
        owner->facts.changed = true;
    }
    if (graph_called_role(program, *slot) == ROLE_OFFER) {
        (*slot)->call.operands.items[0] = core_bool(core_at(program, (*slot)->origin), false);
        owner->facts.changed = true;
    }
    CORE_EACH_CHILD (child, *slot) {
        unspark_within(program, owner, child);
    }
}

void pass_unspark(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        unspark_within(optimiser->program, *global, &(*global)->body);
    }
}
