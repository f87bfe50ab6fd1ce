/* The state of one run of the front end.
 *
 * A program is its parents' declarations, then its own, then an expression. parse.h reads them in
 * that order into one scope, check.h finds their types, and translator.h makes Core of what the
 * expression reaches.
 */
#ifndef COMPILER_PONDER_COMPILATION_H
#define COMPILER_PONDER_COMPILATION_H

#include "compiler/ponder/scope.h"
#include "compiler/support/diagnostics.h"
#include "compiler/support/load_log.h"

typedef struct Compilation {
    Arena *arena;
    Symbols symbols;
    Diagnostics diagnostics;
    Typer typer;
    Scope scope;
    Declarations declarations; /* those at top level, of every file */
    Table standard;            /* the standard prelude's binders, by symbol */
    LoadLog *log;
    bool has_syntax_errors;
    bool has_reported_exhaustion;
} Compilation;

/* The compilation must stay where it is. */
void pon_compilation_start(Compilation *c, Arena *arena);

/* A value of the standard prelude, or the first meaning that it gives an operator. */
Binder *pon_standard(Compilation *c, const char *name);

/* Whether the typer's ration is spent. The first time that it is, reports so at this place. */
bool pon_is_exhausted(Compilation *c, Span span);

#endif
