/* A function that calls itself once a turn, and does work in each that the later turns do not
 * need, has the latent spark "the work of the turns further on". The scheme is that of
 * ahead.h, here for recursion that the user wrote and for lists of costly elements. The consumer is
 * a copy of the function, with an item for its work.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/parallel/ahead.h"
#include "compiler/opt/parallel/chain.h"
#include "compiler/opt/parallel/explain.h"
#include "compiler/opt/parallel/recursion.h"

enum {
    MAX_SIZE = 400
};

typedef struct Loop {
    Builder b;
    Global *function;
    const Turn *turn;
    Ahead ahead;
    Global *consumer;
    Vars dropped; /* the parameters that the consumer does without */
} Loop;

static Expr *work_step(const Turn *turn) {
    return *turn->slots[turn->count - 1];
}

/* The steps before the work that are kept, or those that are not, leading to `remainder`. */
static Expr *some_steps(const Loop *loop, bool kept, Expr *remainder, Expr *exit) {
    const Turn *turn = loop->turn;
    for (uint32_t i = turn->count - 1; i-- > 0;) {
        if (turn->kept[i] == kept) {
            remainder = chain_divert(loop->b, *turn->slots[i], turn->slots[i + 1], remainder, exit);
        }
    }
    return remainder;
}

static Expr *start_run(const Loop *loop) {
    Builder b = loop->b;
    const Turn *turn = loop->turn;
    Expr *yield = ahead_yield(b, &loop->ahead, chain_work(work_step(turn)), turn->next);
    return ahead_start(b, &loop->ahead, core_integer(b, NEED_HEAD), turn->state,
                       some_steps(loop, true, yield, core_nil(b)), turn->next);
}

/* What the consumer takes of a call of the function. */
static Exprs remaining(const Loop *loop, Exprs operands) {
    Exprs left = {0};
    for (uint32_t i = 0; i < operands.count; i++) {
        const Var *param = loop->function->body->lambda.params.items[i];
        if (core_vars_index(loop->dropped, param) == loop->dropped.count) {
            VECTOR_PUSH(loop->b.program->arena, &left, operands.items[i]);
        }
    }
    return left;
}

static void redirect(const Loop *loop, Expr *expr, Exprs place) {
    const Global *callee = core_callee(expr);
    if (callee != NULL && callee == loop->function) {
        Exprs operands = core_concat(loop->b, remaining(loop, expr->call.operands), place);
        *expr = *core_clone(loop->b.program, core_call(loop->b, loop->consumer, operands));
        return;
    }
    CORE_EACH_CHILD (child, expr) {
        redirect(loop, *child, place);
    }
}

/* A copy of the turn from its work on, which takes `item` for that and goes on to the consumer. */
static Expr *rest_of_turn(const Loop *loop, Expr *item, Exprs place) {
    Expr *rest = core_clone(loop->b.program, work_step(loop->turn));
    rest->match.scrutinee = item;
    redirect(loop, rest, place);
    return rest;
}

/* Where the consumer has no state, the steps that are kept are taken by the list of items. */
static Expr *consumer_lambda(Loop *loop) {
    Builder b = loop->b;
    Vars params = loop->function->body->lambda.params;
    Vars fields = core_fields(b.program, loop->ahead.state);
    Exprs resumed = core_uses(b, params);
    Vars others = {0};
    for (uint32_t i = 0; i < params.count; i++) {
        if (core_vars_index(loop->dropped, params.items[i]) == loop->dropped.count) {
            VECTOR_PUSH(b.program->arena, &others, params.items[i]);
        } else {
            resumed.items[i]->var =
                fields.items[core_vars_index(loop->turn->state, params.items[i])];
        }
    }
    Prefix prefix = {0};
    Expr *item = ahead_take(b, &loop->ahead, &prefix, core_global(b, loop->consumer), others,
                            loop->dropped.count > 0 ? fields : (Vars){0},
                            core_call(b, loop->function, resumed));
    Expr *rest = rest_of_turn(loop, item, core_uses(b, loop->ahead.later));
    Expr *body = NULL;
    if (loop->dropped.count > 0) {
        body = prefix_finish(&prefix, some_steps(loop, false, rest, NULL));
    } else {
        body = rest;
        for (uint32_t i = loop->turn->count - 1; i-- > 0;) {
            body = chain_divert(b, *loop->turn->slots[i], loop->turn->slots[i + 1], body, NULL);
        }
        body = prefix_finish(&prefix, body);
    }
    return core_clone(b.program,
                      core_lambda(b, core_concat_vars(b, others, loop->ahead.place), body));
}

