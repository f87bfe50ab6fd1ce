/* One worker's state: its Machine, its sparks, its private range and its accounts.
 *
 * A function is for the worker's own thread unless it says otherwise.
 */
#ifndef PRTS_TASKS_REDUCER_H
#define PRTS_TASKS_REDUCER_H

#include "prts/stats.h"
#include "prts/tasks/run.h"

/* Why a worker is called to a safepoint. */
typedef enum Request {
    REQUEST_LOOK = 1 << 0,    /* the world or the run may be stopping */
    REQUEST_SHARE = 1 << 1,   /* give up the private range */
    REQUEST_PROMOTE = 1 << 2, /* another worker is idle */
    REQUEST_DEFER = 1 << 3,   /* the needed task may be ready, with no worker to run it */
    REQUEST_ROTATE = 1 << 4,  /* a time slice is over */
    REQUEST_SAMPLE = 1 << 5,  /* for the profile */
    REQUEST_ASIDE = 1 << 6,   /* the task asks that a spark be run in its place */
    REQUEST_COMPACT = 1 << 7, /* there has been no collection for a long time */
} Request;

typedef enum Activity {
    ACTIVITY_IDLE,
    ACTIVITY_REDUCING,
    ACTIVITY_BARRIER,
    ACTIVITY_COLLECTING,
    ACTIVITY_COUNT,
} Activity;

typedef struct Reducer {
    Deque sparks;

    /* What other workers read or write. */
    alignas(CACHE_LINE_BYTES) _Atomic(uintptr_t) shared_below; /* a copy of private_base */
    alignas(CACHE_LINE_BYTES) _Atomic(unsigned) requests;
    _Atomic(Nanoseconds) next_beat; /* no promotion before this; CLOCK_NEVER with no task */

    alignas(CACHE_LINE_BYTES) Runtime *runtime;
    unsigned number;
    Task *task;       /* the one that is running, or NULL */
    Failure *failure; /* between task_fail and task_raise */
    bool exiting;     /* between task_exit and task_raise */
    bool passes_turn; /* its task has yielded so that another worker can run */
    bool steps_aside; /* its task has yielded so that this worker can run a spark */
    bool was_useful;  /* it has run a spark that paid, since it last slept */
    uint64_t random;

    TaskCounts counts;
    Activity activity;
    Nanoseconds activity_since;
    Nanoseconds spent[ACTIVITY_COUNT];

    alignas(CACHE_LINE_BYTES) Machine machine;
} Reducer;

/* Before any worker runs. NULL if the system refuses the memory. */
Reducer *reducer_create(Runtime *runtime, unsigned number);

/* The two steps of its end. Between them, a worker that is outside the world can still find its
 * runtime and its number. */
void reducer_empty(Reducer *reducer);
void reducer_destroy(Reducer *reducer);

/* Makes Machine.sp and Machine.hp valid, on the way from running code into the runtime. */
static inline Reducer *reducer_take_control(Machine *m, Word *sp, Word *hp) {
    m->sp = sp;
    m->hp = hp;
    return m->reducer;
}

/* From any thread: sends the worker to its next safepoint with this request. */
void reducer_request(Reducer *reducer, Request request);

bool reducer_has_requests(Reducer *reducer);
unsigned reducer_take_requests(Reducer *reducer);

/* Undoes what reducer_request did to the limits, leaving room for `words`. A request that this
 * overwrites is visible to reducer_has_requests afterwards. */
void reducer_restore_limits(Reducer *reducer, size_t words);

/* Gives up the private range, and begins another at Machine.hp. This must be done before leaving
 * the world or a task, so that nobody waits for it, and after any chance of a collection. */
void reducer_share(Reducer *reducer);

/* From any thread: whether a node in this worker's nursery lies below the private range. */
static inline bool reducer_has_shared(Reducer *reducer, Value node) {
    /* Pairs with the release in reducer_share. */
    return node < atomic_load_explicit(&reducer->shared_below, memory_order_acquire);
}

/* From any thread. Relaxed, as is the store: it only paces the requests. */
static inline Nanoseconds reducer_next_beat(Reducer *reducer) {
    return atomic_load_explicit(&reducer->next_beat, memory_order_relaxed);
}

static inline void reducer_set_next_beat(Reducer *reducer, Nanoseconds time) {
    atomic_store_explicit(&reducer->next_beat, time, memory_order_relaxed);
}

/* Charges the time from now on to `activity`, and returns the one before. */
Activity reducer_turn_to(Reducer *reducer, Activity activity);

/* Below `bound`. */
uint32_t reducer_random(Reducer *reducer, uint32_t bound);

/* Under chaos, true once in `odds` times. Otherwise false. */
bool reducer_whim(Reducer *reducer, uint32_t odds);

#endif
