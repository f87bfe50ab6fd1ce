/* A child process, with everything that it starts in turn, which cannot outlive prun.
 *
 * The job is a process group, and holds the reading end of a pipe whose only writer is prun: its
 * lifeline. That end is set to send SIGKILL to the group when the pipe changes, and the one change
 * it ever sees is the writer closing. So the kernel ends the job however prun ends, even by
 * SIGKILL. The job gets its input only once the lifeline is set.
 *
 * One thread at a time may use a job.
 */
#ifndef CLI_NATIVE_JOB_H
#define CLI_NATIVE_JOB_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

enum {
    JOB_LOG_BYTES = 4096,
    JOB_WAIT_MOST = 64, /* jobs in one call of job_wait */
};

typedef struct JobRequest {
    const char *program;
    const char *const *arguments; /* from the program's name; ends with NULL */
    const char *scratch;          /* the job's TMPDIR */
    const char *input;            /* must last until the job is over */
    size_t input_bytes;
    int niceness; /* how much lower its priority is than prun's */
} JobRequest;

typedef struct Job {
    pid_t leader; /* 0 once the job is over */
    int status;   /* then, the leader's, as from waitpid */

    /* The start of what it wrote to stdout and stderr. NUL-terminated. */
    char log[JOB_LOG_BYTES];
    size_t log_bytes;

    const char *unsent;
    size_t unsent_bytes;
    int input, output, lifeline; /* our ends; -1 once closed */
} Job;

/* Returns 0, or an errno value. */
int job_start(Job *job, const JobRequest *request);

/* Serves the jobs until one is over, `alarm` can be read or the time is up, and perhaps less long.
 * -1 means no alarm, or no limit. */
void job_wait(Job *const *jobs, size_t count, int alarm, int milliseconds);

/* On return none of the job's processes is left. */
void job_kill(Job *job);

static inline bool job_is_over(const Job *job) {
    return job->leader == 0;
}

#endif
