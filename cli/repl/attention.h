/* Ctrl-C in a session: it stops what is under way, and never ends the process. It also makes a read
 * by the main thread fail with EINTR. All of these are for the main thread. */
#ifndef CLI_REPL_ATTENTION_H
#define CLI_REPL_ATTENTION_H

#include "prts/runtime.h"

/* Does nothing if the process was started with SIGINT ignored. */
void attention_start(void);

/* Returns whether Ctrl-C has come since the last call. */
bool attention_take(void);

/* runtime_run, which Ctrl-C interrupts: even one that came before, if it has not been taken. */
int attention_run(Runtime *runtime);

#endif
