/* Terms to Core. Sharing an argument, as Core does, gives the same values as call-by-name. */
#ifndef COMPILER_PPL_TRANSLATE_H
#define COMPILER_PPL_TRANSLATE_H

#include "compiler/core/build.h"
#include "compiler/ppl/syntax.h"

typedef struct PplTranslator {
    Program *program;
    const char *function; /* the outermost definition around the place; may be NULL */
    Table sums;           /* from widths to data types */
} PplTranslator;

/* The constructor of one component, from 1, of the sums of this width. */
Constructor *ppl_injection(PplTranslator *t, uint32_t index, uint32_t width);

/* A program that prints the value of a closed term of this type. */
Program *ppl_translate(Arena *arena, const PplTerm *term, Type *type);

#endif
