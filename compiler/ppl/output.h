/* The Core that turns a program's value into its output. */
#ifndef COMPILER_PPL_OUTPUT_H
#define COMPILER_PPL_OUTPUT_H

#include "compiler/ppl/translate.h"

/* A lazy string: the value in full, and then a newline. */
Expr *ppl_output(PplTranslator *t, Builder b, Expr *value, Type *type);

#endif
