#include "compiler/opt/occurrence.h"

#include "compiler/core/walk.h"

typedef struct Counter {
    uint32_t mark; /* on the variables that are bound within the expression */
    uint32_t depth;
} Counter;

static void count_node(Counter *counter, Expr **slot);

static inline void start_count(Var **binder, void *context) {
    const Counter *counter = context;
    Var *var = *binder;
    var->mark = counter->mark;
    var->depth = counter->depth;
    var->uses = 0;
    var->occurrence = OCCURS_NEVER;
    var->note = NULL;
}

static inline void count_use(const Counter *counter, Var *var) {
    if (var->mark != counter->mark) {
        return;
    }
    Occurrence first = var->depth == counter->depth ? OCCURS_ONCE : OCCURS_ONCE_IN_LAMBDA;
    var->occurrence = var->uses++ == 0 ? first : OCCURS_MANY;
}

static inline void count_within(Counter *counter, Expr **slot) {
    if ((*slot)->kind == CORE_VAR) {
        count_use(counter, (*slot)->var);
    } else if (!core_is_atom(*slot)) {
        count_node(counter, slot);
    }
}

static bool is_unused(Expr *expr) {
    switch (expr->kind) {
    case CORE_LETREC:
        VECTOR_EACH (binding, expr->letrec.bindings) {
            if (binding->var->uses > 0) {
                return false;
            }
        }
        return true;
    case CORE_JOIN:
        return expr->join.label->uses == 0;
    default:
        return expr->let.var->uses == 0 &&
               (!expr->let.var->evaluated || core_is_value(expr->let.value));
    }
}

/* The scope comes first, so that what only an unused binding mentions is unused too. */
static void count_binding(Counter *counter, Expr **slot) {
    Expr *expr = *slot;
    Expr **scope = core_tail(expr, 0);
    count_within(counter, scope);
    if (is_unused(expr)) {
        *slot = *scope;
        return;
    }
    /* Nothing may move into a latent spark, which is usually never run. */
    counter->depth += expr->kind == CORE_LATENT;
    CORE_EACH_CHILD (child, expr) {
        if (child != scope) {
            count_within(counter, child);
        }
    }
    counter->depth -= expr->kind == CORE_LATENT;
}

static void count_node(Counter *counter, Expr **slot) {
    Expr *expr = *slot;
    if (expr->kind == CORE_JUMP) {
        count_use(counter, expr->call.label);
    }
    bool is_lambda = expr->kind == CORE_LAMBDA;
    counter->depth += is_lambda;
    core_each_binder(expr, start_count, counter);
    if (expr->kind != CORE_CASE && core_tail(expr, 0) != NULL) {
        count_binding(counter, slot);
    } else {
        CORE_EACH_CHILD (child, expr) {
            count_within(counter, child);
        }
    }
    counter->depth -= is_lambda;
}

void occurrence_analyse(Program *program, Expr **slot) {
    Counter counter = {++program->last_mark, 0};
    count_within(&counter, slot);
}
