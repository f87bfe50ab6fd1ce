/* Loads scripts, each after those it includes, and takes them through every check.
 *
 * Each function returns NULL if the script has errors, which have then been reported.
 */
#ifndef COMPILER_MIRANDA_MODULE_H
#define COMPILER_MIRANDA_MODULE_H

#include "compiler/miranda/compilation.h"

/* A file of the prelude: "stdenv.m". */
Module *module_load_prelude(Compilation *c, const char *name);

/* The user's script, or an empty one if the path is NULL. c->standard is loaded already. */
Module *module_load_script(Compilation *c, const char *path);

#endif
