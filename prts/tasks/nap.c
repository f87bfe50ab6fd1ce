/* Memory orders. `first_end` is relaxed: it only spares the lock, under which it is stored. */
#include "prts/tasks/nap.h"

#include "prts/task.h"
#include "prts/tasks/lifecycle.h"

#include <stdlib.h>

#define SHORTEST_NAP MICROSECONDS(50)
#define LONGEST_NAP MICROSECONDS(800)

enum {
    MEETINGS_BEFORE_A_NAP = 4,
    CHAOS_NAP_ODDS = 4,

    /* The workers that naps set free ask the leader for ever finer work. Beyond this many, that
     * costs more in rehearsals than the meetings do. */
    MOST_TURNS = 4,
};

static void set_first_end(Naps *naps, Nanoseconds time) {
    atomic_store_explicit(&naps->first_end, time, memory_order_relaxed);
}

static Nanoseconds first_end(Naps *naps) {
    return atomic_load_explicit(&naps->first_end, memory_order_relaxed);
}

bool naps_create(Naps *naps) {
    pthread_mutex_init(&naps->lock, NULL);
    naps->tasks = calloc(POOL_CAPACITY, sizeof(Task *));
    set_first_end(naps, CLOCK_NEVER);
    return naps->tasks != NULL;
}

void naps_destroy(Naps *naps) {
    pthread_mutex_destroy(&naps->lock);
    free(naps->tasks);
}

void naps_forget(Naps *naps) {
    while (naps->count > 0) {
        naps->tasks[--naps->count]->nap_ends_at = 0;
    }
    set_first_end(naps, CLOCK_NEVER);
}

/* A task that waits long for each cell is no burden to the one that makes them. */
bool nap_is_due(Reducer *reducer) {
    Task *task = reducer->task;
    Runtime *runtime = reducer->runtime;
    if (task->id == TASK_MAIN || (runtime->turns > MOST_TURNS && !run_is_chaotic(runtime))) {
        return false;
    }
    Nanoseconds now = run_clock(runtime);
    Nanoseconds ran = now - clock_max(task->met_at, reducer->activity_since);
    bool follows = ran < SITE_TINY_SPARK && now - task->met_at < LONGEST_NAP;
    task->met_at = now;
    task->meetings = follows ? task->meetings + 1 : 0;
    if (task->meetings < MEETINGS_BEFORE_A_NAP && !reducer_whim(reducer, CHAOS_NAP_ODDS)) {
        return false;
    }
    task->meetings = 0;
    return !task_is_needed(&reducer->machine);
}

void nap_begin(Reducer *reducer) {
    Naps *naps = &reducer->runtime->naps;
    Task *task = reducer->task;
    task->nap = clock_min(clock_max(2 * task->nap, SHORTEST_NAP), LONGEST_NAP);
    Nanoseconds end = task->met_at + task->nap;
    task->wanted_words = 0;
    reducer->counts.naps++;
    lifecycle_park(reducer);
    pthread_mutex_lock(&naps->lock);
    if (task->nap_ends_at == 0) {
        naps->tasks[naps->count++] = task;
    }
    task->nap_ends_at = end;
    set_first_end(naps, clock_min(first_end(naps), end));
    pthread_mutex_unlock(&naps->lock);
}

/* A task that is parked for some other reason by now will only park again. */
static void rouse(Reducer *reducer, Task *task) {
    task->nap_ends_at = 0;
    if (task_state(task) == TASK_PARKED && pool_take(&reducer->runtime->pool, task)) {
        lifecycle_wake(reducer, task);
        reducer_request(reducer, REQUEST_DEFER | REQUEST_SHARE);
    }
}

void nap_end_those_over(Reducer *reducer, Nanoseconds now) {
    Naps *naps = &reducer->runtime->naps;
    if (now < first_end(naps) || pthread_mutex_trylock(&naps->lock) != 0) {
        return;
    }
    Nanoseconds first = CLOCK_NEVER;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < naps->count; i++) {
        Task *task = naps->tasks[i];
        if (task->nap_ends_at <= now) {
            rouse(reducer, task);
        } else {
            first = clock_min(first, task->nap_ends_at);
            naps->tasks[kept++] = task;
        }
    }
    naps->count = kept;
    set_first_end(naps, first);
    pthread_mutex_unlock(&naps->lock);
}
