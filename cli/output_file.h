/* Files that an option asks prun to write. Every failure is reported here. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include <stdbool.h>
#include <stdio.h>

/* Before the run: whether `path` can be written and is not `script`, which may be NULL. */
bool output_file_check(const char *option, const char *path, const char *script);

FILE *output_file_open(const char *path);
bool output_file_close(FILE *file, const char *path);

#endif
