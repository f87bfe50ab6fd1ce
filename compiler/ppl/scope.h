/* The variables that are visible at a place in the text. */
#ifndef COMPILER_PPL_SCOPE_H
#define COMPILER_PPL_SCOPE_H

#include "compiler/ppl/syntax.h"
#include "compiler/support/diagnostics.h"

typedef struct PplEntry {
    PplBinder *binder;
    PplBinder *hidden; /* what the name meant before; may be NULL */
} PplEntry;

/* Start with {diagnostics}. */
typedef struct PplScope {
    Diagnostics *diagnostics;
    VECTOR(PplEntry) entries; /* outermost first */
    Table visible;            /* from symbols to binders */
    Table being_defined;      /* from symbols to the binders of the plain `let`s around the place */
} PplScope;

void ppl_scope_enter(PplScope *scope, PplBinder *binder);
/* Removes the innermost variables. */
void ppl_scope_leave(PplScope *scope, uint32_t count);

/* Makes `term` the variable or basic function of this name, or reports that there is none. */
void ppl_scope_resolve(PplScope *scope, const Symbol *name, PplTerm *term);

#endif
