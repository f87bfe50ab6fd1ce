/* Interrupts one thread at short intervals, and keeps count of the time that this takes from it.
 *
 * It uses SIGPROF. The functions are for the thread that started it, and a process has one ticker
 * at a time.
 */
#ifndef PRTS_LAB_TICKER_H
#define PRTS_LAB_TICKER_H

#include "scheduler/clock.h"

#include <stdatomic.h>
#include <stdbool.h>

/* Runs in the signal handler. `lost` is the time since the last tick for which the thread did not
 * run: the tick itself, and any wait for a CPU. Returning false stops the ticks. */
typedef bool TickerHandler(void *context, Nanoseconds lost);

typedef struct Ticker {
    bool has_timer;
    timer_t timer;
    TickerHandler *handler;
    void *context;
    _Atomic(Nanoseconds) cost; /* of one tick: 1 µs on some machines, 30 on others */
    _Atomic(Nanoseconds) period;
    _Atomic(Nanoseconds) ticked_at;
} Ticker;

/* Measures the cost of a tick. There are none afterwards until ticker_set. False if the system
 * refuses a timer, and then there never are. */
bool ticker_start(Ticker *ticker, TickerHandler *handler, void *context);
void ticker_stop(Ticker *ticker);

/* Lets the thread run for `quantum` between ticks; with 0 there are none. */
void ticker_set(Ticker *ticker, Nanoseconds quantum);

/* The least quantum that leaves the thread half its time. */
Nanoseconds ticker_finest(Ticker *ticker);

#endif
