/* What +build writes: a copy of prun, followed by a program's sources and its native code.
 *
 * Such an executable compiles the sources again when it starts, as far as G-code. The interpreter
 * and readvals need that much anyway, and so there is no second form of the image to keep in step.
 */
#ifndef CLI_BUNDLE_H
#define CLI_BUNDLE_H

#include "cli/native/native.h"
#include "compiler/support/load_log.h"

typedef struct Bundle {
    int argc; /* the command line that built it */
    char *const *argv;
    const char *script; /* the path that was found; NULL if there is only an expression */
    LoadLog sources;
    NativeCode code;
} Bundle;

/* Whether the running executable was written by bundle_write. It touches no file. */
bool bundle_is_present(void);

/* Both are false after a message. The file is replaced all at once, or left as it was. */
bool bundle_read(Arena *arena, Bundle *bundle);
bool bundle_write(Arena *arena, const Bundle *bundle, const char *path);

#endif
