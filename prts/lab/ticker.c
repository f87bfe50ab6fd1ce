/* Memory orders. All are relaxed: one thread and its own signal handler share them. */
#include "prts/lab/ticker.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define TRIAL_QUANTUM MICROSECONDS(150)
#define TRIAL_PATIENCE MILLISECONDS(200)

/* A tick later than this found the thread without a CPU. A page fault takes less. */
#define LATE MICROSECONDS(400)

enum {
    TRIAL_TICKS = 15
};

static Nanoseconds load(_Atomic(Nanoseconds) *time) {
    return atomic_load_explicit(time, memory_order_relaxed);
}

static void store(_Atomic(Nanoseconds) *time, Nanoseconds value) {
    atomic_store_explicit(time, value, memory_order_relaxed);
}

static void set_period(Ticker *ticker, Nanoseconds period) {
    store(&ticker->period, period);
    store(&ticker->ticked_at, clock_now());
    struct itimerspec setting = {clock_to_timespec(period), clock_to_timespec(period)};
    timer_settime(ticker->timer, 0, &setting, NULL);
}

static void handle_tick(int number, siginfo_t *signal, void *registers) {
    (void)number;
    (void)registers;
    if (signal->si_code != SI_TIMER) {
        return;
    }
    int saved_errno = errno;
    Ticker *ticker = signal->si_value.sival_ptr;
    Nanoseconds now = clock_now();
    Nanoseconds lateness = now - load(&ticker->ticked_at) - load(&ticker->period);
    store(&ticker->ticked_at, now);
    Nanoseconds lost = load(&ticker->cost) + (lateness > LATE ? lateness : 0);
    if (ticker->handler != NULL && !ticker->handler(ticker->context, lost)) {
        set_period(ticker, 0);
    }
    errno = saved_errno;
}

static int compare_times(const void *first, const void *second) {
    Nanoseconds difference = *(const Nanoseconds *)first - *(const Nanoseconds *)second;
    return (difference > 0) - (difference < 0);
}

/* The median gap that a tick leaves between two readings of the clock. */
static Nanoseconds measure_cost(Ticker *ticker) {
    Nanoseconds gaps[TRIAL_TICKS] = {0};
    size_t count = 0;
    set_period(ticker, TRIAL_QUANTUM);
    Nanoseconds before = clock_now();
    Nanoseconds deadline = before + TRIAL_PATIENCE;
    while (count < TRIAL_TICKS && before < deadline) {
        Nanoseconds now = clock_now();
        Nanoseconds ticked_at = load(&ticker->ticked_at);
        if (before < ticked_at && ticked_at <= now) {
            gaps[count++] = now - before;
        }
        before = now;
    }
    set_period(ticker, 0);
    qsort(gaps, count, sizeof *gaps, compare_times);
    return clock_min(gaps[count / 2], TRIAL_QUANTUM);
}

bool ticker_start(Ticker *ticker, TickerHandler *handler, void *context) {
    struct sigevent event = {
        .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGPROF, .sigev_value.sival_ptr = ticker};
    event._sigev_un._tid = gettid();
    ticker->has_timer = timer_create(CLOCK_MONOTONIC, &event, &ticker->timer) == 0;
    if (!ticker->has_timer) {
        return false;
    }
    struct sigaction action = {.sa_sigaction = handle_tick, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGPROF, &action, NULL);
    sigaddset(&action.sa_mask, SIGPROF);
    pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    store(&ticker->cost, measure_cost(ticker));
    ticker->context = context;
    ticker->handler = handler;
    return true;
}

/* Ignoring the signal discards one that is pending, which would name the ticker. */
void ticker_stop(Ticker *ticker) {
    if (ticker->has_timer) {
        timer_delete(ticker->timer);
        signal(SIGPROF, SIG_IGN);
        signal(SIGPROF, SIG_DFL);
    }
}

void ticker_set(Ticker *ticker, Nanoseconds quantum) {
    Nanoseconds period = quantum == 0 ? 0 : quantum + load(&ticker->cost);
    if (ticker->has_timer && period != load(&ticker->period)) {
        set_period(ticker, period);
    }
}

Nanoseconds ticker_finest(Ticker *ticker) {
    return load(&ticker->cost);
}
