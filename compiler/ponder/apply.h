/* The type of an application, and what is said when it has none. */
#ifndef COMPILER_PONDER_APPLY_H
#define COMPILER_PONDER_APPLY_H

#include "compiler/ponder/compilation.h"
#include "compiler/ponder/generality.h"

typedef struct Mismatch {
    uint32_t operand;
    Type *expected; /* NULL if the function takes no such operand */
    Type *result;   /* then: what it gives for those before */
    Clash clash;
} Mismatch;

/* apply.c: the function and the operands have been checked. */
Type *pon_check_application(Compilation *c, Term *apply);

/* mismatch.c */
void pon_report_operand(Compilation *c, const Term *apply, const Mismatch *mismatch);
void pon_report_overloads(Compilation *c, const Term *apply);
/* Adds both types, and what can be said of their difference. */
void pon_explain(Compilation *c, Diagnostic *error, Type *expected, Type *found, Clash clash);

#endif
