/* The type checker. It gives every binder its type, chooses the meaning of each operator, and
 * records conversions. An expression with an error gets the error type, and causes no more. */
#ifndef COMPILER_PONDER_CHECK_H
#define COMPILER_PONDER_CHECK_H

#include "compiler/ponder/compilation.h"

void pon_check_declarations(Compilation *c, Declarations declarations);
Type *pon_check_term(Compilation *c, Term *term);

/* A checked term, cast to a list of file actions. NULL if it is not one. */
Term *pon_as_program(Compilation *c, Term *term);

#endif
