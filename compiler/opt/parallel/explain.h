/* The account of sparks that +explain prints. Without that option every function does nothing. */
#ifndef COMPILER_OPT_PARALLEL_EXPLAIN_H
#define COMPILER_OPT_PARALLEL_EXPLAIN_H

#include "compiler/opt/passes.h"

#include <stdio.h>

/* Of several for one place, the earliest here is the one that is printed. */
typedef enum Verdict {
    VERDICT_SPARK,
    VERDICT_LOOP,
    VERDICT_SPECULATION,
    VERDICT_IN_LOOP,
    VERDICT_BESIDE_SPARK,
    VERDICT_DEPENDS,
    VERDICT_AFTER_EFFECT,
    VERDICT_SERIAL_LOOP,
    VERDICT_LAZY_LIST,
    VERDICT_SUSPENDED,
    VERDICT_ALONE,
} Verdict;

Explanation *explain_create(Arena *arena);

/* Records a verdict on the first costly call in `expr` that the user wrote, if there is one. */
void explain_call(const Optimiser *optimiser, Expr *expr, Verdict verdict);

/* Records that the elements of a loop are shared out. `work` computes one. */
void explain_loop(const Optimiser *optimiser, const Origin *loop, Expr *work);

/* Gives a reason for each costly call that has no verdict. */
Pass explain_others;

void explain_print(Explanation *explanation, FILE *out);

#endif
