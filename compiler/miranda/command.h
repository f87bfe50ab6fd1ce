/* Expressions that are not part of a script: those of +eval, and the lines that readvals reads. */
#ifndef COMPILER_MIRANDA_COMMAND_H
#define COMPILER_MIRANDA_COMMAND_H

#include "compiler/miranda/compilation.h"

typedef struct Command {
    Definition *definition; /* NULL after errors, and if the text holds only layout */
    Type *type;
} Command;

/* Checks the text in the scope of the module. Messages call it `name`. `expected` may be NULL. */
Command command_check(Compilation *c, const Module *module, const char *name, const char *text,
                      Type *expected);

/* The module's scope, with the command of this text in it as `$$`. NULL after errors. */
const Module *command_recall(Compilation *c, const Module *module, const char *text);

#endif
