/* Memory orders. All are sequentially consistent, as are the scheduler's that they stand for. */
#include "cli/lab/costs.h"

#include "scheduler/cpus.h"
#include "scheduler/deque.h"
#include "scheduler/event.h"

#include <pthread.h>
#include <stdlib.h>

#define PATIENCE MILLISECONDS(100)
#define TIME_TO_FALL_ASLEEP MICROSECONDS(200)

/* An exchange that takes this long has waited for a CPU. */
#define UNDISTURBED MILLISECONDS(1)

enum {
    SAMPLES = 21
};

static const Costs TYPICAL = {.steal = 0.5e-6, .wake = 30e-6, .start = 100e-6};

typedef struct Partner {
    Deque deque;
    alignas(CACHE_LINE_BYTES) _Atomic(bool) asked;
    _Atomic(bool) sleeps; /* between requests, instead of spinning */
    _Atomic(bool) dismissed;
    Event alarm;
} Partner;

static bool load(_Atomic(bool) *flag) {
    return atomic_load_explicit(flag, memory_order_seq_cst);
}

static void store(_Atomic(bool) *flag, bool value) {
    atomic_store_explicit(flag, value, memory_order_seq_cst);
}

static void *answer_requests(void *context) {
    Partner *partner = context;
    deque_register_thread();
    for (;;) {
        uint32_t seen = event_read(&partner->alarm);
        if (load(&partner->asked)) {
            store(&partner->asked, false);
            deque_push(&partner->deque, 1);
        } else if (load(&partner->dismissed)) {
            deque_unregister_thread();
            return NULL;
        } else if (load(&partner->sleeps)) {
            event_wait(&partner->alarm, seen, 0, CLOCK_NEVER);
        }
    }
}

/* Returns the time from `began` until the partner's answer. */
static Nanoseconds ask(Partner *partner, Nanoseconds began) {
    store(&partner->asked, true);
    event_notify(&partner->alarm);
    while (deque_steal(&partner->deque) == DEQUE_NONE) {
        event_relax();
    }
    return clock_now() - began;
}

static int compare_times(const void *first, const void *second) {
    Nanoseconds difference = *(const Nanoseconds *)first - *(const Nanoseconds *)second;
    return (difference > 0) - (difference < 0);
}

/* The median in seconds, or 0 if too few exchanges went undisturbed. */
static double time_exchanges(Partner *partner, Nanoseconds rest) {
    Nanoseconds samples[SAMPLES];
    Nanoseconds deadline = clock_now() + PATIENCE;
    size_t count = 0;
    for (Nanoseconds now = 0; count < SAMPLES && now < deadline; now = clock_now()) {
        Nanoseconds due = clock_now() + rest;
        while (clock_now() < due) {
        }
        samples[count] = ask(partner, clock_now());
        count += samples[count] < UNDISTURBED;
    }
    qsort(samples, count, sizeof *samples, compare_times);
    Nanoseconds median = count > SAMPLES / 2 ? samples[count / 2] : 0;
    return (double)median / CLOCK_SECOND;
}

Costs costs_measure(void) {
    Partner partner = {0};
    pthread_t thread;
    Nanoseconds began = clock_now();
    if (cpus_usable() < 2 || pthread_create(&thread, NULL, answer_requests, &partner) != 0) {
        return TYPICAL;
    }
    deque_register_thread();
    Nanoseconds start = ask(&partner, began);
    Costs costs = {.steal = time_exchanges(&partner, 0), .measured = true};
    store(&partner.sleeps, true);
    costs.wake = time_exchanges(&partner, TIME_TO_FALL_ASLEEP);
    costs.start = start < UNDISTURBED ? (double)start / CLOCK_SECOND : TYPICAL.start;

    store(&partner.dismissed, true);
    event_notify(&partner.alarm);
    pthread_join(thread, NULL);
    deque_unregister_thread();
    deque_destroy(&partner.deque);
    return costs.steal > 0 && costs.wake > 0 ? costs : TYPICAL;
}
