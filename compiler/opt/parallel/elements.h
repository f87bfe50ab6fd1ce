/* How far a job goes into the elements of a comprehension, where their heads are not their work. */
#ifndef COMPILER_OPT_PARALLEL_ELEMENTS_H
#define COMPILER_OPT_PARALLEL_ELEMENTS_H

#include "compiler/opt/needs/needs.h"

/* Added to a need that ends in a head, for prelude/ahead.m. */
enum {
    ELEMENTS_FIELDS = 16,    /* the head of each field of a tuple or record */
    ELEMENTS_LAST_TEXT = 32, /* all of the last field, a string */
};

/* One of those or 0, for the elements of a generator's list. `analysis` may be NULL. */
int elements_depth(const Program *program, const NeedsAnalysis *analysis, Expr *list);

#endif
