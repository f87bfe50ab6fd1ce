/* +trace: a timeline in the Chrome trace format. docs/scaling.md lists its events. */
#ifndef CLI_LAB_TRACE_H
#define CLI_LAB_TRACE_H

#include "prts/runtime.h"

#include <stdio.h>

/* After a run that kept a timeline. */
void trace_write(FILE *out, const Runtime *runtime);

/* What stands in the file during the run, in case the process is killed. */
void trace_write_placeholder(FILE *out);

#endif
