/* Call-by-name reduction by substitution: the paper's table 2, and the basic functions. */
#ifndef COMPILER_PPL_STEP_H
#define COMPILER_PPL_STEP_H

#include "compiler/ppl/syntax.h"
#include "compiler/support/diagnostics.h"

/* Prints a closed, well-typed term and each term that it reduces to, one to a line, until one is in
 * normal form, an error is reported or `out` fails. It may rename variables. */
void ppl_step(Symbols *symbols, Diagnostics *diagnostics, const PplTerm *program, FILE *out);

#endif
