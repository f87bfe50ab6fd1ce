/* What the two halves of fusion for foldl share: left.c makes loops, and left_ahead.c makes those
 * whose elements other workers can compute ahead. */
#ifndef COMPILER_OPT_FUSION_LEFT_H
#define COMPILER_OPT_FUSION_LEFT_H

#include "compiler/opt/fusion/cursor.h"
#include "compiler/opt/passes.h"

typedef struct LeftFold {
    Optimiser *optimiser;
    Builder b;
    const Expr *op;     /* an atom */
    bool needs_element; /* the operator evaluates its second operand */
    bool adds;          /* it adds to its first operand something that depends on the second */
    Expr *total;        /* an evaluated atom */
    uint32_t unrolled;
} LeftFold;

/* Folds a list expression, which it consumes. */
Expr *left_fold(LeftFold fold, Expr *list);

/* The definitions for a fold of `generator` over the cursor, of which the first is where it
 * starts. None if the elements are too cheap to share out. */
Bindings left_fold_ahead(LeftFold fold, Prefix *prefix, const Cursor *cursor, Expr *generator);

#endif
