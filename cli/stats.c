#include "cli/stats.h"

#include "cli/lab/sheet.h"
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

static void add_worker(Sheet *sheet, const char *name, WorkerStats worker) {
    const TaskCounts *counts = &worker.counts;
    double times[] = {worker.reduction_seconds, worker.gc_seconds, worker.barrier_seconds,
                      worker.idle_seconds};
    uint64_t numbers[] = {counts->sparks_promoted, counts->sparks_offered, counts->sparks_stolen,
                          counts->sparks_fizzled, counts->blackhole_blocks};
    sheet_add(sheet, "%s", name);
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        sheet_add(sheet, "%.3f s", times[i]);
    }
    sheet_add(sheet, "%.1f", mebibytes(worker.allocated_bytes));
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        sheet_add(sheet, "%" PRIu64, numbers[i]);
    }
}

static void print_workers(FILE *out, const Runtime *runtime, const RuntimeStats *run) {
    static const char *const headings[] = {"worker", "reducing", "collecting", "waiting",
                                           "idle",   "MiB",      "promoted",   "offered",
                                           "stolen", "fizzled",  "blocks"};
    Sheet sheet = sheet_start(arena_create(), "rrrrrrrrrrr", headings);
    for (unsigned i = 0; i < run->threads; i++) {
        add_worker(&sheet, arena_format(sheet.arena, "%u", i), runtime_worker_stats(runtime, i));
    }
    if (run->threads > 1) {
        add_worker(&sheet, "all", run->total);
    }
    fputc('\n', out);
    sheet_print_text(out, &sheet);
    arena_destroy(sheet.arena);
}

static void print_shares(FILE *out, const RuntimeStats *run) {
    const WorkerStats *total = &run->total;
    double percent = run->wall_seconds * run->threads / 100;
    fprintf(out,
            "workers      %.1f%% reducing, %.1f%% collecting, %.1f%% waiting at the barrier, "
            "%.1f%% idle\n",
            total->reduction_seconds / percent, total->gc_seconds / percent,
            total->barrier_seconds / percent, total->idle_seconds / percent);
}

static double mean_pause(const RuntimeStats *run) {
    uint64_t count = run->heap.minor_collections + run->heap.major_collections;
    return count == 0 ? 0 : run->gc_seconds / (double)count;
}

void stats_print_text(FILE *out, const Summary *summary) {
    RuntimeStats run = runtime_stats(summary->runtime);
    const TaskCounts *counts = &run.total.counts;
    fprintf(out, "threads      %u, at most %u at once\n", run.threads, run.turns);
    print_engine(out, &summary->native);
    fprintf(out, "time         %.3f s wall, %.3f s CPU, %.3f s collecting\n", run.wall_seconds,
            run.cpu_seconds, run.gc_seconds);
    print_shares(out, &run);
    fprintf(out, "memory       %.1f MiB allocated, %.1f MiB copied, %.1f MiB live at most\n",
            mebibytes(run.heap.allocated_bytes), mebibytes(run.heap.copied_bytes),
            mebibytes(run.heap.max_live_bytes));
    fprintf(out,
            "collections  %" PRIu64 " minor, %" PRIu64
            " major; pauses of %.2f ms on average, %.2f ms at most\n",
            run.heap.minor_collections, run.heap.major_collections, mean_pause(&run) * 1000,
            run.heap.max_pause_seconds * 1000);
    fprintf(out,
            "sparks       %" PRIu64 " promoted, %" PRIu64 " offered, %" PRIu64 " stolen, %" PRIu64
            " fizzled, %" PRIu64 " collected\n",
            counts->sparks_promoted, counts->sparks_offered, counts->sparks_stolen,
            counts->sparks_fizzled, counts->sparks_collected);
    fprintf(out,
            "tasks        %" PRIu64 " started, %" PRIu64 " dropped, %" PRIu64
            " blocks on blackholes\n",
            counts->tasks_started, counts->tasks_dropped, counts->blackhole_blocks);
    print_workers(out, summary->runtime, &run);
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
    PUT_COUNT(json, counts, naps);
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
    PUT_SECONDS(json, run.total, reduction_seconds);
    put_seconds(json, "collecting_seconds", run.total.gc_seconds);
    PUT_SECONDS(json, run.total, barrier_seconds);
    PUT_SECONDS(json, run.total, idle_seconds);
    put_seconds(json, "mean_pause_seconds", mean_pause(&run));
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
