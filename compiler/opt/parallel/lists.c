/* Sparks for lists that are built lazily, placed by how much of them is needed.
 *
 * A global's context is the least that any of its uses needs. Where the whole spine is needed:
 *  - A costly comprehension is marked, so that other workers can compute it ahead.
 *  - Both halves of a divide and conquer are walked before they are joined, which gives sparks.c
 *    two costly expressions.
 * What only later output needs must not be evaluated in place: an error or a read in it would come
 * before the output that precedes it. So it is offered to idle workers, and otherwise left alone.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/agenda.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/parallel/ahead.h"
#include "compiler/opt/parallel/elements.h"
#include "compiler/opt/parallel/explain.h"

enum {
    MAX_SEARCHED = 1000 /* nodes of an operand, so that a long chain of calls takes linear time */
};

typedef struct Context {
    AgendaItem item;
    Global *global;
    Need need; /* NEED_NOTHING until a use is found */
} Context;

typedef struct Placer {
    Optimiser *optimiser;
    NeedsScope scope;
    const NeedsAnalysis *analysis;
    Agenda agenda;
    Context *contexts; /* by global id */
    Global *owner;
    bool owner_selects; /* some variable of it is a lazily selected part of something */
} Placer;

static void use_global(Placer *placer, Global *global, Need need) {
    Context *context = &placer->contexts[global->id];
    need = need == NEED_NOTHING ? NEED_HEAD : need;
    if (context->need == NEED_NOTHING || need < context->need) {
        context->global = global;
        context->need = need;
        agenda_add(&placer->agenda, &context->item);
    }
}

static void find_uses(void *placer, Expr **slot, Need need, const Need *operands) {
    (void)operands;
    Expr *expr = *slot;
    if (core_callee(expr) != NULL) {
        use_global(placer, core_callee(expr), need);
    } else if (expr->kind == CORE_GLOBAL) {
        use_global(placer, expr->global, core_arity(expr->global) > 0 ? NEED_HEAD : need);
    }
}

typedef bool Test(const Placer *placer, const Expr *expr);

static bool calls_owner(const Placer *placer, const Expr *expr) {
    return core_callee(expr) == placer->owner;
}

static Expr *search(const Placer *placer, Expr *expr, Test *test, uint32_t *budget) {
    if (test(placer, expr)) {
        return expr;
    }
    Expr *found = NULL;
    if (expr->kind == CORE_LAMBDA && test == calls_owner) {
        return NULL;
    }
    for (uint32_t i = 0; found == NULL && *budget > 0 && core_child(expr, i) != NULL; i++) {
        --*budget;
        found = search(placer, *core_child(expr, i), test, budget);
    }
    return found;
}

static Expr *find(const Placer *placer, Expr *expr, Test *test) {
    return search(placer, expr, test, &(uint32_t){MAX_SEARCHED});
}

/* The last of two operands that call the owner on different things, or 0. A function that makes
 * the same call twice does so to save space, and keeping its results would undo that. */
static uint32_t find_second_half(const Placer *placer, Exprs operands, const Need *needs,
                                 uint32_t *first) {
    Expr *earlier = NULL;
    for (uint32_t i = 0; i < operands.count && placer->owner->facts.recursive; i++) {
        Expr *call = needs[i] >= NEED_SPINE ? find(placer, operands.items[i], calls_owner) : NULL;
        if (call != NULL && earlier != NULL) {
            return core_equal(earlier, call) ? 0 : i;
        }
        *first = call != NULL ? i : *first;
        earlier = call != NULL ? call : earlier;
    }
    return 0;
}

static void offer(const Placer *placer, Prefix *prefix, Expr **operand, Need need) {
    Builder b = core_at(placer->optimiser->program, (*operand)->origin);
    explain_call(placer->optimiser, *operand, VERDICT_SPECULATION);
    /* A constant runs once, perhaps before any worker has had time to ask. */
    Expr *always = core_bool(b, core_arity(placer->owner) == 0);
    Exprs operands = CORE_EXPRS(b, always, core_integer(b, need), *operand);
    Vars cell = prefix_uncons(b, prefix, graph_call_role(b, ROLE_OFFER, operands),
                              core_fail(b, "an offer is missing"));
    *operand = core_var(b, cell.items[0]);
}

/* Selecting one part of a lazily split list builds the part before it, and doing that ahead of the
 * output would fill the heap. */
static bool is_independent(const Placer *placer, Expr *expr) {
    if (!placer->owner_selects || core_size(expr, MAX_SEARCHED) > MAX_SEARCHED) {
        return !placer->owner_selects;
    }
    Vars free = core_free_vars(placer->optimiser->program, expr);
    VECTOR_EACH (var, free) {
        if ((*var)->note != NULL) {
            return false;
        }
    }
    return true;
}

static bool is_users_loop(const Placer *placer, const Expr *expr) {
    (void)placer;
    const Origin *origin = expr->kind == CORE_GLOBAL ? expr->global->origin : NULL;
    return origin != NULL && origin->source != NULL && !origin->source->library &&
           expr->global->facts.costly;
}

/* In a constant, which runs once, every costly part of the output after the first is offered. */
static void offer_later_parts(const Placer *placer, Prefix *prefix, Exprs operands,
                              const Need *needs) {
    bool follows = false;
    for (uint32_t i = 0; i < operands.count; i++) {
        Expr **operand = &operands.items[i];
        bool is_costly = needs[i] != NEED_NOTHING && find(placer, *operand, is_users_loop);
        if (is_costly && follows && is_independent(placer, *operand)) {
            offer(placer, prefix, operand, needs[i]);
        }
        follows |= is_costly;
    }
}

