/* From types as they are written to Types, with their synonyms expanded. */
#ifndef COMPILER_MIRANDA_ELABORATE_H
#define COMPILER_MIRANDA_ELABORATE_H

#include "compiler/miranda/compilation.h"

/* A scheme, generic in all its variables. */
Type *elaborate_signature(Compilation *c, const Scope *scope, const TypeTerm *term);

/* The type of an operator. */
Type *elaborate_operator(Compilation *c, TokenKind operation);

/* Gives a type name the meaning or the constructors' types that its definition writes. The names
 * of all the script's types and constructors are in the scope already. */
void elaborate_definition(Compilation *c, const Scope *scope, Entity *name);

/* Lets the names stand for their meanings, or stops that. */
void elaborate_open(Entities names, bool open);

/* Reports each of the names, all open, whose meaning never ends. It is then closed for good. */
void elaborate_check_finite(Compilation *c, Entities names);

/* Whether an operation on types has met the limit since the last call. Reports it at `span`. */
bool elaborate_report_size(Compilation *c, Span span);

#endif
