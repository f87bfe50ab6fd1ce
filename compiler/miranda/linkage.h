/* How names pass between scripts: %export, and the aliases and bindings of %include.
 *
 * A script with %free is loaded anew for each %include, and checked with its free types opaque.
 * Binding them then opens them, so every later use of the script's names sees what they stand for.
 */
#ifndef COMPILER_MIRANDA_LINKAGE_H
#define COMPILER_MIRANDA_LINKAGE_H

#include "compiler/miranda/compilation.h"

/* Adds what `included` exports to the scope of `module`. */
void linkage_import(Compilation *c, Module *module, const Include *include, const Module *included);

/* Once `module` has declared its names: binds the free names of `included`. The definitions of
 * the values join those of `module`. */
void linkage_bind(Compilation *c, Module *module, const Include *include, const Module *included);

/* Fills in module->exports. */
void linkage_export(Compilation *c, Module *module);

#endif
