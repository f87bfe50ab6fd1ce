/* Lends the functions of the Miranda prelude to the front end of another language: those that do
 * input and output, and those that the optimiser calls (compiler/core/roles.def). */
#ifndef COMPILER_MIRANDA_LENDER_H
#define COMPILER_MIRANDA_LENDER_H

#include "compiler/core/core.h"

typedef struct Lender Lender;

Lender *lender_open(Arena *arena);
/* A new program, for the borrower to add to. */
Program *lender_program(const Lender *lender);
/* By a name that world.m, ahead.m or a file that they include exports. */
Global *lender_global(Lender *lender, const char *name);
/* Fills the roles that the borrower has not, and gives every global that was lent its body. */
void lender_close(Lender *lender);

#endif
