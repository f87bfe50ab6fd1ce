/* Tokens to syntax. After a syntax error the result is incomplete, and good for nothing. */
#ifndef COMPILER_MIRANDA_PARSE_H
#define COMPILER_MIRANDA_PARSE_H

#include "compiler/miranda/syntax.h"
#include "compiler/support/diagnostics.h"

/* Reports at most one error for each declaration. */
Script *parse_script(Diagnostics *diagnostics, Tokens tokens);

/* An expression, perhaps with guards and `where`, as a definition without a name. */
Definition *parse_command(Diagnostics *diagnostics, Tokens tokens);

TypeTerm *parse_whole_type(Diagnostics *diagnostics, Tokens tokens);

#endif
