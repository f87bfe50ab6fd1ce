/* An event count: lets threads sleep on a futex until some condition of their own holds.
 *
 *   waiter                                     notifier
 *   seen = event_read(&event)                  make the condition true
 *   if the condition is false:                 event_notify(&event)
 *       event_wait(&event, seen, ...), repeat
 *
 * A notification after event_read ends the wait, so none is lost. A zeroed Event is ready for use.
 */
#ifndef SCHEDULER_EVENT_H
#define SCHEDULER_EVENT_H

#include "scheduler/clock.h"

#include <stdatomic.h>

typedef struct Event {
    _Atomic(uint32_t) count;
    _Atomic(uint32_t) sleepers;
} Event;

uint32_t event_read(Event *event);

/* Spins for `spin`, then sleeps until `deadline` at the latest. It may return early. */
void event_wait(Event *event, uint32_t seen, Nanoseconds spin, Nanoseconds deadline);

/* Wakes every waiter, with no system call unless one sleeps. Safe in a signal handler. */
void event_notify(Event *event);

/* A short pause within a spin, which leaves the core to its other hardware thread. */
void event_relax(void);

#endif
