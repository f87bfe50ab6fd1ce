/* Files that the build places inside the executable, so that prun works from any directory:
 * everything in prelude/, and the prts headers that generated C includes. */
#ifndef COMPILER_SUPPORT_EMBEDDED_H
#define COMPILER_SUPPORT_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedFile {
    const char *path; /* from the root of the source tree: "prelude/stdenv.m" */
    const char *text; /* NUL-terminated */
    size_t length;
} EmbeddedFile;

/* Ends with an entry whose path is NULL. */
extern const EmbeddedFile embedded_files[];

/* NULL if there is no such file. */
const EmbeddedFile *embedded_find(const char *path);

#endif
