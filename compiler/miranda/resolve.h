/* Finds what each name in an expression or a pattern stands for, and sorts definitions into groups
 * that are mutually recursive. A name with a signature makes nothing wait for its definition. */
#ifndef COMPILER_MIRANDA_RESOLVE_H
#define COMPILER_MIRANDA_RESOLVE_H

#include "compiler/miranda/compilation.h"

/* Types can be inferred even after errors: an unknown name has no entity. */
void resolve_script(Compilation *c, Module *module);

/* A definition from parse_command, in the scope of the module. */
void resolve_command(Compilation *c, const Module *module, Definition *command);

#endif
