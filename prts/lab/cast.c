#include "prts/lab/cast.h"

#include <stdlib.h>

void actor_mark(Actor *actor, const Word *hp) {
    actor->mark_count -= actor->mark_count == ACTOR_MARKS;
    actor->marks[actor->mark_count++] = (Mark){(uintptr_t)hp, actor->clock};
}

/* Between two marks it is taken to allocate at a steady rate. */
Nanoseconds actor_time_of_birth(const Actor *actor, Value node) {
    for (unsigned i = 1; i < actor->mark_count; i++) {
        Mark from = actor->marks[i - 1];
        Mark to = actor->marks[i];
        if (from.hp <= node && node < to.hp) {
            double share = (double)(node - from.hp) / (double)(to.hp - from.hp);
            return from.time + (Nanoseconds)(share * (double)(to.time - from.time));
        }
    }
    return 0;
}

bool cast_create(Cast *cast, Reducer *const *reducers, unsigned count) {
    *cast = (Cast){.actors = calloc(count, sizeof(Actor)),
                   .queue = calloc(count, sizeof(Actor *)),
                   .idle = calloc(count, sizeof(Actor *))};
    if (cast->actors == NULL || cast->queue == NULL || cast->idle == NULL) {
        return false;
    }
    for (unsigned number = count; number-- > 0;) {
        cast->actors[number].reducer = reducers[number];
        if (number > 0) {
            cast_rest(cast, &cast->actors[number]);
        }
    }
    return true;
}

void cast_destroy(Cast *cast) {
    free(cast->actors);
    free(cast->queue);
    free(cast->idle);
}

void cast_enqueue(Cast *cast, Actor *actor) {
    Actor **queue = cast->queue;
    unsigned hole = cast->queued++;
    for (; hole > 0 && actor->clock < queue[(hole - 1) / 2]->clock; hole = (hole - 1) / 2) {
        queue[hole] = queue[(hole - 1) / 2];
    }
    queue[hole] = actor;
}

Actor *cast_dequeue(Cast *cast) {
    Actor **queue = cast->queue;
    Actor *first = queue[0];
    Actor *last = queue[--cast->queued];
    unsigned hole = 0;
    for (unsigned child = 1; child < cast->queued; child = 2 * hole + 1) {
        child += child + 1 < cast->queued && queue[child + 1]->clock < queue[child]->clock;
        if (queue[child]->clock > last->clock) {
            break;
        }
        queue[hole] = queue[child];
        hole = child;
    }
    queue[hole] = last;
    return first;
}

void cast_rest(Cast *cast, Actor *actor) {
    cast->idle[cast->idle_count++] = actor;
}

void cast_rouse(Cast *cast, Nanoseconds time) {
    if (cast->idle_count > 0) {
        Actor *actor = cast->idle[--cast->idle_count];
        actor->clock = clock_max(actor->clock, time);
        cast_enqueue(cast, actor);
    }
}
