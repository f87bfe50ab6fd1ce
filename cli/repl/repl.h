/* +repl: reads lines, and evaluates or obeys each. docs/repl.md is the manual.
 *
 *   console.h     lines, from a terminal or a pipe
 *   workspace.h   the script: its files, its names and its image
 *   evaluator.h   the runs of expressions, on one heap
 *   attention.h   Ctrl-C
 */
#ifndef CLI_REPL_REPL_H
#define CLI_REPL_REPL_H

#include "cli/options.h"

/* Returns the exit status. */
int repl_run(Arena *arena, const Options *options);

#endif
