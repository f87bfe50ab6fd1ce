/* Ctrl-C. Outside a run it simply ends the process. During one it stops the run in good order, so
 * that output and statistics are written; a run that is slow to stop is ended regardless. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include "prts/runtime.h"

/* For one runtime at a time. Does nothing if the process was started with SIGINT ignored. */
void interrupt_watch(Runtime *runtime);

/* Returns whether Ctrl-C came since interrupt_watch. */
bool interrupt_unwatch(void);

#endif
