/* The state of one run of the front end.
 *
 * Each script goes through lexer.h, parse.h, declare.h, resolve.h and infer.h, in the order that
 * module.h decides. Then translate.h turns what the program reaches into Core.
 */
#ifndef COMPILER_MIRANDA_COMPILATION_H
#define COMPILER_MIRANDA_COMPILATION_H

#include "compiler/miranda/lexer.h"
#include "compiler/miranda/type.h"
#include "compiler/support/diagnostics.h"

typedef struct Module {
    const Source *source;
    Script *script;
    Scope scope;
    Scope exports;
    bool complete; /* it is no longer being loaded */
    bool sound;    /* and it has no errors */
} Module;

typedef struct Compilation {
    Arena *arena;
    Symbols symbols;
    Diagnostics diagnostics;
    Typer typer;
    Program *program;

    Scope built_in; /* num, char, bool, True and False */
    Scope library;  /* whatever the files of the prelude export, to users or to the compiler */
    const Module *standard;
    Type *operator_types[TOKEN_COUNT]; /* each made when it is first needed */

    Table modules;           /* by the symbol of their file's identity */
    Entities types;          /* all that any script defines */
    Definitions definitions; /* all at the top level of the user's scripts */
    Files files;
} Compilation;

/* The compilation must stay where it is. */
void compilation_start(Compilation *c, Arena *arena);

/* NULL if no file of the prelude that is loaded exports the name. */
Entity *compilation_library(Compilation *c, const char *name);

#endif
