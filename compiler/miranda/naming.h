/* Errors about names: unknown ones, and ones that are taken. */
#ifndef COMPILER_MIRANDA_NAMING_H
#define COMPILER_MIRANDA_NAMING_H

#include "compiler/miranda/compilation.h"

/* Suggests a name of the same kind from the scope or among the locals, or says how Miranda spells
 * what other languages call by this name. */
void naming_suggest(Diagnostic *error, const Scope *scope, Entities locals, Name name,
                    EntityKind kind);

/* Whether this is a reserved word elsewhere, so that the rest of its line is not Miranda either. */
bool naming_is_foreign_keyword(const Symbol *name);

/* Reports that `name` is defined by two definitions of one block. */
void naming_report_twice(Compilation *c, Name name, const Entity *earlier);

/* Adds a top-level name, unless it is taken: then reports that, and returns false. */
bool naming_claim(Compilation *c, Module *module, Entry entry);

#endif
