/* Seconds on the two clocks that the command line reads. Only differences mean anything. */
#ifndef CLI_CLOCK_H
#define CLI_CLOCK_H

#include <time.h>

static inline double clock_seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static inline double clock_wall_seconds(void) {
    return clock_seconds(CLOCK_MONOTONIC);
}

/* Of all threads together, but not of child processes. */
static inline double clock_cpu_seconds(void) {
    return clock_seconds(CLOCK_PROCESS_CPUTIME_ID);
}

#endif
