/* The workers of a rehearsal, and the order in which they run. */
#ifndef PRTS_LAB_CAST_H
#define PRTS_LAB_CAST_H

#include "prts/lab/graph.h"
#include "prts/tasks/reducer.h"

typedef struct Actor {
    Reducer *reducer;
    Nanoseconds clock;
    bool excused; /* it has waited for the update that it will try next */

    /* Its latest slice, which alone can reach beyond the clock of another. */
    Nanoseconds began;
    Nanoseconds ended;
    Moment beginning;
    uintptr_t first_node;
    uintptr_t end_of_nodes;
} Actor;

/* An actor is queued, idle, or the one that is running. */
typedef struct Cast {
    Actor *actors; /* by worker */
    Actor **queue; /* a binary heap, earliest clock first */
    unsigned queued;
    Actor **idle;
    unsigned idle_count;
} Cast;

/* The first is running, and the others are idle. False if the system refuses the memory. */
bool cast_create(Cast *cast, Reducer *const *reducers, unsigned count);
void cast_destroy(Cast *cast);

void cast_enqueue(Cast *cast, Actor *actor);
Actor *cast_dequeue(Cast *cast);

void cast_rest(Cast *cast, Actor *actor);

/* Queues the actor that has been idle least long, if there is one, to look for work at `time`. */
void cast_rouse(Cast *cast, Nanoseconds time);

#endif
