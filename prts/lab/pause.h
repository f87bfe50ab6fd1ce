/* Times the parts of a collection that one thread does, to tell how many could have shared it.
 *
 * Tracing is depth first, from a stack of work. An item can be stolen from the moment it is pushed,
 * so each has a depth: the least time in which any number of collectors could have reached it.
 */
#ifndef PRTS_LAB_PAUSE_H
#define PRTS_LAB_PAUSE_H

#include "prts/gc/collect.h"
#include "prts/lab/graph.h"

enum {
    PAUSE_WATCHED_ITEMS = 256 /* the oldest, which are those that a thief would take */
};

typedef struct PauseMeter {
    Pause pause;
    Nanoseconds began;
    Nanoseconds began_on_cpu;
    Nanoseconds batch_began;
    Nanoseconds stalled;

    /* The leader's roots are its own, and those of the workers and tasks that are not running. */
    Nanoseconds leaders_share;
    Nanoseconds helpers_share;
    bool is_helpers;

    size_t count;
    Word items[PAUSE_WATCHED_ITEMS];
    Nanoseconds depths[PAUSE_WATCHED_ITEMS];
    Nanoseconds depth; /* of the work in hand */
} PauseMeter;

void pause_begin(PauseMeter *meter, CollectPlan plan, unsigned stopped);

/* The roots that follow would be taken by a helper, or by the leader. */
void pause_change_roots(PauseMeter *meter, bool is_helpers);

/* A batch of tracing has left this stack of work. */
void pause_note_work(PauseMeter *meter, const Word *items, size_t count);

Pause pause_end(PauseMeter *meter);

#endif
