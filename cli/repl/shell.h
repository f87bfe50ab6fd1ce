/* Other programs, run on the session's terminal. Each returns when the program has ended. */
#ifndef CLI_REPL_SHELL_H
#define CLI_REPL_SHELL_H

#include "compiler/support/arena.h"

#include <stdint.h>

void shell_run(const char *command);

/* With $VISUAL, $EDITOR or vi, at `line` unless that is 0. */
void shell_edit(Arena *arena, const char *path, uint32_t line);

#endif
