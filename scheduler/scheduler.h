/* Worker threads, and the turns that let them run.
 *
 * There are no more turns than CPUs, however many workers there are. A worker without a turn
 * sleeps, outside the world and with no work in hand, so nothing ever waits for a thread that has
 * no CPU. A worker with a turn is busy or searching. Its thread starts when it is first woken.
 *
 *   asleep --wake--> searching --scheduler_end_search--> busy
 *      ^---scheduler_sleep--' ^--scheduler_begin_search---'
 *
 * No work is overlooked: whoever makes some calls scheduler_wake, which does nothing only if a
 * worker is searching or no turn is free, and a searcher looks once more after giving up its turn.
 *
 * A function that takes a worker's number is for that worker's thread.
 */
#ifndef SCHEDULER_SCHEDULER_H
#define SCHEDULER_SCHEDULER_H

#include "scheduler/world.h"

enum {
    SCHEDULER_STACK_BYTES = 8 << 20 /* the C stack of each thread that it starts */
};

typedef struct Scheduler Scheduler;

typedef struct SchedulerHooks {
    void *context;

    /* A worker's life. It starts searching, inside the world, and returns from inside once
     * scheduler_is_stopping. */
    void (*run)(void *context, unsigned worker);

    /* From any thread: sends a busy worker to its next safepoint. */
    void (*interrupt)(void *context, unsigned worker);

    /* The leader has invited a stopped worker to help. */
    void (*help)(void *context, unsigned worker);

    /* Whether a searcher would find something. Called from outside the world. What it reads must
     * have been stored, and be loaded, with sequential consistency. */
    bool (*has_work)(void *context);

    /* The system has refused a thread, with this error number. */
    void (*refused)(void *context, int error);
} SchedulerHooks;

/* All workers start asleep. NULL if the system refuses the memory. */
Scheduler *scheduler_create(unsigned workers, unsigned turns, unsigned cpus,
                            const SchedulerHooks *hooks);

/* After scheduler_stop has returned true, or if no worker was ever woken. */
void scheduler_destroy(Scheduler *scheduler);

/* From a thread that is no worker: ends the workers and joins them. False if some were left
 * behind in a long call outside the world. Those never return from scheduler_step_in, and
 * whatever they use until then must not be freed. */
bool scheduler_stop(Scheduler *scheduler);
bool scheduler_is_stopping(Scheduler *scheduler);

/* From any thread: there may be work, so wake a sleeper unless enough workers are searching. */
void scheduler_wake(Scheduler *scheduler);

/* From any thread: wakes as many as `count` sleepers, if there are turns for them. */
void scheduler_recruit(Scheduler *scheduler, unsigned count);

/* From any thread, and out of date at once. */
unsigned scheduler_free_turns(Scheduler *scheduler);
unsigned scheduler_searchers(Scheduler *scheduler);

/* For a busy worker. If all the others are asleep, calls `action` while none of them can wake. */
void scheduler_if_alone(Scheduler *scheduler, void (*action)(void *context));

void scheduler_begin_search(Scheduler *scheduler);

/* Having found work. Unless the caller knows that there is no more, this wakes others. */
void scheduler_end_search(Scheduler *scheduler, bool may_be_more);

/* Gives up the turn until woken. With more workers than turns they are woken in order, so if there
 * is work this passes the turn on. */
void scheduler_sleep(Scheduler *scheduler, unsigned worker);

/* Leave the world and enter it again, keeping the turn. */
void scheduler_step_out(Scheduler *scheduler, unsigned worker);
void scheduler_step_in(Scheduler *scheduler, unsigned worker);

/* Waits, as a stopped worker, for the world to restart. */
void scheduler_pause(Scheduler *scheduler, unsigned worker);

/* False, at once, if another worker leads. Otherwise returns when the `others` that were inside
 * have stopped, and the caller goes on to restart the world. */
bool scheduler_stop_world(Scheduler *scheduler, unsigned worker, unsigned *others);

World *scheduler_world(Scheduler *scheduler);

#endif
