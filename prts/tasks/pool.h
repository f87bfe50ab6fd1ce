/* Tasks, and the pool that holds them all. docs/concurrency.md draws their states.
 *
 * A task's plain fields belong to the worker that runs it. They pass to the next one through the
 * change of state, or through the wait list. Any worker may call these functions.
 */
#ifndef PRTS_TASKS_POOL_H
#define PRTS_TASKS_POOL_H

#include "prts/stack.h"
#include "scheduler/clock.h"
#include "scheduler/queue.h"

#include <pthread.h>

typedef enum TaskState {
    TASK_FREE,
    TASK_RUNNING,
    TASK_READY,
    TASK_BLOCKED, /* on a blackhole's wait list */
    TASK_PARKED,  /* until it is needed, or its nap is over */
    TASK_HALTED,  /* it has ended the run */
} TaskState;

enum {
    TASK_NONE = 0, /* ends a list of ids */
    TASK_MAIN = 1,
    POOL_CAPACITY = 16384,
};

typedef struct Task {
    QueueLink link;       /* first, so that a link is its task */
    _Atomic(bool) queued; /* the link is in the queue, where it may outstay the state TASK_READY */
    _Atomic(TaskState) state;
    uint32_t id;
    uint32_t next; /* in a wait list, or in the list of free tasks */
    Stack stack;
    size_t charged_bytes; /* its part of Pool.stack_bytes */

    _Atomic(Value) awaited;  /* the blackhole, or VALUE_NONE */
    _Atomic(uint64_t) waits; /* how often it has blocked, which tells one wait from the next */
    uint32_t chain_position; /* for prts/tasks/need.h, under its lock */

    struct Reducer *runner; /* while it is running */
    size_t wanted_words;    /* of heap, when it resumes */
    bool awaits_need;
    bool outside; /* between task_leave_runtime and task_enter_runtime */

    /* For choosing which tasks to give up when the heap is full. */
    bool speculative; /* it descends from the primitive `spark` */
    size_t allocated_bytes;

    /* For judging spark sites: prts/spark.h. */
    uint32_t origin;         /* the site that made it, until it has been judged */
    uint32_t last_site;      /* of its latest promotion */
    Nanoseconds promoted_at; /* likewise */
    Nanoseconds started_at;
    Nanoseconds search_again_at; /* when a site that its stack search passed over reopens */

    /* For prts/tasks/nap.h. */
    uint32_t meetings;       /* with other tasks, in quick succession */
    Nanoseconds met_at;      /* the latest */
    Nanoseconds nap;         /* the length of its latest */
    Nanoseconds nap_ends_at; /* under Naps.lock; 0 unless it is among those tasks */
} Task;

typedef struct Pool {
    Heap *heap;
    Task *tasks; /* by id */

    pthread_mutex_t lock; /* for these two, which may also be read while the world is stopped */
    uint32_t last_id;     /* the highest that has been used */
    uint32_t free;
    _Atomic(uint32_t) live;
    _Atomic(size_t) stack_bytes; /* of the tasks but the main one, as last charged */

    Queue queue;
    _Atomic(bool) taking; /* a worker is taking from the queue */
    _Atomic(int) ready;   /* no fewer than the tasks that are ready */
} Pool;

/* False if the system refuses the memory. */
bool pool_create(Pool *pool, Heap *heap);
void pool_destroy(Pool *pool);

/* A running task with an empty stack; the first is the main one. NULL if there can be no more. */
Task *pool_acquire(Pool *pool);

/* For a task's runner, or while the world is stopped. The task must be on no wait list. */
void pool_release(Pool *pool, Task *task);

/* While the world is stopped: lowers Pool.last_id if most tasks are free, so that a burst of them
 * does not slow every later collection. */
void pool_trim(Pool *pool);

uint32_t pool_live(Pool *pool);

/* Brings Pool.stack_bytes up to date with a running task's stack, and returns the others' part. */
size_t pool_charge_stack(Pool *pool, Task *task);

/* The caller then wakes a worker, or looks for work itself. */
void pool_make_ready(Pool *pool, Task *task);
bool pool_has_ready(Pool *pool);

/* Makes a ready or parked task the caller's to run. False if it is neither. */
bool pool_take(Pool *pool, Task *task);

/* The same for the task that has been ready longest. NULL may be a passing failure. */
Task *pool_take_next(Pool *pool);

/* States are sequentially consistent. Of a task that parks and one that blocks and so needs it,
 * each stores its own state and then looks at the other's, so one of their workers resumes it. */
static inline TaskState task_state(Task *task) {
    return atomic_load_explicit(&task->state, memory_order_seq_cst);
}

static inline void task_set_state(Task *task, TaskState state) {
    atomic_store_explicit(&task->state, state, memory_order_seq_cst);
}

/* So are waits, so that the last task to join a cycle sees all of it. */
static inline Value task_awaited(Task *task) {
    return atomic_load_explicit(&task->awaited, memory_order_seq_cst);
}

static inline void task_set_awaited(Task *task, Value thunk) {
    atomic_store_explicit(&task->awaited, thunk, memory_order_seq_cst);
}

#endif
