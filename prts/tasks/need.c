#include "prts/tasks/need.h"

#include <stdlib.h>

bool need_create(Need *need, Pool *pool) {
    need->pool = pool;
    need->chain = calloc(POOL_CAPACITY, sizeof *need->chain);
    pthread_mutex_init(&need->lock, NULL);
    return need->chain != NULL;
}

void need_destroy(Need *need) {
    pthread_mutex_destroy(&need->lock);
    free(need->chain);
}

static uint64_t count_waits(Task *task) {
    /* Pairs with the increment in lifecycle_block, which comes before the store of `awaited`. */
    return atomic_load_explicit(&task->waits, memory_order_seq_cst);
}

/* The owner of the thunk, or NULL if that wait is over. A link that is broken stays broken. */
static Task *follow(const Need *need, NeedLink link) {
    Value thunk = task_awaited(link.task);
    if (thunk == VALUE_NONE) {
        return NULL;
    }
    Word state = thunk_read(thunk);
    bool holds = !value_is_evaluated(state) && header_kind(state) == NODE_BLACKHOLE &&
                 count_waits(link.task) == link.wait;
    return holds ? &need->pool->tasks[header_id(state)] : NULL;
}

/* Drops the broken links, and returns the task that the rest lead to. */
static Task *retreat(Need *need) {
    for (; need->length > 0; need->length--) {
        Task *owner = follow(need, need->chain[need->length - 1]);
        if (owner != NULL) {
            return owner;
        }
    }
    return &need->pool->tasks[TASK_MAIN];
}

bool need_passes_through(const Need *need, const Task *task) {
    return task->chain_position < need->length && need->chain[task->chain_position].task == task;
}

static Task *mend(Need *need) {
    for (;;) {
        Task *end = retreat(need);
        if (need_passes_through(need, end)) {
            return NULL;
        }
        NeedLink link = {end, count_waits(end)};
        if (follow(need, link) == NULL) {
            return end;
        }
        /* The task may have finished what was needed of it before it blocked. If the link to it
         * still holds now, it had not. */
        uint32_t length = need->length;
        if (retreat(need) == end && need->length == length) {
            end->chain_position = need->length;
            need->chain[need->length++] = link;
        }
    }
}

Task *need_find(Need *need) {
    Task *main_task = &need->pool->tasks[TASK_MAIN];
    if (task_awaited(main_task) == VALUE_NONE) {
        return main_task;
    }
    pthread_mutex_lock(&need->lock);
    Task *needed = mend(need);
    pthread_mutex_unlock(&need->lock);
    return needed;
}

/* The chain enters one task twice. One worker would have gone on from the older of those two
 * thunks to the newer, so it is the newer that it would have entered twice. */
const Word *need_cycle_frame(Need *need, const Image *image) {
    pthread_mutex_lock(&need->lock);
    Task *twice = retreat(need);
    uint32_t position = twice->chain_position;
    Value first = position == 0 ? VALUE_NONE : task_awaited(need->chain[position - 1].task);
    Value second = task_awaited(need->chain[need->length - 1].task);
    pthread_mutex_unlock(&need->lock);

    StackWalk walk = stack_walk(&twice->stack);
    while (!frame_updates(image, walk.frame[0]) ||
           (walk.frame[1] != first && walk.frame[1] != second)) {
        stack_walk_next(&walk);
    }
    return walk.frame;
}
