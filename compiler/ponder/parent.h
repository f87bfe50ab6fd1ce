/* Reads files into a compilation, each after the parents that it names. */
#ifndef COMPILER_PONDER_PARENT_H
#define COMPILER_PONDER_PARENT_H

#include "compiler/ponder/compilation.h"

typedef struct File {
    Term *expression; /* NULL if it has only declarations */
    Span end;
    uint32_t first_declaration; /* of its own, among the compilation's */
} File;

/* The standard prelude and then, unless the path is NULL, the user's program. */
File pon_read_program(Compilation *c, const char *path);

#endif
