/* Memory orders. All are relaxed: a site only gives advice. */
#include "prts/tasks/site.h"

#define FIRST_PENALTY MICROSECONDS(10)
#define FIRST_SHUNNING MICROSECONDS(500)
#define LONGEST_PENALTY MILLISECONDS(20)

enum {
    /* A reward only halves the penalty, so a site whose sparks pay half the time still closes. */
    GROWTH = 4,
    MOST_IDLE_WORKERS_COUNTED = 16,
};

static Nanoseconds load_penalty(Site *site) {
    return atomic_load_explicit(&site->penalty, memory_order_relaxed);
}

Nanoseconds site_opens_at(Site *site) {
    return atomic_load_explicit(&site->opens_at, memory_order_relaxed);
}

void site_reward(Site *site, Nanoseconds ran) {
    Nanoseconds penalty = load_penalty(site);
    if (penalty != 0) {
        atomic_store_explicit(&site->penalty, ran > GROWTH * penalty ? 0 : penalty / 2,
                              memory_order_relaxed);
    }
}

Nanoseconds site_longest_closure(Nanoseconds since_useful, unsigned idle_workers) {
    Nanoseconds losers = clock_max(1, clock_min(idle_workers, MOST_IDLE_WORKERS_COUNTED));
    return clock_min(2 * since_useful / losers, LONGEST_PENALTY);
}

/* Many workers can report on one bad moment, such as the end of a parallel phase. It counts once.
 */
static void close_site(Site *site, Nanoseconds now, Nanoseconds least, Nanoseconds longest) {
    if (now < site_opens_at(site) && load_penalty(site) >= least) {
        return;
    }
    Nanoseconds penalty = GROWTH * load_penalty(site);
    penalty = clock_max(least, clock_min(penalty, longest));
    atomic_store_explicit(&site->penalty, penalty, memory_order_relaxed);
    atomic_store_explicit(&site->opens_at, now + penalty, memory_order_relaxed);
}

void site_penalise(Site *site, Nanoseconds now, Nanoseconds longest) {
    close_site(site, now, FIRST_PENALTY, longest);
}

void site_shun(Site *site, Nanoseconds now, Nanoseconds longest) {
    close_site(site, now, FIRST_SHUNNING, longest);
}
