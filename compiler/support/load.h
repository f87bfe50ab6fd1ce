/* Turns files, as people save them, into Sources.
 *
 * The text may be UTF-8, UTF-16 of either byte order, or Latin-1 with the additions of
 * Windows-1252; it may start with a byte-order mark; and its lines may end in LF, CRLF or CR.
 */
#ifndef COMPILER_SUPPORT_LOAD_H
#define COMPILER_SUPPORT_LOAD_H

#include "compiler/support/arena.h"
#include "compiler/support/source.h"

enum {
    LOAD_MAX_BYTES = 16 * 1024 * 1024
};

/* Both return NULL, with the reason in `problem`, for what is unreadable, too large or not text.
 * The source keeps the pointer to `path`. */
Source *load_file(Arena *arena, const char *path, const char **problem);
Source *load_bytes(Arena *arena, const char *path, const char *bytes, size_t count,
                   const char **problem);

/* Where a path that is written in a source leads: it is relative to that source's directory, and
 * may start with ~ or ~user for a home directory. */
const char *load_path_from(Arena *arena, const Source *source, const char *path);

#endif
