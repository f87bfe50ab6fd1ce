/* Backing off from a spark site. Each spark that turns out not to pay closes its site for longer,
 * and each that pays shortens that time. Any worker may call these; a lost update does no harm. */
#ifndef PRTS_TASKS_SITE_H
#define PRTS_TASKS_SITE_H

#include "scheduler/clock.h"

#include <stdatomic.h>

/* A spark that runs for less than this costs more to hand over than it gains. */
#define SITE_TINY_SPARK MICROSECONDS(10)

/* One that runs for this long would pay for many that do not. */
#define SITE_AMPLE_SPARK MICROSECONDS(100)

/* A zeroed Site is open. */
typedef struct Site {
    _Atomic(Nanoseconds) opens_at;
    _Atomic(Nanoseconds) penalty;
} Site;

Nanoseconds site_opens_at(Site *site);

/* One of its sparks ran for this long. */
void site_reward(Site *site, Nanoseconds ran);

/* The longest that a site should now be closed for. Each idle worker loses that time, so it is
 * short while many are idle and it is not long since a task was of real use. */
Nanoseconds site_longest_closure(Nanoseconds since_useful, unsigned idle_workers);

/* One of its sparks was tiny, or was waited for at once. */
void site_penalise(Site *site, Nanoseconds now, Nanoseconds longest);

/* The program itself says that a spark was not worth it. */
void site_shun(Site *site, Nanoseconds now, Nanoseconds longest);

#endif
