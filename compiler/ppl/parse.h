/* Text to terms, with every variable joined to its binder. */
#ifndef COMPILER_PPL_PARSE_H
#define COMPILER_PPL_PARSE_H

#include "compiler/ppl/scope.h"

/* NULL after a syntax error. A term may come with other errors, such as undefined names. The
 * variables of its outermost `let`s are left in the scope. */
PplTerm *ppl_parse(Symbols *symbols, PplScope *scope, const Source *source);

#endif
