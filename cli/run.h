/* One run of a compiled program, with its engine and its reports. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/compile.h"

/* False, after a message, if a file that the run would write at its end cannot be written, or is
 * the script. It creates and changes nothing. */
bool run_check_outputs(const Options *options, const Script *script);

/* Returns the exit status. After Ctrl-C it ends the process by that signal, as a shell expects. */
int run_program(const Compiled *compiled, const Options *options);

#endif
