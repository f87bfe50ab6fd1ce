/* The C compiler: finding it, telling it from any other, and the command that runs it. */
#ifndef CLI_NATIVE_TOOLCHAIN_H
#define CLI_NATIVE_TOOLCHAIN_H

#include "cli/native/digest.h"
#include "compiler/support/vector.h"

typedef VECTOR(const char *) Words;

typedef struct Toolchain {
    const char *name; /* for messages */
    const char *path; /* of the executable; NULL if there is none */
    Words words;      /* the command, up to the files */
    Digest identity;  /* changes with the compiler's files, its flags and its search paths */
} Toolchain;

/* `setting` is the value of CC, or NULL for the system's compiler. It may hold arguments, quoted as
 * in a shell, but no shell ever sees it. Nothing is run. */
Toolchain toolchain_find(Arena *arena, const char *setting);

/* The arguments that turn C on standard input into the library `output`. Ends with NULL. */
const char **toolchain_command(Arena *arena, const Toolchain *toolchain, const char *output);

#endif
