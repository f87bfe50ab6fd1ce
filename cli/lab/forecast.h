/* From a task graph to a predicted time, and the reasons why it is not less.
 *
 * The results hold no pointers, so that they can pass from the process that rehearsed.
 */
#ifndef CLI_LAB_FORECAST_H
#define CLI_LAB_FORECAST_H

#include "cli/lab/costs.h"
#include "cli/lab/ranking.h"
#include "prts/lab/graph.h"

enum {
    FORECAST_CULPRITS = 5
};

/* The real run on one thread. */
typedef struct Baseline {
    double seconds; /* with what it takes to start and stop */
    double reduction_seconds;
    double collection_seconds;
} Baseline;

/* Where the time goes that a perfect speed-up would have saved. */
typedef enum Loss {
    LOSS_CRITICAL_PATH, /* workers are idle, because there is nothing that they could do */
    LOSS_GRAIN,         /* they steal and wake, or are idle because the sparks are too small */
    LOSS_COLLECTION,
    LOSS_EXTRA_WORK, /* they do what one alone would not: speculation, and making sparks */
    LOSS_COUNT,
} Loss;

/* Functions, worst first. The unused ones weigh nothing. */
typedef struct Culprits {
    Rank ranks[FORECAST_CULPRITS];
} Culprits;

typedef struct Forecast {
    bool valid;
    double seconds;
    double losses[LOSS_COUNT]; /* in seconds */
    Culprits running_alone;    /* by the seconds lost while each ran */
    uint64_t tasks;
    double rehearsed_work;    /* in seconds, as it was timed */
    double reduction_seconds; /* the part of the time that is neither starting nor collecting */
} Forecast;

typedef struct CriticalPath {
    bool valid;
    double seconds;
    Culprits functions;
    unsigned workers; /* of the rehearsal: more might have found a shorter one */
} CriticalPath;

/* As if the workers together did just the work of the baseline. */
Forecast forecast_make(const Image *image, const TaskGraph *graph, Baseline baseline, Costs costs);

/* Rehearsals did `slowdown` times the work of one thread. What they cannot be blamed for themselves
 * is a cost of running in parallel. */
void forecast_add_extra_work(Forecast *forecast, unsigned workers, double slowdown);

CriticalPath forecast_critical_path(const Image *image, const TaskGraph *graph, Baseline baseline);

/* The greatest loss, or LOSS_COUNT if all together are too small to matter. */
Loss forecast_bottleneck(const Forecast *forecast);

#endif
