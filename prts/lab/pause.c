#include "prts/lab/pause.h"

/* A shorter collection is unlikely to have lost its CPU, and the two clocks disagree about it. */
#define LONG_PAUSE MICROSECONDS(400)

/* A batch takes less even with a page fault, so beyond this the machine has stalled: a virtual one
 * does for milliseconds, on memory that its host has taken back. */
#define LONGEST_BATCH MICROSECONDS(400)

static Nanoseconds cpu_time(void) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return used.tv_sec * CLOCK_SECOND + used.tv_nsec;
}

void pause_begin(PauseMeter *meter, CollectPlan plan, unsigned stopped) {
    meter->pause = (Pause){.stopped = stopped, .helpers = plan.helpers, .major = plan.major};
    meter->leaders_share = meter->helpers_share = meter->depth = meter->stalled = 0;
    meter->is_helpers = false;
    meter->count = 0;
    meter->began_on_cpu = cpu_time();
    meter->began = meter->batch_began = clock_now();
}

void pause_change_roots(PauseMeter *meter, bool is_helpers) {
    meter->helpers_share = 0;
    meter->is_helpers = is_helpers;
}

void pause_note_work(PauseMeter *meter, const Word *items, size_t count) {
    Nanoseconds now = clock_now();
    Nanoseconds batch = clock_min(now - meter->batch_began, LONGEST_BATCH);
    meter->stalled += now - meter->batch_began - batch;
    Pause *pause = &meter->pause;
    Nanoseconds *share = meter->is_helpers ? &meter->helpers_share : &meter->leaders_share;
    *share += batch;
    pause->tracing += batch;
    pause->heaviest = clock_max(pause->heaviest, *share);

    /* The batch ended in work that came from the oldest item that it took. */
    count = count < PAUSE_WATCHED_ITEMS ? count : PAUSE_WATCHED_ITEMS;
    size_t kept = 0;
    while (kept < count && kept < meter->count && items[kept] == meter->items[kept]) {
        kept++;
    }
    pause->chain = clock_max(pause->chain, meter->depth + batch);
    meter->depth = (kept < meter->count ? meter->depths[kept] : meter->depth) + batch;
    for (meter->count = kept; meter->count < count; meter->count++) {
        meter->items[meter->count] = items[meter->count];
        meter->depths[meter->count] = meter->depth;
    }
    meter->depth = count == 0 ? 0 : meter->depth;
    meter->batch_began = now;
}

Pause pause_end(PauseMeter *meter) {
    Pause pause = meter->pause;
    Nanoseconds elapsed = clock_now() - meter->began - meter->stalled;
    pause.serial = elapsed - pause.tracing;
    if (elapsed > LONG_PAUSE) {
        double share =
            (double)clock_min(cpu_time() - meter->began_on_cpu, elapsed) / (double)elapsed;
        Nanoseconds *parts[] = {&pause.serial, &pause.tracing, &pause.chain, &pause.heaviest};
        for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
            *parts[i] = (Nanoseconds)((double)*parts[i] * share);
        }
    }
    return pause;
}
