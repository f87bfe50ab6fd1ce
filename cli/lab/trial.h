/* Trials: runs of one program, each in a process of its own, with the same standard input.
 *
 * The process must have only one thread. Input is read only as fast as a trial takes it, so a
 * program that reads nothing waits for nothing, and the input may be endless.
 */
#ifndef CLI_LAB_TRIAL_H
#define CLI_LAB_TRIAL_H

#include "cli/native/digest.h"

#include <sys/types.h>

typedef struct TrialInput {
    off_t start; /* if it is a file, which each trial reads for itself; otherwise -1 */
    char *bytes; /* what has been read so far */
    size_t count;
    size_t capacity;
    bool ended;
} TrialInput;

TrialInput trial_input_open(void);
void trial_input_close(TrialInput *input);

/* Runs in the new process, and returns its exit status. Its standard streams are the trial's, and
 * `terminal` is the descriptor of prun's own standard error. `result` starts zeroed. */
typedef int TrialBody(void *context, void *result, int terminal);

typedef struct Trial {
    TrialBody *body;
    void *context;
    void *result; /* receives what the body has left in its own */
    size_t result_bytes;
    bool shown; /* its output is passed on */
} Trial;

typedef struct TrialOutcome {
    int status;
    int signal;       /* that ended it, or 0 */
    int output_error; /* the error number, if what was to be shown could not be */
    Digest output;
    Digest errors;
    char last_error[512]; /* the end of its standard error */
} TrialOutcome;

/* False, after a message, if the system refuses. Ctrl-C ends this process by that signal, once the
 * trial has ended. */
bool trial_run(const Trial *trial, TrialInput *input, TrialOutcome *outcome);

#endif
