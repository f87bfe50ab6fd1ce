#include "cli/interrupt.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

/* One multiplication of huge integers can hold a worker for longer than anyone will wait. */
enum {
    GRACE_NANOSECONDS = 400 * 1000 * 1000,
    GRACE_SECONDS_FOR_RECORDS = 10, /* which would be lost */
};

typedef enum WatchState {
    WATCH_OFF,
    WATCH_ON,
    WATCH_HANDLING, /* the handler is using the runtime and the timer */
    WATCH_INTERRUPTED,
} WatchState;

/* Signal handlers take no context. `state` publishes the other three. */
static _Atomic(WatchState) state;
static Runtime *watched;
static timer_t grace_timer;
static bool has_timer;

static void handle_interrupt(int number) {
    WatchState expected = WATCH_ON;
    /* Acquire pairs with the release in interrupt_watch. */
    if (!atomic_compare_exchange_strong_explicit(&state, &expected, WATCH_HANDLING,
                                                 memory_order_acquire, memory_order_relaxed)) {
        raise(number);
        return;
    }
    int saved_errno = errno;
    if (has_timer) {
        struct itimerspec grace = {.it_value.tv_nsec = GRACE_NANOSECONDS};
        const RuntimeOptions *options = runtime_options(watched);
        grace.it_value.tv_sec =
            options->timeline || options->profile ? GRACE_SECONDS_FOR_RECORDS : 0;
        timer_settime(grace_timer, 0, &grace, NULL);
    }
    runtime_interrupt(watched);
    errno = saved_errno;
    /* Pairs with the acquire in interrupt_unwatch. */
    atomic_store_explicit(&state, WATCH_INTERRUPTED, memory_order_release);
}

void interrupt_watch(Runtime *runtime) {
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN) {
        return;
    }
    /* The handler runs once, so the timer's signal, or a second Ctrl-C, ends the process. */
    struct sigevent second_signal = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGINT};
    has_timer = timer_create(CLOCK_MONOTONIC, &second_signal, &grace_timer) == 0;
    watched = runtime;
    /* Pairs with the acquire in handle_interrupt. */
    atomic_store_explicit(&state, WATCH_ON, memory_order_release);
    action = (struct sigaction){.sa_handler = handle_interrupt,
                                .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
}

bool interrupt_unwatch(void) {
    WatchState last = WATCH_ON;
    /* Acquire pairs with the release in handle_interrupt. */
    while (!atomic_compare_exchange_strong_explicit(&state, &last, WATCH_OFF, memory_order_acquire,
                                                    memory_order_acquire)) {
        if (last == WATCH_HANDLING) {
            sched_yield();
            last = WATCH_INTERRUPTED;
        }
    }
    if (last != WATCH_OFF) {
        signal(SIGINT, SIG_DFL);
        if (has_timer) {
            timer_delete(grace_timer);
        }
    }
    return last == WATCH_INTERRUPTED;
}