/* The number that is shown has often been computed already, by the steps around the call. */
static void offer_after_number(const Placer *placer, Expr **slot, Need need) {
    Expr **rest = &(*slot)->call.operands.items[2];
    Prefix prefix = {0};
    if (find(placer, *rest, is_users_loop) != NULL && is_independent(placer, *rest)) {
        offer(placer, &prefix, rest, need);
        placer->owner->facts.changed = true;
    }
    *slot = prefix_finish(&prefix, *slot);
}

/* So an offer moves out of the steps that it does not need. */
static void offer_sooner(const Placer *placer, Expr **slot) {
    Expr *step = *slot;
    Expr *next = step->match.alternatives.count == 0 ? step->match.otherwise : NULL;
    if (next != NULL && next->kind == CORE_CASE &&
        graph_called_role(placer->optimiser->program, next->match.scrutinee) == ROLE_OFFER &&
        core_size(next->match.scrutinee, MAX_SEARCHED) <= MAX_SEARCHED &&
        !core_mentions(next->match.scrutinee, step->match.binder)) {
        Expr **inner = core_sequel(next);
        step->match.otherwise = *inner;
        *inner = step;
        *slot = next;
    }
}

static void place_in_call(const Placer *placer, Expr **slot, const Need *needs) {
    Builder b = core_at(placer->optimiser->program, (*slot)->origin);
    Exprs operands = (*slot)->call.operands;
    Prefix prefix = {0};
    uint32_t halves[2] = {0, 0};
    halves[1] = find_second_half(placer, operands, needs, &halves[0]);
    if (halves[1] > 0 && placer->scope == NEEDS_OUTPUT) {
        offer(placer, &prefix, &operands.items[halves[1]], needs[halves[1]]);
    } else if (halves[1] > 0) {
        for (int i = 0; i < 2; i++) {
            Expr **half = &operands.items[halves[i]];
            Builder at = core_at(b.program, (*half)->origin);
            Exprs walked = CORE_EXPRS(at, core_integer(at, needs[halves[i]]), *half);
            *half = prefix_evaluate(at, &prefix, "half", graph_call_role(at, ROLE_WALK, walked));
        }
    } else if (placer->scope == NEEDS_OUTPUT && core_arity(placer->owner) == 0) {
        offer_later_parts(placer, &prefix, operands, needs);
    }
    placer->owner->facts.changed |= prefix.start != NULL;
    *slot = prefix_finish(&prefix, *slot);
}

static void place(void *context, Expr **slot, Need need, const Need *operands) {
    const Placer *placer = context;
    Program *program = placer->optimiser->program;
    Expr *call = *slot;
    if (graph_called_role(program, call) == ROLE_FLATMAP && shape_is_comprehension(program, call)) {
        Expr *list = shape_generator(call)->lambda.body;
        if (need >= NEED_SPINE &&
            (need == NEED_SPINE ? graph_is_costly(list) : graph_holds_cost(list))) {
            Builder b = core_at(program, call->origin);
            int depth = need == NEED_ELEMENTS ? elements_depth(program, placer->analysis, list) : 0;
            Exprs level = CORE_EXPRS(b, core_integer(b, need + depth));
            *slot =
                graph_call_role(b, ROLE_FLATMAP_AHEAD, core_concat(b, level, call->call.operands));
            placer->owner->facts.changed = true;
        }
    } else if (call->kind == CORE_APPLY && operands != NULL && need >= NEED_SPINE) {
        place_in_call(placer, slot, operands);
    } else if (placer->scope == NEEDS_OUTPUT && core_arity(placer->owner) == 0) {
        if (core_is_primitive(call, PRIM_SHOW_NUMBER) && need >= NEED_SPINE) {
            offer_after_number(placer, slot, need);
        } else if (call->kind == CORE_CASE) {
            offer_sooner(placer, slot);
        }
    }
}

/* A variable's note says whether it is a lazily selected part of something. */
static bool note_selections(Expr *expr) {
    core_clear_notes(expr);
    bool found = expr->kind == CORE_LET && core_is_selection(expr->let.value);
    if (found) {
        expr->let.var->note = expr;
    }
    CORE_EACH_CHILD (child, expr) {
        found |= note_selections(*child);
    }
    return found;
}

static void place_for_scope(Optimiser *optimiser, NeedsScope scope) {
    Program *program = optimiser->program;
    NeedsAnalysis *analysis = needs_create(program, scope);
    Placer placer = {optimiser, scope, analysis, {.arena = arena_create()}, NULL, NULL, false};
    placer.contexts = ARENA_ARRAY(placer.agenda.arena, Context, program->global_count);
    use_global(&placer, program->entry, NEED_HEAD);
    for (const Context *next = NULL; (next = agenda_next(&placer.agenda)) != NULL;) {
        needs_observe(analysis, next->global, next->need,
                      (NeedsObserver){find_uses, NULL, &placer});
    }
    VECTOR_EACH (global, program->globals) {
        Need need = placer.contexts[(*global)->id].need;
        if (need != NEED_NOTHING && (*global)->facts.costly &&
            graph_role(program, *global) == ROLE_COUNT) {
            placer.owner = *global;
            placer.owner_selects = note_selections((*global)->body);
            needs_observe(analysis, *global, need, (NeedsObserver){place, NULL, &placer});
        }
    }
    arena_destroy(placer.agenda.arena);
    needs_destroy(analysis);
}

void pass_lists(Optimiser *optimiser) {
    const Program *program = optimiser->program;
    if (ahead_is_available(program) && program->roles[ROLE_FLATMAP_AHEAD] != NULL) {
        place_for_scope(optimiser, NEEDS_LISTS);
        place_for_scope(optimiser, NEEDS_OUTPUT);
    }
}
