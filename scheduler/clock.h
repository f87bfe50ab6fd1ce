/* Monotonic time, in nanoseconds. */
#ifndef SCHEDULER_CLOCK_H
#define SCHEDULER_CLOCK_H

#include <stdint.h>
#include <time.h>

typedef int64_t Nanoseconds;

#define MICROSECONDS(count) ((Nanoseconds)(count)*1000)
#define MILLISECONDS(count) (MICROSECONDS(count) * 1000)
#define CLOCK_SECOND MILLISECONDS(1000)
#define CLOCK_NEVER INT64_MAX

static inline Nanoseconds clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * CLOCK_SECOND + now.tv_nsec;
}

static inline struct timespec clock_to_timespec(Nanoseconds time) {
    return (struct timespec){.tv_sec = time / CLOCK_SECOND, .tv_nsec = time % CLOCK_SECOND};
}

static inline Nanoseconds clock_min(Nanoseconds first, Nanoseconds second) {
    return first < second ? first : second;
}

static inline Nanoseconds clock_max(Nanoseconds first, Nanoseconds second) {
    return first > second ? first : second;
}

#endif
