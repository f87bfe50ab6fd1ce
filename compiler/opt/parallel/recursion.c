/* The note of a variable that is bound after the work is its definition, or `opaque`. */
#include "compiler/opt/parallel/recursion.h"

#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/parallel/chain.h"

typedef struct Finder {
    Program *program;
    const Global *function;
    Vars params;
    Turn *turn;
    Expr opaque;
} Finder;

static void make_opaque(Var **binder, void *context) {
    (*binder)->note = &((Finder *)context)->opaque;
}

static void clear_all_notes(Expr *expr) {
    core_clear_notes(expr);
    CORE_EACH_CHILD (child, expr) {
        clear_all_notes(*child);
    }
}

static bool recurs_once(Finder *finder, Expr *expr);

static bool tails_recur(Finder *finder, Expr *expr) {
    CORE_EACH_TAIL (tail, expr) {
        if (!recurs_once(finder, *tail)) {
            return false;
        }
    }
    return true;
}

static bool only_first_recurs(const Finder *finder, Expr *expr) {
    for (uint32_t i = 1; core_child(expr, i) != NULL; i++) {
        if (core_mentions_global(*core_child(expr, i), finder->function)) {
            return false;
        }
    }
    return true;
}

/* Whether every way through it fails or calls the function exactly once. */
static bool recurs_once(Finder *finder, Expr *expr) {
    core_each_binder(expr, make_opaque, finder);
    if (core_callee(expr) == finder->function) {
        VECTOR_PUSH(finder->program->arena, &finder->turn->calls, expr);
        return only_first_recurs(finder, expr);
    }
    if (!chain_is_step(expr)) {
        return expr->kind == CORE_JOIN ? tails_recur(finder, expr)
                                       : expr->kind == CORE_JUMP || core_is_failure(expr);
    }
    Expr *work = chain_work(expr);
    if (core_mentions_global(work, finder->function)) {
        return expr->kind == CORE_CASE && only_first_recurs(finder, expr) &&
               recurs_once(finder, work);
    }
    (expr->kind == CORE_LET ? expr->let.var : expr->match.binder)->note = work;
    return tails_recur(finder, expr);
}

/* The same value from what is in scope at the work, by cheap steps. NULL if there is no way. */
static Expr *expand(const Finder *finder, const Expr *expr, uint32_t depth) {
    if (expr == &finder->opaque || depth == 0) {
        return NULL;
    }
    if (expr->kind == CORE_VAR && expr->var->note != NULL) {
        return expand(finder, expr->var->note, depth - 1);
    }
    if (core_is_atom(expr)) {
        return core_clone(finder->program, expr);
    }
    const CorePrimitiveInfo *info =
        expr->kind == CORE_PRIMITIVE ? core_primitive_info(expr->call.primitive) : NULL;
    if (info == NULL || !info->is_operator || info->trait > TRAIT_MAY_FAIL) {
        return NULL;
    }
    Expr *copy = core_clone(finder->program, expr);
    VECTOR_EACH (operand, copy->call.operands) {
        *operand = expand(finder, *operand, depth - 1);
        if (*operand == NULL) {
            return NULL;
        }
    }
    return copy;
}

/* What all the calls pass for a parameter, or NULL. */
static Expr *next_value(const Finder *finder, uint32_t index) {
    enum {
        MAX_DEPTH = 12
    };
    Expr *next = NULL;
    VECTOR_EACH (call, finder->turn->calls) {
        Expr *value = expand(finder, (*call)->call.operands.items[index], MAX_DEPTH);
        if (value == NULL || (next != NULL && !core_equal(next, value))) {
            return NULL;
        }
        next = value;
    }
    return next;
}

/* Adds the steps and the parameters that `uses` leads to. False if one is costly, or depends on
 * the work. */
static bool widen_state(const Finder *finder, Vars *uses) {
    Program *program = finder->program;
    Turn *turn = finder->turn;
    for (uint32_t i = turn->count - 1; i-- > 0;) {
        Expr *step = *turn->slots[i];
        turn->kept[i] = core_sequel(step) == NULL || chain_binds_any(step, *uses);
        /* Each copy of a costly suspension would be computed afresh. */
        if (turn->kept[i] && graph_holds_cost(chain_work(step))) {
            return false;
        }
        if (turn->kept[i]) {
            chain_add_uses(program, uses, chain_work(step));
        }
    }
    turn->state = (Vars){0};
    turn->next = (Exprs){0};
    for (uint32_t i = 0; i < finder->params.count; i++) {
        if (core_vars_index(*uses, finder->params.items[i]) == uses->count) {
            continue;
        }
        Expr *next = next_value(finder, i);
        if (next == NULL) {
            return false;
        }
        VECTOR_PUSH(program->arena, &turn->state, finder->params.items[i]);
        VECTOR_PUSH(program->arena, &turn->next, next);
        chain_add_uses(program, uses, next);
    }
    return true;
}

static bool try_work(Finder *finder, Expr *lambda, uint32_t count) {
    Turn *turn = finder->turn;
    turn->count = count;
    turn->calls = (Exprs){0};
    Expr *step = *turn->slots[count - 1];
    clear_all_notes(lambda);
    core_each_binder(step, make_opaque, finder);
    if (!tails_recur(finder, step) || turn->calls.count == 0) {
        return false;
    }
    Vars uses = {0};
    chain_add_uses(finder->program, &uses, chain_work(step));
    for (uint32_t before = UINT32_MAX; before != uses.count;) {
        before = uses.count;
        if (!widen_state(finder, &uses)) {
            return false;
        }
    }
    return turn->state.count > 0;
}

/* The only branch that leads to a call of the function, or NULL. */
static Expr **way_on(const Global *function, Expr *step) {
    Expr **way = NULL;
    CORE_EACH_TAIL (tail, step) {
        if (core_mentions_global(*tail, function)) {
            if (way != NULL) {
                return NULL;
            }
            way = tail;
        }
    }
    return way;
}

static bool evaluates_element(const Program *program, const Turn *turn, const Expr *step) {
    const Expr *scrutinee = step->kind == CORE_CASE ? step->match.scrutinee : NULL;
    for (uint32_t i = 0; scrutinee != NULL && scrutinee->kind == CORE_VAR && i < turn->count; i++) {
        const Expr *earlier = *turn->slots[i];
        for (uint32_t j = 0; earlier->kind == CORE_CASE && j < earlier->match.alternatives.count;
             j++) {
            const Alternative *branch = &earlier->match.alternatives.items[j];
            if (branch->constructor == program->cons && branch->fields.items[0] == scrutinee->var) {
                return true;
            }
        }
    }
    return false;
}

bool recursion_find_turn(Program *program, const Global *function, Expr *lambda, Turn *turn,
                         Expr **serial) {
    Finder finder = {program, function, lambda->lambda.params, turn, {0}};
    uint32_t element = 0;
    turn->count = 0;
    for (Expr **slot = &lambda->lambda.body;
         slot != NULL && chain_is_step(*slot) && turn->count < RECURSION_MAX_STEPS &&
         !core_mentions_global(chain_work(*slot), function);
         slot = way_on(function, *slot)) {
        bool is_element = element == 0 && evaluates_element(program, turn, *slot);
        turn->slots[turn->count++] = slot;
        element = is_element ? turn->count : element;
        if (chain_is_costly(*slot)) {
            if (try_work(&finder, lambda, turn->count)) {
                return true;
            }
            *serial = chain_work(*slot);
            break;
        }
    }
    return element > 0 && try_work(&finder, lambda, element);
}
