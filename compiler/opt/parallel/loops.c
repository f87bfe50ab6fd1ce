/* A function that calls itself once a turn, and does work in each that the later turns do not
 * need, has the latent spark "the work of the turns further on". The scheme is that of
 * fusion/left_ahead.c, here for recursion that the user wrote and for lists of costly elements:
 *
 *   items state    = work : items next, for as long as the function would go on
 *   parallel ... (item : later) = the function with `item` for its work, going on with `later`
 *   parallel ... []             = the function
 */
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/parallel/chain.h"
#include "compiler/opt/parallel/explain.h"
#include "compiler/opt/parallel/recursion.h"

enum {
    MAX_SIZE = 400
};

static Global *new_loop(Builder b, const Global *function, const char *suffix) {
    Global *loop =
        core_new_global(b, arena_format(b.program->arena, "%s.%s", function->name, suffix));
    loop->facts.costly = true;
    return loop;
}

static void define(Program *program, Global *global, Vars params, Expr *body) {
    global->body = core_clone(program, core_lambda(core_at(program, global->origin), params, body));
}

static Global *define_items(Builder b, const Global *function, const Turn *turn) {
    Global *items = new_loop(b, function, "items");
    Expr *work = chain_work(*turn->slots[turn->count - 1]);
    Expr *body = core_cons(b, work, core_call(b, items, turn->next));
    for (uint32_t i = turn->count - 1; i-- > 0;) {
        if (turn->kept[i]) {
            body = chain_divert(b, *turn->slots[i], turn->slots[i + 1], body, core_nil(b));
        }
    }
    define(b.program, items, turn->state, body);
    return items;
}

static void redirect(Builder b, Expr *expr, const Global *from, Global *to, Var *later) {
    if (core_callee(expr) == from) {
        expr->call.function->global = to;
        VECTOR_PUSH(b.program->arena, &expr->call.operands, core_var(b, later));
        return;
    }
    CORE_EACH_CHILD (child, expr) {
        redirect(b, *child, from, to, later);
    }
}

static Global *define_parallel(Builder b, Global *function, const Turn *turn) {
    Global *parallel = new_loop(b, function, "parallel");
    Vars params = function->body->lambda.params;
    Vars ahead = CORE_VARS(b, core_new_var(b.program, "ahead"));
    Expr **slot = turn->slots[turn->count - 1];
    Expr *original = *slot;

    Prefix prefix = {0};
    Vars cell = prefix_uncons(b, &prefix, core_var(b, ahead.items[0]),
                              core_call(b, function, core_uses(b, params)));
    Expr *rest = core_clone(b.program, original);
    rest->match.scrutinee = core_var(b, cell.items[0]);
    redirect(b, rest, function, parallel, cell.items[1]);
    *slot = prefix_finish(&prefix, rest);
    define(b.program, parallel, core_concat_vars(b, params, ahead), function->body->lambda.body);
    *slot = original;
    return parallel;
}

/* The spark is latent during the work alone: elements that are evaluated already never offer it. */
static void add_spark(Builder b, const Turn *turn, Global *items, Global *parallel) {
    Program *program = b.program;
    Expr **slot = turn->slots[turn->count - 1];
    Expr *step = *slot;
    Expr *need = core_integer(b, NEED_HEAD);
    Expr *list = core_clone(program, core_call(b, items, turn->next));
    Vars ahead = CORE_VARS(b, core_new_var(program, "ahead"));

    Prefix prefix = {0};
    Expr *latent = core_latent(b, ahead.items[0],
                               graph_call_role(b, ROLE_AHEAD, CORE_EXPRS(b, need, list)), NULL);
    prefix_extend(&prefix, latent, &latent->let.body);
    step->match.scrutinee = prefix_evaluate(b, &prefix, "work", step->match.scrutinee);
    const Expr *promoted = prefix_evaluate(
        b, &prefix, "promoted", core_primitive(b, PRIM_IS_PROMOTED, core_uses(b, ahead)));
    *slot = prefix_finish(&prefix, step);

    VECTOR_EACH (call, turn->calls) {
        Expr *plain = core_clone(program, *call);
        Expr *other =
            core_call(b, parallel, core_concat(b, (*call)->call.operands, core_uses(b, ahead)));
        **call = *core_if(b, core_clone(program, promoted), other, plain);
    }
}

static bool has_spark(Expr *expr) {
    CORE_EACH_CHILD (child, expr) {
        if (has_spark(*child)) {
            return true;
        }
    }
    return core_is_primitive(expr, PRIM_IS_PROMOTED) || core_is_primitive(expr, PRIM_IS_HUNGRY);
}

/* The parallel loop of a fold goes back to its sequential one, which has the spark. */
static bool resumes_spark(Expr *expr, const Global *owner) {
    CORE_EACH_TAIL (tail, expr) {
        if (resumes_spark(*tail, owner)) {
            return true;
        }
    }
    const Global *callee = core_callee(expr);
    return callee != NULL && callee != owner && core_mentions_global(callee->body, owner) &&
           has_spark(callee->body);
}

static void share_out(Optimiser *optimiser, Global *function) {
    Program *program = optimiser->program;
    Expr *grouped = core_clone(program, function->body);
    occurrence_analyse(program, &grouped);
    chain_regroup(&grouped);
    Turn turn;
    Expr *serial = NULL;
    /* Grouped, the work is as large as it can be; but it may take in a use of the total. */
    bool found = recursion_find_turn(program, function, grouped, &turn, &serial);
    if (found && serial == NULL) {
        function->body = grouped;
    } else if (!recursion_find_turn(program, function, function->body, &turn, &serial)) {
        if (serial != NULL) {
            explain_call(optimiser, serial, VERDICT_SERIAL_LOOP);
        }
        return;
    }
    Expr *work = chain_work(*turn.slots[turn.count - 1]);
    explain_loop(optimiser, function->origin, work);
    Builder b = core_at(program, function->origin);
    Global *items = define_items(b, function, &turn);
    add_spark(b, &turn, items, define_parallel(b, function, &turn));
    function->facts.changed = true;
}

void pass_loops(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (program->roles[ROLE_AHEAD] != NULL && core_arity(global) > 0 &&
            global->facts.recursive && !global->facts.ordered &&
            core_size(global->body, MAX_SIZE) <= MAX_SIZE && !has_spark(global->body) &&
            !resumes_spark(global->body->lambda.body, global)) {
            share_out(optimiser, global);
        }
    }
}
