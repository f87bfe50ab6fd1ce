/* What a run did: the counters behind +stats and +stats-json. Ask after runtime_run has returned
 * and before runtime_destroy. */
#ifndef PRTS_STATS_H
#define PRTS_STATS_H

#include "prts/gc/heap.h"
#include "prts/runtime.h"

typedef struct TaskCounts {
    uint64_t sparks_promoted;  /* latent sparks that became thunks */
    uint64_t sparks_offered;   /* by the primitive `spark` */
    uint64_t sparks_stolen;    /* taken from another worker's deque, and started */
    uint64_t sparks_fizzled;   /* claimed or dismissed before any worker took them up */
    uint64_t sparks_collected; /* unreachable before any worker took them up */
    uint64_t tasks_started;
    uint64_t tasks_resumed;
    uint64_t tasks_dropped;    /* by the collector */
    uint64_t blackhole_blocks; /* waits for a thunk that another task had claimed */
    uint64_t handshakes;       /* waits for another worker to give up its private range */
    uint64_t naps;             /* of tasks that were following another */
} TaskCounts;

/* The four times add up to the run's wall time. */
typedef struct WorkerStats {
    TaskCounts counts;
    uint64_t allocated_bytes;
    uint64_t copied_bytes;
    double reduction_seconds;
    double gc_seconds;
    double barrier_seconds; /* waiting for the world to stop or to restart */
    double idle_seconds;    /* searching for work, or asleep */
} WorkerStats;

typedef struct RuntimeStats {
    unsigned threads;
    unsigned turns; /* how many of them could run at once */
    bool failed;    /* or was interrupted */
    double wall_seconds;
    double cpu_seconds; /* of the whole process, during the run */
    double gc_seconds;  /* wall time spent collecting */
    HeapStats heap;
    WorkerStats total; /* the sum over the workers */
} RuntimeStats;

RuntimeStats runtime_stats(const Runtime *runtime);

/* `worker` is below RuntimeStats.threads. */
WorkerStats runtime_worker_stats(const Runtime *runtime, unsigned worker);

#endif
