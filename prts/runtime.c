#include "prts/runtime.h"

#include "prts/interp/interp.h"
#include "prts/lab/lab.h"
#include "prts/number/memory.h"
#include "prts/spark.h"
#include "prts/tasks/collection.h"
#include "prts/tasks/timer.h"
#include "prts/tasks/worker.h"
#include "scheduler/cpus.h"

#include <stdlib.h>
#include <string.h>

static bool create_code_table(Runtime *runtime) {
    runtime->code =
        calloc(runtime->image->code_count + runtime->options.room.words, sizeof *runtime->code);
    if (runtime->code == NULL) {
        return false;
    }
    interp_fill_code_table(runtime->image, runtime->code);
#define FRAME(id, continuation, words, values) atomic_init(&runtime->code[id], continuation);
#include "prts/frames.def"
#undef FRAME
    return true;
}

static bool create_reducers(Runtime *runtime) {
    runtime->reducers = calloc(runtime->workers, sizeof *runtime->reducers);
    for (unsigned number = 0; runtime->reducers != NULL && number < runtime->workers; number++) {
        runtime->reducers[number] = reducer_create(runtime, number);
        if (runtime->reducers[number] == NULL) {
            return false;
        }
    }
    return runtime->reducers != NULL;
}

static bool create_parts(Runtime *runtime, unsigned cpus) {
    SchedulerHooks hooks = worker_hooks(runtime);
    unsigned threads_at_once = runtime->options.rehearse ? 1 : runtime->turns;
    failures_create(&runtime->failures);
    runtime->heap =
        heap_create(runtime->image, &runtime->options, runtime->workers, runtime->turns);
    runtime->io = io_create();
    runtime->scheduler = scheduler_create(runtime->workers, threads_at_once, cpus, &hooks);
    runtime->sites = calloc(spark_site_count(runtime->image), sizeof *runtime->sites);
    bool has_pool = pool_create(&runtime->pool, runtime->heap);
    bool has_need = need_create(&runtime->need, &runtime->pool);
    bool has_naps = naps_create(&runtime->naps);
    return runtime->heap != NULL && runtime->io != NULL && runtime->scheduler != NULL &&
           runtime->sites != NULL && has_pool && has_need && has_naps &&
           create_code_table(runtime) && create_reducers(runtime) && lab_create(runtime);
}

static Runtime *refuse_to_start(void) {
    fputs("prun: out of memory: the system refused the room to start a run; smaller +heap, "
          "+nursery or +threads need less\n",
          stderr);
    return NULL;
}

Runtime *runtime_create(const Image *image, const RuntimeOptions *options) {
    Runtime *runtime = aligned_alloc(alignof(Runtime), sizeof *runtime);
    if (runtime == NULL) {
        return refuse_to_start();
    }
    memset(runtime, 0, sizeof *runtime);
    unsigned cpus = cpus_usable();
    runtime->image = runtime->first_image = image;
    runtime->options = *options;
    runtime->workers = options->threads == 0 ? cpus : options->threads;
    bool all_have_turns = runtime->workers < cpus || run_is_chaotic(runtime) || options->rehearse;
    runtime->turns = all_have_turns ? runtime->workers : cpus;
    runtime->parallel = runtime->turns > 1 && !options->sparks_off;
    atomic_init(&runtime->solo, true);
    if (!create_parts(runtime, cpus)) {
        runtime_destroy(runtime);
        return refuse_to_start();
    }
    collection_set_roots(runtime);
    number_guard_memory(runtime->io);
    return runtime;
}

static void for_each_reducer(Runtime *runtime, void (*action)(Reducer *)) {
    for (unsigned number = 0; runtime->reducers != NULL && number < runtime->workers; number++) {
        if (runtime->reducers[number] != NULL) {
            action(runtime->reducers[number]);
        }
    }
}

/* The parts that a worker uses only while it is inside the world. */
static void destroy_inside(Runtime *runtime) {
    lab_destroy(runtime);
    naps_destroy(&runtime->naps);
    need_destroy(&runtime->need);
    pool_destroy(&runtime->pool);
    if (runtime->heap != NULL) {
        heap_destroy(runtime->heap);
    }
    for_each_reducer(runtime, reducer_empty);
    failures_destroy(&runtime->failures);
    free(runtime->noted);
    free(runtime->sites);
    free(runtime->code);
}

static void destroy_outside(Runtime *runtime) {
    for_each_reducer(runtime, reducer_destroy);
    if (runtime->scheduler != NULL) {
        scheduler_destroy(runtime->scheduler);
    }
    if (runtime->io != NULL) {
        io_destroy(runtime->io);
    }
    free(runtime->reducers);
    free(runtime);
}

void runtime_destroy(Runtime *runtime) {
    number_guard_memory(NULL);
    destroy_inside(runtime);
    if (!runtime->abandoned) {
        destroy_outside(runtime);
    }
}

static double process_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / CLOCK_SECOND;
}

static void run_workers(Runtime *runtime) {
    double used = process_seconds();
    runtime->started_at = clock_now();
    atomic_init(&runtime->ample_at, runtime->started_at);
    for (unsigned number = 0; number < runtime->workers; number++) {
        runtime->reducers[number]->activity_since = runtime->started_at;
    }
    scheduler_wake(runtime->scheduler);
    timer_run(runtime);
    runtime->abandoned = !scheduler_stop(runtime->scheduler);
    runtime->stopped_at = clock_now();
    runtime->cpu_seconds = process_seconds() - used;
    lab_close(runtime);
}

static int report(Runtime *runtime, Outcome outcome) {
    switch (outcome.kind) {
    case OUTCOME_EXIT:
        return outcome.code;
    case OUTCOME_FAILURE:
        failures_print(&runtime->failures, (uint32_t)outcome.code, stderr);
        break;
    case OUTCOME_REFUSED:
        fprintf(stderr, "\nprun: the system refused a worker thread: %s; try fewer +threads\n",
                strerror(outcome.code));
        break;
    }
    return 1;
}

int runtime_run(Runtime *runtime) {
    run_workers(runtime);
    if (runtime->abandoned && run_has_ended(runtime) && runtime->outcome.kind == OUTCOME_REFUSED) {
        /* The needed task may be waiting for input that never comes. */
        io_interrupt(runtime->io);
    }
    bool written = io_finish(runtime->io);
    if (run_is_interrupted(runtime)) {
        return IO_STATUS_INTERRUPTED;
    }
    int status = report(runtime, runtime->outcome);
    return written || status != 0 ? status : 1;
}

void runtime_install(Runtime *runtime, uint32_t id, Code *code) {
    /* Relaxed: see machine_code. */
    atomic_store_explicit(&runtime->code[id], code, memory_order_relaxed);
}

void runtime_interrupt(Runtime *runtime) {
    /* Relaxed: the alarm orders it. */
    atomic_store_explicit(&runtime->interrupted, true, memory_order_relaxed);
    io_interrupt(runtime->io);
    event_notify(&runtime->alarm);
}

const Image *runtime_image(const Runtime *runtime) {
    return runtime->image;
}

const RuntimeOptions *runtime_options(const Runtime *runtime) {
    return &runtime->options;
}

Io *runtime_io(const Runtime *runtime) {
    return runtime->io;
}