static void drop_evaluations(Expr **slot, Vars unused) {
    CORE_EACH_CHILD (child, *slot) {
        drop_evaluations(child, unused);
    }
    Expr *step = *slot;
    if (step->kind == CORE_CASE && step->match.alternatives.count == 0 &&
        chain_binds_any(step, unused) &&
        !core_mentions(step->match.otherwise, step->match.binder)) {
        *slot = step->match.otherwise;
    }
}

/* Leaves it to the calls to evaluate the next state, so that this comes last in a turn, as it does
 * for the consumer. */
static void put_state_last(const Loop *loop) {
    Program *program = loop->b.program;
    const Turn *turn = loop->turn;
    Vars params = loop->function->body->lambda.params;
    Vars replaced = {0};
    VECTOR_EACH (call, turn->calls) {
        for (uint32_t i = 0; i < turn->state.count; i++) {
            Var *param = turn->state.items[i];
            Expr **operand = &(*call)->call.operands.items[core_vars_index(params, param)];
            if (param->evaluated && (*operand)->kind == CORE_VAR) {
                VECTOR_PUSH(program->arena, &replaced, (*operand)->var);
                *operand = core_clone(program, turn->next.items[i]);
            }
        }
    }
    CORE_EACH_TAIL (tail, work_step(turn)) {
        drop_evaluations(tail, replaced);
    }
}

/* Whether the steps that are kept can go first, and leave the first error as it is. */
static bool may_go_first(const Turn *turn) {
    bool may_have_failed = false;
    for (uint32_t i = 0; i + 1 < turn->count; i++) {
        const Expr *step = *turn->slots[i];
        if (turn->kept[i] && may_have_failed) {
            return false;
        }
        may_have_failed |= !turn->kept[i] && (step->kind == CORE_CASE || step->let.var->evaluated);
    }
    return true;
}

/* Without the state that changes, unless the rest of a turn turns out to use it. */
static void define_consumer(Loop *loop) {
    Program *program = loop->b.program;
    const Turn *turn = loop->turn;
    for (uint32_t i = 0; i < turn->state.count && may_go_first(turn); i++) {
        const Expr *next = turn->next.items[i];
        if (next->kind != CORE_VAR || next->var != turn->state.items[i]) {
            VECTOR_PUSH(program->arena, &loop->dropped, turn->state.items[i]);
        }
    }
    Expr *lambda = consumer_lambda(loop);
    if (core_free_vars(program, lambda).count > 0) {
        loop->dropped = (Vars){0};
        lambda = consumer_lambda(loop);
    }
    loop->consumer->body = lambda;
}

/* The spark is latent during the work alone: elements that are evaluated already never offer it. */
static void add_spark(const Loop *loop) {
    Builder b = loop->b;
    Program *program = b.program;
    const Turn *turn = loop->turn;
    Expr *step = work_step(turn);
    Var *run = core_new_var(program, "ahead");

    Prefix prefix = {0};
    Expr *latent = core_latent(b, run, start_run(loop), NULL);
    prefix_extend(&prefix, latent, &latent->let.body);
    step->match.scrutinee = prefix_evaluate(b, &prefix, "work", step->match.scrutinee);
    Expr *shared = rest_of_turn(loop, core_clone(program, step->match.scrutinee),
                                ahead_enter(b, core_var(b, run)));
    prefix_test(b, &prefix, core_primitive(b, PRIM_IS_PROMOTED, core_uses(b, CORE_VARS(b, run))),
                false, shared);
    *turn->slots[turn->count - 1] = prefix_finish(&prefix, step);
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
    chain_regroup(program, &grouped);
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
    Loop loop = {b, function, &turn, ahead_new(b, turn.state.count), NULL, {0}};
    loop.consumer = core_new_global(b, arena_format(program->arena, "%s.parallel", function->name));
    loop.consumer->facts.costly = true;
    put_state_last(&loop);
    define_consumer(&loop);
    add_spark(&loop);
    function->facts.changed = true;
}

static bool is_for_text(const Program *program, const Global *global) {
    Role role = graph_role(program, global);
    return role == ROLE_VISIT_TEXT || role == ROLE_COMPLAINT;
}

void pass_loops(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (ahead_is_available(program) && core_arity(global) > 0 &&
            !is_for_text(program, global) && global->facts.recursive && !global->facts.ordered &&
            core_size(global->body, MAX_SIZE) <= MAX_SIZE && !has_spark(global->body) &&
            !resumes_spark(global->body->lambda.body, global)) {
            share_out(optimiser, global);
        }
    }
}
