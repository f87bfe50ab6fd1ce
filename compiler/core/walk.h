/* The traversals and questions that every pass shares. */
#ifndef COMPILER_CORE_WALK_H
#define COMPILER_CORE_WALK_H

#include "compiler/core/slots.h"

/* Sets to NULL the notes of what this one node binds. */
void core_clear_notes(Expr *expr);

/* A copy with new bound variables, which keep their occurrence. */
Expr *core_clone(Program *program, const Expr *expr);
/* The same, using `to` wherever the original uses the free variables `from`. */
Expr *core_clone_renaming(Program *program, const Expr *expr, Vars from, Vars to);
/* New variables like these. */
Vars core_vars_like(Program *program, Vars models);

/* In order of first use. Labels are left out. */
Vars core_free_vars(Program *program, Expr *expr);
bool core_mentions(Expr *expr, const Var *var);
bool core_mentions_global(Expr *expr, const Global *global);
/* The position of `var`, or `vars.count`. */
uint32_t core_vars_index(Vars vars, const Var *var);

/* The number of nodes other than atoms, or some number above `limit`. */
uint32_t core_size(Expr *expr, uint32_t limit);

/* Whether two expressions that bind no variable are the same. */
bool core_equal(Expr *first, Expr *second);

/* How many parameters a global has: 0 unless its body is a lambda. */
static inline uint32_t core_arity(const Global *global) {
    return global->body->kind == CORE_LAMBDA ? global->body->lambda.params.count : 0;
}

static inline bool core_is_atom(const Expr *expr) {
    return expr->kind <= CORE_STRING ||
           (expr->kind == CORE_CONSTRUCT && expr->call.operands.count == 0);
}

/* Whether evaluating it does no work, and so cannot fail. */
bool core_is_value(const Expr *expr);
/* Whether it applies a global function to fewer operands than it has parameters, or to none. */
bool core_is_partial(const Expr *expr);
/* The global function that it applies to exactly its parameters, or NULL. */
static inline Global *core_callee(const Expr *expr) {
    if (expr->kind != CORE_APPLY || expr->call.function->kind != CORE_GLOBAL) {
        return NULL;
    }
    Global *function = expr->call.function->global;
    return expr->call.operands.count == core_arity(function) ? function : NULL;
}

/* Whether it is a primitive that never returns. */
bool core_is_failure(const Expr *expr);
/* Whether it is one, after some steps without a choice. */
bool core_always_fails(Expr *expr);
/* Whether it applies this primitive. */
bool core_is_primitive(const Expr *expr, CorePrimitive primitive);
/* Whether it applies this constructor. */
bool core_constructs(const Expr *expr, const Constructor *constructor);
/* Whether it is a case that takes apart a type with one constructor. */
bool core_is_product_case(const Expr *expr);
/* Whether it gives a field of a variable and does nothing else. */
bool core_is_selection(const Expr *expr);
/* Where a let continues, or a case all of whose branches but one fail. Otherwise NULL. */
Expr **core_sequel(Expr *expr);
/* Whether this operand of a constructor, primitive, call or jump is evaluated first. For a jump,
 * `params` are those of its label. */
bool core_operand_is_strict(const Expr *expr, uint32_t index, const Vars *params);

#endif
