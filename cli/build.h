/* +build: makes a standalone executable. */
#ifndef CLI_BUILD_H
#define CLI_BUILD_H

#include "cli/options.h"
#include "cli/script.h"

/* `argv` is the command line that gave `options`. Returns the exit status. */
int build_executable(Arena *arena, const Script *script, const Options *options, int argc,
                     char *const *argv);

#endif
