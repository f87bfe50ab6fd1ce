/* Finds the thunks that are entered at most once, and so need no update. It works on lifted Core.
 *
 * A variable is consumed by evaluating it, or by handing it to a parameter of a known function, a
 * join point or a thunk. It is shared if some path consumes it twice, if it is used in any other
 * way, or if that parameter is shared. So an unshared thunk has one reference at a time, and none
 * once it is entered: no task and no collection ever meets the blackhole that it leaves.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/taint.h"

/* The variables in scope that an expression may consume, each by its depth. */
typedef uint64_t Consumed;

enum {
    MAX_DEPTH = 64 /* variables beyond so many in one scope count as shared */
};

/* The note of a variable that may hold a thunk which is followed. Others have none. */
typedef struct Holder {
    TaintPlace shared;
    Consumed bit;
} Holder;

/* The note of a label. */
typedef struct Join {
    Vars params;
    Consumed consumed;
} Join;

typedef struct Analysis {
    Taint taint;
    Holder *scope[MAX_DEPTH];
    uint32_t depth;
} Analysis;

static Consumed analyse(Analysis *a, Expr *expr);

static void follow(Analysis *a, Vars vars) {
    VECTOR_EACH (var, vars) {
        (*var)->note = (*var)->evaluated ? NULL : ARENA_NEW(a->taint.arena, Holder);
    }
}

static Consumed analyse_in_scope(Analysis *a, Vars vars, Expr *body) {
    uint32_t outer = a->depth;
    Consumed local = 0;
    VECTOR_EACH (var, vars) {
        Holder *holder = (*var)->note;
        if (holder != NULL && a->depth < MAX_DEPTH) {
            holder->bit = (Consumed)1 << a->depth;
            local |= holder->bit;
            a->scope[a->depth++] = holder;
        } else {
            taint_spoil(&a->taint, (*var)->note);
        }
    }
    Consumed consumed = analyse(a, body);
    a->depth = outer;
    return consumed & ~local;
}

static Consumed both(Analysis *a, Consumed first, Consumed second) {
    for (Consumed twice = first & second; twice != 0; twice &= twice - 1) {
        taint_spoil(&a->taint, &a->scope[__builtin_ctzll(twice)]->shared);
    }
    return first | second;
}

static Holder *holder_of(const Expr *atom) {
    return atom->kind == CORE_VAR ? atom->var->note : NULL;
}

static Consumed consume(const Expr *atom) {
    return holder_of(atom) != NULL ? holder_of(atom)->bit : 0;
}

/* Operands beyond `params` go where they cannot be followed. */
static Consumed hand_over(Analysis *a, Exprs operands, Vars params) {
    Consumed consumed = 0;
    for (uint32_t i = 0; i < operands.count; i++) {
        Holder *holder = holder_of(operands.items[i]);
        Holder *param = i < params.count ? params.items[i]->note : NULL;
        if (holder != NULL && param != NULL) {
            taint_connect(&a->taint, &param->shared, &holder->shared);
            consumed = both(a, consumed, holder->bit);
        } else if (holder != NULL) {
            taint_spoil(&a->taint, &holder->shared);
        }
    }
    return consumed;
}

static Vars params_of(const Global *global) {
    return core_arity(global) > 0 ? global->body->lambda.params : (Vars){0};
}

static Consumed analyse_application(Analysis *a, const Expr *expr) {
    const Expr *function = expr->call.function;
    Exprs operands = expr->call.operands;
    bool known = function->kind == CORE_GLOBAL && operands.count >= core_arity(function->global);
    Consumed passed = hand_over(a, operands, known ? params_of(function->global) : (Vars){0});
    return both(a, consume(function), passed);
}

/* A thunk runs at most once whether or not it is shared, so it consumes what it captures. */
static Consumed analyse_let(Analysis *a, Expr *expr) {
    const Expr *value = expr->let.value;
    Vars bound = {&expr->let.var, 1, 1};
    if (value->kind != CORE_SUSPEND) {
        Consumed first = analyse(a, expr->let.value);
        return both(a, first, analyse(a, expr->let.body));
    }
    follow(a, bound);
    taint_connect(&a->taint, expr->let.var->note, value->call.code->note);
    Consumed captured = hand_over(a, value->call.operands, params_of(value->call.code));
    return both(a, captured, analyse_in_scope(a, bound, expr->let.body));
}

static Consumed analyse_case(Analysis *a, Expr *expr) {
    Consumed first = analyse(a, expr->match.scrutinee);
    Consumed branches = 0;
    CORE_EACH_TAIL (branch, expr) {
        branches |= analyse(a, *branch);
    }
    return both(a, first, branches);
}

static Consumed analyse_join(Analysis *a, Expr *expr) {
    follow(a, expr->join.params);
    Join join = {expr->join.params, analyse_in_scope(a, expr->join.params, expr->join.target)};
    expr->join.label->note = &join;
    Consumed consumed = analyse(a, expr->join.body);
    expr->join.label->note = NULL;
    return consumed;
}

static Consumed analyse_jump(Analysis *a, const Expr *expr) {
    const Join *join = expr->call.label->note;
    return both(a, hand_over(a, expr->call.operands, join->params), join->consumed);
}

/* A latent spark or a letrec: whatever its bindings mention is shared. */
static Consumed analyse_bindings(Analysis *a, Expr *expr) {
    Consumed consumed = 0;
    CORE_EACH_CHILD (child, expr) {
        consumed |= analyse(a, *child);
    }
    return consumed;
}

static Consumed analyse(Analysis *a, Expr *expr) {
    core_clear_notes(expr);
    switch (expr->kind) {
    case CORE_APPLY:
        return analyse_application(a, expr);
    case CORE_LET:
        return analyse_let(a, expr);
    case CORE_CASE:
        return analyse_case(a, expr);
    case CORE_JOIN:
        return analyse_join(a, expr);
    case CORE_JUMP:
        return analyse_jump(a, expr);
    case CORE_LATENT:
    case CORE_LETREC:
        return analyse_bindings(a, expr);
    case CORE_SUSPEND:
        taint_spoil(&a->taint, expr->call.code->note);
        return hand_over(a, expr->call.operands, (Vars){0});
    case CORE_CONSTRUCT:
    case CORE_PRIMITIVE:
    case CORE_CLOSURE:
        return hand_over(a, expr->call.operands, (Vars){0});
    default:
        return consume(expr);
    }
}

void pass_once(Optimiser *optimiser) {
    Globals globals = optimiser->program->globals;
    Analysis a = {.taint = {.arena = arena_create()}};
    VECTOR_EACH (global, globals) {
        (*global)->note = ARENA_NEW(a.taint.arena, TaintPlace);
        follow(&a, params_of(*global));
    }
    VECTOR_EACH (global, globals) {
        Expr *body = (*global)->body;
        if ((*global)->form != GLOBAL_DATA) {
            analyse_in_scope(&a, params_of(*global),
                             body->kind == CORE_LAMBDA ? body->lambda.body : body);
        }
    }
    taint_spread(&a.taint);
    VECTOR_EACH (global, globals) {
        const TaintPlace *shared = (*global)->note;
        (*global)->entered_once = (*global)->form == GLOBAL_THUNK && !shared->spoilt;
    }
    arena_destroy(a.taint.arena);
}
