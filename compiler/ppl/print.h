/* Terms and types as text. */
#ifndef COMPILER_PPL_PRINT_H
#define COMPILER_PPL_PRINT_H

#include "compiler/ppl/syntax.h"

#include <stdio.h>

/* On one line, in a form that parses as the same term. */
void ppl_print_term(FILE *out, const PplTerm *term);

/* The types that are written with one notation agree on the names of their variables. Start with
 * {arena}. */
typedef struct PplNotation {
    Arena *arena;
    bool in_full; /* otherwise a long type is cut short */
    Table names;
} PplNotation;

const char *ppl_type_text(PplNotation *notation, Type *type);

#endif
