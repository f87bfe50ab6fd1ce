/* Memory orders. `ready` and `live` are sequentially consistent, as the scheduler asks of whatever
 * tells a worker that there is work. So is `queued`: pool_make_ready stores the state and then
 * tests the flag, while pool_take_next clears the flag and then tests the state. */
#include "prts/tasks/pool.h"

#include <stdlib.h>

enum {
    SPARE_TASKS = 64
};

bool pool_create(Pool *pool, Heap *heap) {
    pool->heap = heap;
    pool->tasks = calloc(POOL_CAPACITY + 1, sizeof *pool->tasks);
    pthread_mutex_init(&pool->lock, NULL);
    queue_init(&pool->queue);
    return pool->tasks != NULL;
}

void pool_destroy(Pool *pool) {
    for (uint32_t id = TASK_MAIN; id <= pool->last_id; id++) {
        stack_destroy(&pool->tasks[id].stack);
    }
    pthread_mutex_destroy(&pool->lock);
    free(pool->tasks);
}

/* Under the lock. */
static Task *find_unused(Pool *pool) {
    if (pool->free != TASK_NONE) {
        Task *task = &pool->tasks[pool->free];
        pool->free = task->next;
        return task;
    }
    if (pool->last_id == POOL_CAPACITY ||
        !stack_create(&pool->tasks[pool->last_id + 1].stack, pool->heap)) {
        return NULL;
    }
    Task *task = &pool->tasks[++pool->last_id];
    task->id = pool->last_id;
    return task;
}

Task *pool_acquire(Pool *pool) {
    pthread_mutex_lock(&pool->lock);
    Task *task = find_unused(pool);
    pthread_mutex_unlock(&pool->lock);
    if (task != NULL) {
        atomic_fetch_add_explicit(&pool->live, 1, memory_order_seq_cst);
        task_set_state(task, TASK_RUNNING);
    }
    return task;
}

static size_t charge(Pool *pool, Task *task, size_t bytes) {
    size_t change = bytes - task->charged_bytes;
    task->charged_bytes = bytes;
    /* Relaxed: it only sets a budget. */
    return atomic_fetch_add_explicit(&pool->stack_bytes, change, memory_order_relaxed) + change -
           bytes;
}

size_t pool_charge_stack(Pool *pool, Task *task) {
    return charge(pool, task, stack_bytes(&task->stack));
}

void pool_release(Pool *pool, Task *task) {
    if (task_state(task) == TASK_READY) {
        atomic_fetch_sub_explicit(&pool->ready, 1, memory_order_seq_cst);
    }
    if (task->charged_bytes != 0) {
        charge(pool, task, 0);
    }
    stack_reset(&task->stack);
    task_set_awaited(task, VALUE_NONE);
    task_set_state(task, TASK_FREE);
    pthread_mutex_lock(&pool->lock);
    task->next = pool->free;
    pool->free = task->id;
    pthread_mutex_unlock(&pool->lock);
    atomic_fetch_sub_explicit(&pool->live, 1, memory_order_seq_cst);
}

/* Low ids are then used first, so the end of the table empties. */
void pool_trim(Pool *pool) {
    if (pool->last_id <= 2 * pool_live(pool) + SPARE_TASKS) {
        return;
    }
    for (; task_state(&pool->tasks[pool->last_id]) == TASK_FREE; pool->last_id--) {
        stack_destroy(&pool->tasks[pool->last_id].stack);
    }
    pool->free = TASK_NONE;
    for (uint32_t id = pool->last_id; id > TASK_MAIN; id--) {
        if (task_state(&pool->tasks[id]) == TASK_FREE) {
            pool->tasks[id].next = pool->free;
            pool->free = id;
        }
    }
}

uint32_t pool_live(Pool *pool) {
    return atomic_load_explicit(&pool->live, memory_order_seq_cst);
}

void pool_make_ready(Pool *pool, Task *task) {
    atomic_fetch_add_explicit(&pool->ready, 1, memory_order_seq_cst);
    task_set_state(task, TASK_READY);
    if (!atomic_exchange_explicit(&task->queued, true, memory_order_seq_cst)) {
        queue_add(&pool->queue, &task->link);
    }
}

bool pool_has_ready(Pool *pool) {
    return atomic_load_explicit(&pool->ready, memory_order_seq_cst) > 0;
}

static bool take_from(Pool *pool, Task *task, TaskState state) {
    if (!atomic_compare_exchange_strong_explicit(&task->state, &state, TASK_RUNNING,
                                                 memory_order_seq_cst, memory_order_seq_cst)) {
        return false;
    }
    if (state == TASK_READY) {
        atomic_fetch_sub_explicit(&pool->ready, 1, memory_order_seq_cst);
    }
    return true;
}

bool pool_take(Pool *pool, Task *task) {
    TaskState state = task_state(task);
    return (state == TASK_READY || state == TASK_PARKED) && take_from(pool, task, state);
}

static Task *dequeue(Pool *pool) {
    /* The acquire and the release pass the head of the queue from one taker to the next. */
    if (atomic_exchange_explicit(&pool->taking, true, memory_order_acquire)) {
        return NULL;
    }
    Task *task = (Task *)queue_take(&pool->queue);
    atomic_store_explicit(&pool->taking, false, memory_order_release);
    return task;
}

Task *pool_take_next(Pool *pool) {
    while (pool_has_ready(pool)) {
        Task *task = dequeue(pool);
        if (task == NULL) {
            break;
        }
        atomic_store_explicit(&task->queued, false, memory_order_seq_cst);
        if (take_from(pool, task, TASK_READY)) {
            return task;
        }
    }
    return NULL;
}
