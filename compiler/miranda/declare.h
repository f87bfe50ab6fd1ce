/* Enters what a script declares at top level into its scope, after what it includes. */
#ifndef COMPILER_MIRANDA_DECLARE_H
#define COMPILER_MIRANDA_DECLARE_H

#include "compiler/miranda/compilation.h"

/* Types and constructors are complete afterwards; values have the types of their signatures. */
void declare_script(Compilation *c, Module *module);

/* Makes an entity for each name that the definition gives a value, and lists it in `defined`. */
void declare_definition(Compilation *c, Definition *definition);

#endif
