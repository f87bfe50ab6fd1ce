/* Memory orders. `useful_at` and `has_collected` are relaxed: they only set the pace. */
#include "prts/tasks/timer.h"

#include "prts/lab/lab.h"
#include "prts/tasks/reducer.h"

#define TIME_SLICE MILLISECONDS(20)
#define SHORTEST_POLL MICROSECONDS(100)
#define SHORTEST_LULL MILLISECONDS(4)

enum {
    /* So parallel work that follows a sequential stretch is late by at most this fraction of it. */
    POLLS_IN_A_QUIET_STRETCH = 16,

    /* A lull is this fraction of the run so far, so there are few however long that is. */
    LULLS_IN_A_RUN = 8,
};

static void request_of_busy(Runtime *runtime, Request request) {
    for (unsigned number = 0; number < run_workers_begun(runtime); number++) {
        if (reducer_next_beat(runtime->reducers[number]) != CLOCK_NEVER) {
            reducer_request(runtime->reducers[number], request);
        }
    }
}

Nanoseconds timer_poll_interval(Nanoseconds quiet) {
    return clock_max(SHORTEST_POLL, clock_min(quiet / POLLS_IN_A_QUIET_STRETCH, TIME_SLICE));
}

static Nanoseconds poll_interval(Runtime *runtime, Nanoseconds now) {
    Nanoseconds quiet = now - atomic_load_explicit(&runtime->useful_at, memory_order_relaxed);
    return run_is_chaotic(runtime) ? SHORTEST_POLL : timer_poll_interval(quiet);
}

typedef struct Timer {
    Runtime *runtime;
    Nanoseconds flushed_at;
    Nanoseconds polled_at;
    Nanoseconds rotated_at;
    Nanoseconds sampled_at;
    Nanoseconds lull_ends_at;
} Timer;

/* Each of these does its duty if that is due, and returns when it next will be. */

static Nanoseconds flush(Timer *timer, Nanoseconds now) {
    if (now >= timer->flushed_at + MILLISECONDS(IO_FLUSH_MILLISECONDS)) {
        io_flush_if_stale(timer->runtime->io);
        timer->flushed_at = now;
    }
    return timer->flushed_at + MILLISECONDS(IO_FLUSH_MILLISECONDS);
}

static Nanoseconds rotate(Timer *timer, Nanoseconds now) {
    if (now >= timer->rotated_at + TIME_SLICE) {
        request_of_busy(timer->runtime, REQUEST_ROTATE);
        timer->rotated_at = now;
    }
    return timer->rotated_at + TIME_SLICE;
}

static Nanoseconds poll_for_sparks(Timer *timer, Nanoseconds now) {
    Nanoseconds interval = poll_interval(timer->runtime, now);
    if (now >= timer->polled_at + interval) {
        request_of_busy(timer->runtime, REQUEST_PROMOTE);
        timer->polled_at = now;
    }
    return timer->polled_at + interval;
}

static Nanoseconds sample(Timer *timer, Nanoseconds now) {
    if (now >= timer->sampled_at + PROFILE_INTERVAL) {
        profile_request_samples(lab_profile(timer->runtime));
        timer->sampled_at = now;
    }
    return timer->sampled_at + PROFILE_INTERVAL;
}

/* A program that builds a structure and then only reads it would otherwise leave it scattered over
 * the nurseries, with an indirection for each thunk. */
static Nanoseconds compact_after_lull(Timer *timer, Nanoseconds now) {
    Runtime *runtime = timer->runtime;
    if (now >= timer->lull_ends_at) {
        if (!atomic_exchange_explicit(&runtime->has_collected, false, memory_order_relaxed)) {
            request_of_busy(runtime, REQUEST_COMPACT);
        }
        timer->lull_ends_at =
            now + clock_max(SHORTEST_LULL, (now - runtime->started_at) / LULLS_IN_A_RUN);
    }
    return timer->lull_ends_at;
}

void timer_run(Runtime *runtime) {
    Nanoseconds start = runtime->started_at;
    Timer timer = {runtime, start, start, start, start, start + SHORTEST_LULL};
    atomic_store_explicit(&runtime->useful_at, start, memory_order_relaxed);
    for (;;) {
        uint32_t seen = event_read(&runtime->alarm);
        if (run_has_ended(runtime) || run_is_interrupted(runtime)) {
            return;
        }
        Nanoseconds now = clock_now();
        Nanoseconds next = clock_min(flush(&timer, now), compact_after_lull(&timer, now));
        if (runtime->options.profile) {
            next = clock_min(next, sample(&timer, now));
        }
        if (runtime->parallel && runtime->rehearsal == NULL) {
            bool saturated = run_idle_turns(runtime) == 0;
            next = clock_min(next, saturated ? rotate(&timer, now) : poll_for_sparks(&timer, now));
        }
        event_wait(&runtime->alarm, seen, 0, next);
    }
}

void timer_expect_work(Runtime *runtime) {
    atomic_store_explicit(&runtime->useful_at, clock_now(), memory_order_relaxed);
    event_notify(&runtime->alarm);
}
