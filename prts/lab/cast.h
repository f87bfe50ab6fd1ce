/* The workers of a rehearsal, and the order in which they run. */
#ifndef PRTS_LAB_CAST_H
#define PRTS_LAB_CAST_H

#include "prts/lab/graph.h"
#include "prts/tasks/reducer.h"

enum {
    ACTOR_MARKS = 16
};

/* How far a worker had allocated at some time. */
typedef struct Mark {
    uintptr_t hp;
    Nanoseconds time;
} Mark;

typedef struct Actor {
    Reducer *reducer;
    Nanoseconds clock;
    bool excused; /* it has waited for the update that it will try next */

    /* Its latest slice, which alone can reach beyond the clock of another. */
    Nanoseconds began;
    Moment beginning;
    unsigned mark_count; /* since the last collection */
    Mark marks[ACTOR_MARKS];
} Actor;

/* Notes that by Actor.clock it has allocated up to `hp`. */
void actor_mark(Actor *actor, const Word *hp);

/* When it allocated a node of its nursery, or 0 if that was before its latest slice. */
Nanoseconds actor_time_of_birth(const Actor *actor, Value node);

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
