/* Hindley-Milner type inference (Peyton Jones, chapters 8 and 9), a group of definitions at a time.
 *
 * It gives every value its type, and records the type of each operator, `show` and `readvals`.
 */
#ifndef COMPILER_MIRANDA_INFER_H
#define COMPILER_MIRANDA_INFER_H

#include "compiler/miranda/compilation.h"

void infer_script(Compilation *c, const Module *module);

/* Returns the type of a command, which must be `expected` unless that is NULL. In a command,
 * `show` may be polymorphic. */
Type *infer_command(Compilation *c, const Definition *command, Type *expected);

#endif
