#include "cli/stats.h"

#include "cli/version.h"
#include "prts/stats.h"

#include <inttypes.h>

/* As text */

static double mebibytes(uint64_t bytes) {
    return (double)bytes / (1 << 20);
}

static void print_engine(FILE *out, const NativeStats *native) {
    if (native->cached_units + native->compiled_units == 0) {
        fputs("engine       interpreted\n", out);
        return;
    }
    fprintf(out, "engine       %s after %.3f s; units: %u cached, %u compiled\n",
            native->complete ? "native" : "partly native", native->first_seconds,
            native->cached_units, native->compiled_units);
}

static void print_workers(FILE *out, const Runtime *runtime, unsigned count) {
    fputs("\nworker  reducing  collecting   waiting      idle  MiB allocated  promoted    stolen\n",
          out);
    for (unsigned i = 0; i < count; i++) {
        WorkerStats worker = runtime_worker_stats(runtime, i);
        fprintf(out, "%6u %7.3f s %9.3f s %7.3f s %7.3f s %14.1f %9" PRIu64 " %9" PRIu64 "\n", i,
                worker.reduction_seconds, worker.gc_seconds, worker.barrier_seconds,
                worker.idle_seconds, mebibytes(worker.allocated_bytes),
                worker.counts.sparks_promoted, worker.counts.sparks_stolen);
    }
}

void stats_print_text(FILE *out, const Summary *summary) {
    RuntimeStats run = runtime_stats(summary->runtime);
    const TaskCounts *counts = &run.total.counts;
    fprintf(out, "threads      %u, at most %u at once\n", run.threads, run.turns);
    print_engine(out, &summary->native);
    fprintf(out, "time         %.3f s wall, %.3f s CPU, %.3f s collecting\n", run.wall_seconds,
            run.cpu_seconds, run.gc_seconds);
    fprintf(out, "memory       %.1f MiB allocated, %.1f MiB copied, %.1f MiB live at most\n",
            mebibytes(run.heap.allocated_bytes), mebibytes(run.heap.copied_bytes),
            mebibytes(run.heap.max_live_bytes));
    fprintf(out, "collections  %" PRIu64 " minor, %" PRIu64 " major; longest pause %.1f ms\n",
            run.heap.minor_collections, run.heap.major_collections,
            run.heap.max_pause_seconds * 1000);
    fprintf(out,
            "sparks       %" PRIu64 " promoted, %" PRIu64 " offered, %" PRIu64 " stolen, %" PRIu64
            " fizzled, %" PRIu64 " collected\n",
            counts->sparks_promoted, counts->sparks_offered, counts->sparks_stolen,
            counts->sparks_fizzled, counts->sparks_collected);
    fprintf(out, "tasks        %" PRIu64 " started, %" PRIu64 " blocks on blackholes\n",
            counts->tasks_started, counts->blackhole_blocks);
    print_workers(out, summary->runtime, run.threads);
}

/* As JSON. A member's name is that of its field. */

typedef struct Json {
    FILE *out;
    const char *separator; /* after each member but an object's last */
} Json;

static void put_count(Json json, const char *name, uint64_t count) {
    fprintf(json.out, "\"%s\": %" PRIu64 "%s", name, count, json.separator);
}

static void put_seconds(Json json, const char *name, double seconds) {
    fprintf(json.out, "\"%s\": %.6f%s", name, seconds, json.separator);
}

#define PUT_COUNT(json, record, field) put_count(json, #field, (record).field)
#define PUT_SECONDS(json, record, field) put_seconds(json, #field, (record).field)

static void put_task_counts(Json json, TaskCounts counts) {
    PUT_COUNT(json, counts, sparks_promoted);
    PUT_COUNT(json, counts, sparks_offered);
    PUT_COUNT(json, counts, sparks_stolen);
    PUT_COUNT(json, counts, sparks_fizzled);
    PUT_COUNT(json, counts, sparks_collected);
    PUT_COUNT(json, counts, tasks_started);
    PUT_COUNT(json, counts, tasks_resumed);
    PUT_COUNT(json, counts, tasks_dropped);
    PUT_COUNT(json, counts, blackhole_blocks);
    PUT_COUNT(json, counts, handshakes);
}

static void put_heap(Json json, HeapStats heap) {
    PUT_COUNT(json, heap, allocated_bytes);
    PUT_COUNT(json, heap, copied_bytes);
    PUT_COUNT(json, heap, max_live_bytes);
    PUT_COUNT(json, heap, minor_collections);
    PUT_COUNT(json, heap, major_collections);
    PUT_COUNT(json, heap, parallel_collections);
    PUT_SECONDS(json, heap, minor_seconds);
    PUT_SECONDS(json, heap, major_seconds);
    PUT_SECONDS(json, heap, max_pause_seconds);
}

static void put_native(FILE *out, NativeStats native) {
    Json json = {out, ", "};
    fputs("\"native\": {", out);
    PUT_COUNT(json, native, cached_units);
    PUT_COUNT(json, native, compiled_units);
    PUT_SECONDS(json, native, first_seconds);
    fprintf(out, "\"complete\": %s},\n  ", native.complete ? "true" : "false");
}

static void put_worker(FILE *out, WorkerStats worker) {
    Json json = {out, ", "};
    fputs("\n    {", out);
    put_task_counts(json, worker.counts);
    PUT_COUNT(json, worker, allocated_bytes);
    PUT_COUNT(json, worker, copied_bytes);
    PUT_SECONDS(json, worker, reduction_seconds);
    PUT_SECONDS(json, worker, gc_seconds);
    PUT_SECONDS(json, worker, barrier_seconds);
    json.separator = "}";
    PUT_SECONDS(json, worker, idle_seconds);
}

void stats_print_json(FILE *out, const Summary *summary) {
    RuntimeStats run = runtime_stats(summary->runtime);
    Json json = {out, ",\n  "};
    fprintf(out, "{\n  \"version\": \"%s\"%s", version_number, json.separator);
    PUT_COUNT(json, run, threads);
    PUT_COUNT(json, run, turns);
    PUT_SECONDS(json, run, wall_seconds);
    PUT_SECONDS(json, run, cpu_seconds);
    PUT_SECONDS(json, run, gc_seconds);
    put_heap(json, run.heap);
    put_task_counts(json, run.total.counts);
    put_native(out, summary->native);
    fputs("\"workers\": [", out);
    for (unsigned i = 0; i < run.threads; i++) {
        fputs(i > 0 ? "," : "", out);
        put_worker(out, runtime_worker_stats(summary->runtime, i));
    }
    fputs("\n  ]\n}\n", out);
}
