/* One run of a compiled program, with its engine and its reports. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/compile.h"
#include "cli/native/native.h"

/* False, after a message, if a file that the run would write at its end cannot be written, or is
 * one of the sources. It creates and changes nothing. */
bool run_check_outputs(const Options *options, const LoadLog *sources);

/* Returns the exit status. After Ctrl-C it ends the process by that signal, as a shell expects.
 * `built` is the native code of a standalone executable, and otherwise NULL. */
int run_program(const Compiled *compiled, const Options *options, const NativeCode *built);

#endif
