/* Memory orders. No worker runs, and the next are started afterwards, so all of them are relaxed.
 */
#include "prts/session.h"

#include "prts/interp/interp.h"
#include "prts/primitive.h"
#include "prts/spark.h"
#include "prts/tasks/collection.h"
#include "prts/tasks/worker.h"
#include "prts/text.h"
#include "prts/thunk.h"
#include "scheduler/cpus.h"

#include <stdlib.h>
#include <string.h>

Value primitive_kept(Machine *m, const Value *operands) {
    (void)operands;
    return value_from_node(m->statics + m->runtime->first_image->entry, TAG_THUNK);
}

Value primitive_note(Machine *m, const Value *operands) {
    free(m->runtime->noted);
    m->runtime->noted = text_encode_name(m, operands[0]);
    return m->runtime->noted != NULL ? VALUE_TRUE : VALUE_NONE;
}

bool session_has_room(const Runtime *runtime, const Image *image) {
    const Image *first = runtime->first_image;
    RuntimeRoom room = runtime->options.room;
    return image->code_count <= first->code_count + room.words &&
           image->static_words <= first->static_words + room.words &&
           interp_register_count(image) <= interp_register_count(first) + room.words &&
           image->max_frame_words <= first->max_frame_words + room.frame_words;
}

static Task *main_task(Runtime *runtime) {
    return &runtime->pool.tasks[TASK_MAIN];
}

static void change_image(Runtime *runtime, const Image *image) {
    heap_change_image(runtime->heap, image);
    runtime->image = image;
}

/* Beginning */

static void refresh_reducer(Reducer *reducer) {
    reducer_take_requests(reducer);
    reducer_set_next_beat(reducer, CLOCK_NEVER);
    atomic_store_explicit(&reducer->machine.hungry, false, memory_order_relaxed);
    reducer->passes_turn = false;
    reducer->was_useful = false;
    reducer->counts = (TaskCounts){0};
    reducer->activity = ACTIVITY_IDLE;
    memset(reducer->spent, 0, sizeof reducer->spent);
}

/* Clears whatever a run sets. The tasks' clock goes on from where it stopped. */
static void begin_again(Runtime *runtime) {
    for (unsigned number = 0; number < runtime->workers; number++) {
        refresh_reducer(runtime->reducers[number]);
    }
    runtime->stopped_for -= runtime->stopped_at - runtime->started_at;
    runtime->keeps_constants = true;
    atomic_store_explicit(&runtime->solo, pool_live(&runtime->pool) == 0, memory_order_relaxed);
    atomic_store_explicit(&runtime->workers_begun, 0, memory_order_relaxed);
    atomic_store_explicit(&runtime->interrupted, false, memory_order_relaxed);
    atomic_store_explicit(&runtime->ending, false, memory_order_relaxed);
    atomic_store_explicit(&runtime->ended, false, memory_order_relaxed);
}

bool session_begin(Runtime *runtime, const Image *image) {
    SchedulerHooks hooks = worker_hooks(runtime);
    scheduler_destroy(runtime->scheduler);
    runtime->scheduler = scheduler_create(runtime->workers, runtime->turns, cpus_usable(), &hooks);

    /* A parked task may name a site of an image that has gone, so there are as many as can be. */
    free(runtime->sites);
    runtime->sites = calloc(spark_site_count(&(Image){.site_count = UINT32_MAX}), sizeof(Site));

    interp_extend_code_table(image, runtime->image->code_count, runtime->code);
    change_image(runtime, image);
    /* The task that was released last is acquired first. */
    if (task_state(main_task(runtime)) != TASK_FREE) {
        pool_release(&runtime->pool, main_task(runtime));
    }
    begin_again(runtime);
    return runtime->scheduler != NULL && runtime->sites != NULL && io_reopen(runtime->io);
}

/* Ending */

static DequeItem discard_spark(void *context, DequeItem item) {
    (void)context;
    (void)item;
    return DEQUE_NONE;
}

