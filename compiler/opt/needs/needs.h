/* Strictness analysis, by abstract interpretation backwards: given how much of an expression's
 * value is needed, how much of each free variable is certain to be?
 *
 * Each function has a summary for each need of its result, found as a fixpoint from the guess that
 * it never returns. A missing case counts as not returning. A call of `error` does not, so that
 * nothing that the program would have left alone can get in before its own message.
 */
#ifndef COMPILER_OPT_NEEDS_NEEDS_H
#define COMPILER_OPT_NEEDS_NEEDS_H

#include "compiler/core/core.h"

/* From NEED_SPINE on, need n is a list's whole spine and need n - 2 of every element. */
typedef enum Need {
    NEED_NOTHING,
    NEED_HEAD,
    NEED_SPINE,
    NEED_ELEMENTS,
    NEED_INNER_SPINES,
    NEED_MOST,
} Need;

typedef enum NeedsScope {
    NEEDS_HEADS,  /* no further than NEED_HEAD */
    NEEDS_LISTS,  /* inside lists too */
    NEEDS_OUTPUT, /* and what later output needs, which must not hold up earlier output */
} NeedsScope;

typedef struct NeedsAnalysis NeedsAnalysis;

/* Either function may be NULL. Each is called after the walk has been through its subject. */
typedef struct NeedsObserver {
    /* For a call, `operands` has the need of each operand. For a let of a
     * selection, it has that of the whole from which it selects. Otherwise it is NULL. */
    void (*expression)(void *context, Expr **slot, Need need, const Need *operands);
    /* For a let or a parameter. `value` is NULL for the latter. */
    void (*variable)(void *context, Var *var, const Expr *value, Need need);
    void *context;
} NeedsObserver;

/* It uses the globals' notes until it is destroyed. */
NeedsAnalysis *needs_create(Program *program, NeedsScope scope);
void needs_destroy(NeedsAnalysis *analysis);

/* Walks the whole of a global, of whose value or result `need` is needed. */
void needs_observe(NeedsAnalysis *analysis, Global *global, Need need, NeedsObserver observer);

/* Under NEEDS_OUTPUT: whether it builds a message whose last field is text to be written. */
bool needs_is_written(const NeedsAnalysis *analysis, const Expr *value);

/* What evaluating the body of a lambda needs of one of its parameters. */
Need needs_of_parameter(NeedsAnalysis *analysis, Expr *lambda, uint32_t index);

#endif
