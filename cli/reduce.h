/* One run on a reference reducer, with its reports. */
#ifndef CLI_REDUCE_H
#define CLI_REDUCE_H

#include "cli/options.h"

/* Takes Core that is not optimised, and returns the exit status. */
int reduce_program(Program *program, const Options *options);

#endif
