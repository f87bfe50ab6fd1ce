/* What the workers of one run share, and how the run ends. */
#ifndef PRTS_TASKS_RUN_H
#define PRTS_TASKS_RUN_H

#include "prts/io/io.h"
#include "prts/runtime.h"
#include "prts/tasks/failure.h"
#include "prts/tasks/nap.h"
#include "prts/tasks/need.h"
#include "prts/tasks/site.h"
#include "scheduler/deque.h"
#include "scheduler/scheduler.h"

typedef enum OutcomeKind {
    OUTCOME_EXIT,    /* code: the status */
    OUTCOME_FAILURE, /* code: the failure's id */
    OUTCOME_REFUSED, /* code: the error number with which the system refused a thread */
} OutcomeKind;

typedef struct Outcome {
    OutcomeKind kind;
    int code;
} Outcome;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, grouped by who writes it
struct Runtime {
    /* Fixed before any worker starts. */
    const Image *image;
    RuntimeOptions options;
    unsigned workers;
    unsigned turns;
    Heap *heap;
    Io *io;
    Scheduler *scheduler;
    _Atomic(Code *) *code;
    struct Reducer **reducers;
    Site *sites;
    Nanoseconds started_at;
    struct Lab *lab;             /* NULL unless a record is kept: prts/lab/lab.h */
    struct Rehearsal *rehearsal; /* NULL in a real run: prts/lab/rehearsal.h */
    bool parallel;               /* whether there are sparks at all */

    /* There is one task and no spark, so no thunk is contended. That task clears it before it
     * offers a spark, and spark_review_solo sets it. Relaxed: the deque, the world and the
     * scheduler's lock order those. */
    _Atomic(bool) solo;

    /* The heap is two thirds full, so only the needed task runs. Relaxed: a collection sets it. */
    _Atomic(bool) heap_is_tight;

    _Atomic(unsigned) workers_begun; /* no worker from this number on has run yet */
    Nanoseconds stopped_for;         /* the world, in all; its leader adds to this */

    /* From the real clock to the running worker's. It is 0 but in a rehearsal, where one thread
     * uses it. */
    _Atomic(Nanoseconds) clock_skew;

    /* For prts/session.h. */
    bool keeps_constants; /* a collection clears it */
    char *noted;          /* the needed task sets it */
    const Image *first_image;

    alignas(CACHE_LINE_BYTES) Pool pool;
    alignas(CACHE_LINE_BYTES) Need need;
    alignas(CACHE_LINE_BYTES) Naps naps;
    Failures failures;
    struct Reducer *leader; /* of the collection that is under way */

    /* For the timer: prts/tasks/timer.h. */
    Event alarm;
    _Atomic(Nanoseconds) useful_at; /* when a spark last proved worth its cost */
    _Atomic(Nanoseconds) ample_at;  /* when a long task last left its worker; for prts/spark.c */
    _Atomic(bool) has_collected;    /* since the timer last looked */
    _Atomic(bool) interrupted;
    _Atomic(bool) ending; /* someone is writing the outcome */
    _Atomic(bool) ended;
    Outcome outcome;

    /* Once the workers have stopped. */
    bool abandoned; /* one is still in a long call, outside the world */
    Nanoseconds stopped_at;
    double cpu_seconds;
};

/* From any thread. The first outcome counts. */
void run_end(Runtime *runtime, Outcome outcome);

/* The same, from a worker, for a failure that has been added to Runtime.failures. */
void run_fail(Runtime *runtime, uint32_t failure);

/* Whether Runtime.outcome may be read. */
bool run_has_ended(Runtime *runtime);
bool run_is_interrupted(Runtime *runtime);

static inline bool run_is_solo(Runtime *runtime) {
    return atomic_load_explicit(&runtime->solo, memory_order_relaxed);
}

static inline bool run_heap_is_tight(Runtime *runtime) {
    return atomic_load_explicit(&runtime->heap_is_tight, memory_order_relaxed);
}

static inline bool run_is_chaotic(const Runtime *runtime) {
    return runtime->options.chaos_seed != 0;
}

/* The time, for a worker. */
static inline Nanoseconds run_clock(Runtime *runtime) {
    Nanoseconds now = clock_now();
    return now + atomic_load_explicit(&runtime->clock_skew, memory_order_relaxed);
}

static inline bool run_is_in_session(const Runtime *runtime) {
    return runtime->options.room.words != 0;
}

static inline unsigned run_workers_begun(Runtime *runtime) {
    /* Pairs with the store in worker_run, so that a search for work misses no deque. */
    return atomic_load_explicit(&runtime->workers_begun, memory_order_seq_cst);
}

/* Whether a spark could become a task now. */
bool run_admits_tasks(Runtime *runtime);

/* How many more workers could be running tasks. */
unsigned run_idle_turns(Runtime *runtime);

/* How many of those are looking for a task. */
unsigned run_searchers(Runtime *runtime);

#endif
