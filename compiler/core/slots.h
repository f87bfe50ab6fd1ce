/* The places in a node that hold its subexpressions and its binders. Every pass spends much of its
 * time here, so these are in line. */
#ifndef COMPILER_CORE_SLOTS_H
#define COMPILER_CORE_SLOTS_H

#include "compiler/core/core.h"

#define SLOTS_INLINE static inline __attribute__((always_inline))

SLOTS_INLINE Expr **core_operand_slot(Expr *expr, uint32_t index) {
    return index < expr->call.operands.count ? &expr->call.operands.items[index] : NULL;
}

SLOTS_INLINE Expr **core_branch_slot(Expr *match, uint32_t index) {
    Alternatives *alternatives = &match->match.alternatives;
    if (index < alternatives->count) {
        return &alternatives->items[index].body;
    }
    return index == alternatives->count && match->match.otherwise != NULL ? &match->match.otherwise
                                                                          : NULL;
}

/* The subexpressions in tail position: bodies, branches and join targets. NULL past the last. */
static inline Expr **core_tail(Expr *expr, uint32_t index) {
    switch (expr->kind) {
    case CORE_LET:
    case CORE_LATENT:
        return index == 0 ? &expr->let.body : NULL;
    case CORE_LETREC:
        return index == 0 ? &expr->letrec.body : NULL;
    case CORE_CASE:
        return core_branch_slot(expr, index);
    case CORE_JOIN:
        return index == 0 ? &expr->join.body : index == 1 ? &expr->join.target : NULL;
    default:
        return NULL;
    }
}

/* Any subexpression, in source order. NULL past the last. */
SLOTS_INLINE Expr **core_child(Expr *expr, uint32_t index) {
    if (expr->kind <= CORE_STRING) {
        return NULL;
    }
    switch (expr->kind) {
    case CORE_APPLY:
        return index == 0 ? &expr->call.function : core_operand_slot(expr, index - 1);
    case CORE_LAMBDA:
        return index == 0 ? &expr->lambda.body : NULL;
    case CORE_LET:
    case CORE_LATENT:
        return index == 0 ? &expr->let.value : index == 1 ? &expr->let.body : NULL;
    case CORE_LETREC:
        if (index < expr->letrec.bindings.count) {
            return &expr->letrec.bindings.items[index].value;
        }
        return index == expr->letrec.bindings.count ? &expr->letrec.body : NULL;
    case CORE_CASE:
        return index == 0 ? &expr->match.scrutinee : core_branch_slot(expr, index - 1);
    case CORE_JOIN:
        return index == 0 ? &expr->join.body : index == 1 ? &expr->join.target : NULL;
    default:
        return core_operand_slot(expr, index);
    }
}

SLOTS_INLINE void core_each_var(Vars vars, void (*visit)(Var **, void *), void *context) {
    VECTOR_EACH (var, vars) {
        visit(var, context);
    }
}

/* Visits the variables and the label that this one node binds. */
SLOTS_INLINE void core_each_binder(Expr *expr, void (*visit)(Var **binder, void *context),
                                   void *context) {
    switch (expr->kind) {
    case CORE_LAMBDA:
        core_each_var(expr->lambda.params, visit, context);
        break;
    case CORE_LET:
    case CORE_LATENT:
        visit(&expr->let.var, context);
        break;
    case CORE_LETREC:
        VECTOR_EACH (binding, expr->letrec.bindings) {
            visit(&binding->var, context);
        }
        break;
    case CORE_CASE:
        visit(&expr->match.binder, context);
        VECTOR_EACH (alternative, expr->match.alternatives) {
            core_each_var(alternative->fields, visit, context);
        }
        break;
    case CORE_JOIN:
        visit(&expr->join.label, context);
        core_each_var(expr->join.params, visit, context);
        break;
    default:
        break;
    }
}

#define CORE_EACH_SLOT(slot, next, expr)                                                           \
    for (uint32_t slot##_index = 0, slot##_more = 1; slot##_more; slot##_more = 0)                 \
        for (Expr * *(slot) = NULL; ((slot) = next((expr), slot##_index)) != NULL; slot##_index++)
#define CORE_EACH_CHILD(slot, expr) CORE_EACH_SLOT(slot, core_child, expr)
#define CORE_EACH_TAIL(slot, expr) CORE_EACH_SLOT(slot, core_tail, expr)

#endif
