/* Backing off from a spark site. Each spark that turns out not to pay closes its site for longer,
 * and each that pays shortens that time. Any worker may call these; a lost update does no harm. */
#ifndef PRTS_TASKS_SITE_H
#define PRTS_TASKS_SITE_H

#include "scheduler/clock.h"

#include <stdatomic.h>

/* A spark that runs for less than this costs more to hand over than it gains. */
#define SITE_TINY_SPARK MICROSECONDS(10)

/* A zeroed Site is open. */
typedef struct Site {
    _Atomic(Nanoseconds) opens_at;
    _Atomic(Nanoseconds) penalty;
} Site;

Nanoseconds site_opens_at(Site *site);

/* One of its sparks ran for this long. */
void site_reward(Site *site, Nanoseconds ran);

/* One of its sparks was tiny, or was waited for at once. */
void site_penalise(Site *site, Nanoseconds now);

/* The program itself says that a spark was not worth it. */
void site_shun(Site *site, Nanoseconds now);

#endif
