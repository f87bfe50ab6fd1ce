/* Files that an option asks prun to write. Every failure is reported here. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include "compiler/support/load_log.h"

#include <stdio.h>

/* Before the work is done: whether `path` can be written, and is none of the program's sources.
 * It creates and changes nothing. */
bool output_file_check(const char *option, const char *path, const LoadLog *sources);

FILE *output_file_open(const char *path);
bool output_file_close(FILE *file, const char *path);

/* An executable is written beside its place and then renamed, since the old one may be running. */
typedef struct Replacement {
    FILE *file;
    const char *path;
    char *temporary;
} Replacement;

bool output_file_begin_executable(Arena *arena, const char *path, Replacement *replacement);

/* `error` is 0, or the errno value with which the writer gave up. */
bool output_file_finish_executable(const Replacement *replacement, int error);

#endif
