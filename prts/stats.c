#include "prts/stats.h"

#include "prts/tasks/reducer.h"

static double seconds(Nanoseconds time) {
    return (double)time / CLOCK_SECOND;
}

WorkerStats runtime_worker_stats(const Runtime *runtime, unsigned worker) {
    const Reducer *reducer = runtime->reducers[worker];
    HeapWorkerStats heap = heap_worker_stats(runtime->heap, worker);
    double spent[ACTIVITY_COUNT];
    for (int activity = 0; activity < ACTIVITY_COUNT; activity++) {
        spent[activity] = seconds(reducer->spent[activity]);
    }
    spent[reducer->activity] += seconds(runtime->stopped_at - reducer->activity_since);
    return (WorkerStats){
        .counts = reducer->counts,
        .allocated_bytes = heap.allocated_bytes,
        .copied_bytes = heap.copied_bytes,
        .reduction_seconds = spent[ACTIVITY_REDUCING],
        .gc_seconds = spent[ACTIVITY_COLLECTING],
        .barrier_seconds = spent[ACTIVITY_BARRIER],
        .idle_seconds = spent[ACTIVITY_IDLE],
    };
}

static void add_counts(TaskCounts *total, const TaskCounts *counts) {
    total->sparks_promoted += counts->sparks_promoted;
    total->sparks_offered += counts->sparks_offered;
    total->sparks_stolen += counts->sparks_stolen;
    total->sparks_fizzled += counts->sparks_fizzled;
    total->sparks_collected += counts->sparks_collected;
    total->tasks_started += counts->tasks_started;
    total->tasks_resumed += counts->tasks_resumed;
    total->tasks_dropped += counts->tasks_dropped;
    total->blackhole_blocks += counts->blackhole_blocks;
    total->handshakes += counts->handshakes;
    total->naps += counts->naps;
}

static void add_worker(WorkerStats *total, const WorkerStats *worker) {
    add_counts(&total->counts, &worker->counts);
    total->allocated_bytes += worker->allocated_bytes;
    total->copied_bytes += worker->copied_bytes;
    total->reduction_seconds += worker->reduction_seconds;
    total->gc_seconds += worker->gc_seconds;
    total->barrier_seconds += worker->barrier_seconds;
    total->idle_seconds += worker->idle_seconds;
}

RuntimeStats runtime_stats(const Runtime *runtime) {
    RuntimeStats stats = {
        .threads = runtime->workers,
        .turns = runtime->turns,
        .failed = atomic_load_explicit(&runtime->interrupted, memory_order_relaxed) ||
                  runtime->outcome.kind != OUTCOME_EXIT,
        .wall_seconds = seconds(runtime->stopped_at - runtime->started_at),
        .cpu_seconds = runtime->cpu_seconds,
        .heap = heap_stats(runtime->heap),
    };
    stats.gc_seconds = stats.heap.minor_seconds + stats.heap.major_seconds;
    for (unsigned number = 0; number < runtime->workers; number++) {
        WorkerStats worker = runtime_worker_stats(runtime, number);
        add_worker(&stats.total, &worker);
    }
    return stats;
}
