/* From checked syntax to Core: what the files of the translation share.
 *
 * Only what is reached is translated. The first use of a top-level name makes the globals of its
 * declaration and queues that, and pon_translate_program empties the queue.
 */
#ifndef COMPILER_PONDER_TRANSLATOR_H
#define COMPILER_PONDER_TRANSLATOR_H

#include "compiler/core/build.h"
#include "compiler/miranda/lender.h"
#include "compiler/ponder/compilation.h"

typedef struct Translator {
    Compilation *c;
    Lender *lender;
    Program *program;
    const char *function; /* the top-level definition being translated */
    Declarations pending;
    Constructor *pair;
    Constructor *absent;
    Constructor *present;
    Table conversions; /* the function for each that is shared */
    Table showers;     /* the function for each type */
} Translator;

/* translate.c */
/* Performs the file actions that the term gives or, with `shows`, prints its value. */
Program *pon_translate_program(Compilation *c, const Term *term, const char *name, bool shows);
Expr *pon_call_standard(Translator *t, Builder b, const char *name, Exprs operands);

/* translate_conversion.c */
Expr *pon_convert(Translator *t, Builder b, const Conversion *conversion, Expr *value);
/* A pair is taken apart lazily. */
Expr *pon_half(Translator *t, Builder b, Var *pair, uint32_t side);

/* translate_show.c */
/* The text of a value: a string as it is, and anything else as a program would write it. */
Expr *pon_show(Translator *t, Builder b, Type *type, Expr *value);

#endif
