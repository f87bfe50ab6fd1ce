/* Latent sparks. Where a chain evaluates two costly expressions and the second does not need the
 * first, the second is on offer while the first runs:
 *
 *   case first of a -> ...                latent s = second in case first of a -> ...
 *   case second of b -> ...       =>      case (s if it was promoted; else second) of b -> ...
 */
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/lift.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/parallel/chain.h"
#include "compiler/opt/parallel/explain.h"

enum {
    MAX_STEPS = 48,
    MAX_COPIED = 24, /* nodes; anything larger becomes a function that both ways call */
};

typedef struct Placer {
    Optimiser *optimiser;
    Global *owner;
} Placer;

typedef struct Chain {
    Expr *steps[MAX_STEPS];
    Expr **slots[MAX_STEPS]; /* where each step is, inside any latent sparks placed before it */
    bool costly[MAX_STEPS];
    uint32_t count;
} Chain;

/* How far back a step can be offered, and the cheap steps since then that it needs. */
typedef struct Reach {
    uint32_t first; /* the step itself if there is no costly one that it can run beside */
    bool needed[MAX_STEPS];
    Verdict obstacle;
} Reach;

static void place_within(const Placer *placer, Expr **slot);

static Reach find_reach(Program *program, const Chain *chain, uint32_t last) {
    Reach reach = {.first = last, .obstacle = VERDICT_ALONE};
    Vars uses = {0};
    chain_add_uses(program, &uses, chain_work(chain->steps[last]));
    for (uint32_t i = last; i-- > 0;) {
        Expr *step = chain->steps[i];
        reach.needed[i] = chain_binds_any(step, uses);
        if (graph_is_ordered(chain_work(step))) {
            reach.obstacle = VERDICT_AFTER_EFFECT;
            break;
        }
        /* A copy of a costly suspension would not be shared with its other users. */
        if (reach.needed[i] && (chain->costly[i] || graph_holds_cost(chain_work(step)))) {
            reach.obstacle = VERDICT_DEPENDS;
            break;
        }
        if (reach.needed[i]) {
            chain_add_uses(program, &uses, chain_work(step));
        }
        reach.first = chain->costly[i] ? i : reach.first;
    }
    return reach;
}

static void offer(const Placer *placer, Chain *chain, uint32_t last, const Reach *reach) {
    Program *program = placer->optimiser->program;
    Expr **work = &chain->steps[last]->match.scrutinee;
    Builder b = core_at(program, (*work)->origin);
    explain_call(placer->optimiser, *work, VERDICT_SPARK);
    explain_call(placer->optimiser, chain_work(chain->steps[reach->first]), VERDICT_BESIDE_SPARK);
    Vars captured = core_free_vars(program, *work);
    if (core_size(*work, MAX_COPIED) > MAX_COPIED && captured.count > 0) {
        Global *shared = lift_close(b, placer->owner->name, captured, (Vars){0}, *work);
        shared->facts.costly = true;
        *work = core_call(b, shared, core_uses(b, captured));
    }
    Expr *value = *work;
    for (uint32_t i = last; i-- > reach->first;) {
        if (reach->needed[i]) {
            value = chain_divert(b, chain->steps[i], core_sequel(chain->steps[i]), value, NULL);
        }
    }
    Vars spark = CORE_VARS(b, core_new_var(program, "spark"));
    Expr *latent =
        core_latent(b, spark.items[0], core_clone(program, value), chain->steps[reach->first]);
    *chain->slots[reach->first] = latent;
    chain->slots[reach->first] = &latent->let.body;
    *work = core_if(b, core_primitive(b, PRIM_IS_PROMOTED, core_uses(b, spark)),
                    core_var(b, spark.items[0]), *work);
    placer->owner->facts.changed = true;
}

static void place_in_chain(const Placer *placer, Expr **slot) {
    Chain chain = {0};
    for (; slot != NULL && chain_is_step(*slot) && chain.count < MAX_STEPS; chain.count++) {
        chain.slots[chain.count] = slot;
        chain.steps[chain.count] = *slot;
        chain.costly[chain.count] = chain_is_costly(*slot);
        slot = core_sequel(*slot);
    }
    for (uint32_t i = 0; i < chain.count; i++) {
        CORE_EACH_CHILD (child, chain.steps[i]) {
            if (i + 1 == chain.count || child != chain.slots[i + 1]) {
                place_within(placer, child);
            }
        }
    }
    for (uint32_t i = 1; i < chain.count; i++) {
        Expr *work = chain_work(chain.steps[i]);
        if (!chain.costly[i] || graph_is_ordered(work)) {
            continue;
        }
        Reach reach = find_reach(placer->optimiser->program, &chain, i);
        if (reach.first < i) {
            offer(placer, &chain, i, &reach);
        } else {
            explain_call(placer->optimiser, work, reach.obstacle);
        }
    }
}

static void place_within(const Placer *placer, Expr **slot) {
    if (chain_is_step(*slot)) {
        place_in_chain(placer, slot);
        return;
    }
    CORE_EACH_CHILD (child, *slot) {
        place_within(placer, child);
    }
}

void pass_sparks(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (global->form == GLOBAL_ANY && global->facts.costly) {
            occurrence_analyse(program, &global->body);
            chain_regroup(program, &global->body);
            place_within(&(Placer){optimiser, global}, &global->body);
            global->facts.changed = true;
        }
    }
}
