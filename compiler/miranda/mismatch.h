/* Words for type errors. */
#ifndef COMPILER_MIRANDA_MISMATCH_H
#define COMPILER_MIRANDA_MISMATCH_H

#include "compiler/miranda/compilation.h"

/* Why something must have a certain type. */
typedef enum DemandKind {
    DEMAND_ARGUMENT,  /* `term` is argument number `index` of `function` */
    DEMAND_FUNCTION,  /* `function` has `index` arguments before `term`, which is one more */
    DEMAND_RESULT,    /* `term` is a right hand side of `definition` */
    DEMAND_PARAMETER, /* a pattern of `definition` is one more than its type allows */
    DEMAND_PATTERN,   /* a pattern, perhaps of `definition` */
    DEMAND_GUARD,
    DEMAND_FILTER,
    DEMAND_ELEMENT,
    DEMAND_RANGE,
    DEMAND_GENERATOR,
    DEMAND_STEP,
} DemandKind;

typedef struct Demand {
    DemandKind kind;
    const Term *term; /* NULL for a pattern */
    Span span;        /* only for a pattern */
    const Term *function;
    uint32_t index;
    bool infix;
    const Definition *definition;
} Demand;

/* Says nothing about a line that already has an error, which is the likely cause. */
void mismatch_report(Compilation *c, const Demand *demand, Unification failure, Type *expected,
                     Type *found);

#endif
