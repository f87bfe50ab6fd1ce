/* Makes strictness explicit: a parameter or a let whose value is certain to be needed is marked
 * `evaluated`, so that it is computed at the call or the binding and no thunk is built.
 *
 * A selector is never marked, as evaluating one field early could keep the others alive. If the
 * whole is needed, that is evaluated instead, and the simplifier then selects at once.
 */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/passes.h"

typedef struct Marker {
    Program *program;
    Global *owner;
} Marker;

static void mark(void *context, Var *var, const Expr *value, Need need) {
    const Marker *marker = context;
    if (need != NEED_NOTHING && !var->evaluated && (value == NULL || !core_is_selection(value))) {
        var->evaluated = true;
        marker->owner->facts.changed = true;
    }
}

static void evaluate_whole(void *context, Expr **slot, Need need, const Need *whole) {
    (void)need;
    const Marker *marker = context;
    Expr *let = *slot;
    if (let->kind == CORE_LET && whole != NULL && *whole != NEED_NOTHING) {
        Builder b = core_at(marker->program, let->origin);
        *slot = core_case(b, core_var(b, let->let.value->match.scrutinee->var), NULL, let);
        marker->owner->facts.changed = true;
    }
}

void pass_strictness(Optimiser *optimiser) {
    NeedsAnalysis *analysis = needs_create(optimiser->program, NEEDS_HEADS);
    VECTOR_EACH (global, optimiser->program->globals) {
        Marker marker = {optimiser->program, *global};
        needs_observe(analysis, *global, NEED_HEAD, (NeedsObserver){evaluate_whole, mark, &marker});
    }
    needs_destroy(analysis);
}