/* Makes the task the owner of the blackholes on its stack, with no waiters. False if it has none.
 */
static bool claim_again(const Runtime *runtime, const Task *task) {
    bool any = false;
    for (StackWalk walk = stack_walk(&task->stack); walk.frame != NULL; stack_walk_next(&walk)) {
        if (frame_updates(runtime->image, walk.frame[0])) {
            any |= thunk_change_owner(walk.frame[1], task);
        }
    }
    return any;
}

/* Whatever its state, a task's top frame can be resumed: a blocked one enters its thunk again. */
static void park(Runtime *runtime, Task *task) {
    pool_take(&runtime->pool, task);
    task_set_awaited(task, VALUE_NONE);
    task_set_state(task, TASK_PARKED);
}

/* The main task's work goes to another. Its place stays taken, since only it may have that id. */
static bool park_main(Runtime *runtime) {
    Task *task = main_task(runtime);
    Task *heir = task_state(task) != TASK_FREE ? pool_acquire(&runtime->pool) : NULL;
    if (heir == NULL) {
        return false;
    }
    stack_exchange(&task->stack, &heir->stack);
    *--task->stack.sp = CODE_TASK_END;
    heir->wanted_words = task->wanted_words;
    heir->awaits_need = task->awaits_need;
    heir->speculative = false;
    heir->allocated_bytes = task->allocated_bytes;
    heir->origin = heir->last_site = SPARK_NO_SITE;
    heir->search_again_at = task->search_again_at;
    park(runtime, task);
    return true;
}

/* A task that has failed or finished owns no blackhole, so it is released. */
static bool park_tasks(Runtime *runtime) {
    Pool *pool = &runtime->pool;
    for (unsigned number = 0; number < run_workers_begun(runtime); number++) {
        deque_filter(&runtime->reducers[number]->sparks, discard_spark, NULL);
    }
    runtime->need.length = 0;
    naps_forget(&runtime->naps);
    if (!park_main(runtime)) {
        return false;
    }
    for (Task *task = main_task(runtime) + 1; task <= &pool->tasks[pool->last_id]; task++) {
        if (task_state(task) == TASK_FREE) {
            continue;
        }
        if (claim_again(runtime, task)) {
            park(runtime, task);
        } else {
            pool_release(pool, task);
        }
    }
    return true;
}

/* A constant that has failed as a whole can simply be evaluated again. */
static bool forget_passing_failures(Runtime *runtime) {
    const Image *image = runtime->image;
    for (uint32_t i = 0; i < image->caf_count; i++) {
        Word *caf = runtime->reducers[0]->machine.statics + image->cafs[i];
        if (!value_is_evaluated(*caf) && header_kind(*caf) == NODE_FAILED &&
            failures_is_passing(&runtime->failures, header_id(*caf))) {
            *caf = image->statics[image->cafs[i]];
        }
    }
    collection_run_alone(runtime);
    return !failures_any_passing(&runtime->failures);
}

bool session_has_failed(Runtime *runtime) {
    return run_has_ended(runtime) && runtime->outcome.kind != OUTCOME_EXIT;
}

SessionEnd session_end(Runtime *runtime) {
    SessionEnd end = {.released = !runtime->keeps_constants};
    if (runtime->abandoned) {
        return end;
    }
    end.noted = runtime->noted;
    runtime->noted = NULL;
    failures_keep_none(&runtime->failures);
    end.sound = park_tasks(runtime) &&
                (!failures_any_passing(&runtime->failures) || forget_passing_failures(runtime));
    return end;
}

size_t session_live_bytes(const Runtime *runtime) {
    return heap_live_bytes(runtime->heap);
}

uint32_t session_unload(Runtime *runtime, const Image *const *images, uint32_t count) {
    collection_run_alone(runtime);
    while (count > 1 && !heap_uses_extension(runtime->heap, images[count - 2])) {
        count--;
        change_image(runtime, images[count - 1]);
    }
    return count;
}
