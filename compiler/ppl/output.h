/* The Core that prints a program's value. */
#ifndef COMPILER_PPL_OUTPUT_H
#define COMPILER_PPL_OUTPUT_H

#include "compiler/ppl/translate.h"

/* Writes the value in full, from the left, and then a newline. Its own value is 0. */
Expr *ppl_output(PplTranslator *t, Builder b, Expr *value, Type *type);

#endif
