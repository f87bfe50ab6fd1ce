/* One run of a compiled program, with its engine. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/compile.h"
#include "cli/native/native.h"
#include "cli/stats.h"

/* A program, and how to run it. */
typedef struct Subject {
    const Compiled *compiled;
    const Options *options;
    const LoadLog *sources;
    const NativeCode *built; /* the native code of a standalone executable, or NULL */
} Subject;

/* Sees the runtime after the run. False, after a message, makes a run that succeeded fail. */
typedef bool RunObserver(void *context, const Summary *summary);

/* Returns the exit status. After Ctrl-C it ends the process by that signal, as a shell expects. */
int run_observed(const Subject *subject, RunObserver *observer, void *context);

/* Without a run: fills the cache, and returns whether all of the program is then native. */
bool run_compile_natively(const Subject *subject);

#endif
