/* Makes strictness explicit: a parameter or a let whose value is certain to be needed is marked
 * `evaluated`, so that it is computed at the call or the binding and no thunk is built. */
#include "compiler/core/walk.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/passes.h"

static void mark(void *context, Var *var, const Expr *value, Need need) {
    Global *owner = context;
    /* A selector stays lazy: evaluating it early could keep the other fields alive. */
    if (need != NEED_NOTHING && !var->evaluated && (value == NULL || !core_is_selection(value))) {
        var->evaluated = true;
        owner->facts.changed = true;
    }
}

void pass_strictness(Optimiser *optimiser) {
    NeedsAnalysis *analysis = needs_create(optimiser->program, NEEDS_HEADS);
    VECTOR_EACH (global, optimiser->program->globals) {
        needs_observe(analysis, *global, NEED_HEAD, (NeedsObserver){NULL, mark, *global});
    }
    needs_destroy(analysis);
}
