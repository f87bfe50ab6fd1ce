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

/* The frame below the CODE_ENTER of a blocked task. */
static const Word *waiting_frame(const Task *task) {
    StackWalk walk = stack_walk(&task->stack);
    stack_walk_next(&walk);
    return walk.frame;
}

/* The chain enters one task twice. If it comes back to a thunk older than the one that it first
 * asked for, one worker would have gone on from that thunk until it reached the first again. */
NeedCycle need_cycle(Need *need, const Image *image) {
    pthread_mutex_lock(&need->lock);
    Task *last = need->chain[need->length - 1].task;
    Task *twice = retreat(need);
    Value first = twice->chain_position == 0
                      ? VALUE_NONE
                      : task_awaited(need->chain[twice->chain_position - 1].task);
    pthread_mutex_unlock(&need->lock);

    for (StackWalk walk = stack_walk(&twice->stack); walk.frame != NULL; stack_walk_next(&walk)) {
        if (!frame_updates(image, walk.frame[0])) {
            continue;
        }
        if (walk.frame[1] == task_awaited(last)) {
            break;
        }
        if (walk.frame[1] == first) {
            stack_walk_next(&walk);
            return (NeedCycle){first, walk.frame};
        }
    }
    return (NeedCycle){task_awaited(last), waiting_frame(last)};
}
