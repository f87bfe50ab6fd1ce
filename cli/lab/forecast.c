#include "cli/lab/forecast.h"

#include "cli/lab/replay.h"

#include <math.h>

/* Of the predicted time. */
#define NEGLIGIBLE_LOSS 0.1

static Culprits find_culprits(Arena *arena, const Image *image, const double *weights) {
    Ranking ranking =
        ranking_make(arena, image, ranking_groups(arena, image, GROUP_BY_FUNCTION), weights);
    Culprits culprits = {0};
    for (uint32_t i = 0; i < ranking.count && i < FORECAST_CULPRITS; i++) {
        culprits.ranks[i] = ranking.items[i];
    }
    return culprits;
}

/* What scales the strands until their work is that of the real run, or 0. */
static double find_pace(const TaskGraph *graph, Baseline baseline) {
    double work = replay_work(graph);
    return graph->incomplete || work <= 0 ? 0 : baseline.reduction_seconds / work;
}

static double collection_seconds(const TaskGraph *graph, Costs costs) {
    double total = 0;
    for (uint32_t i = 0; i < graph->pause_count; i++) {
        total += replay_pause(&graph->pauses[i], costs);
    }
    return total;
}

Forecast forecast_make(const Image *image, const TaskGraph *graph, Baseline baseline, Costs costs) {
    ReplayRequest request = {graph, graph->workers, costs, find_pace(graph, baseline), NULL, NULL};
    if (request.pace <= 0) {
        return (Forecast){0};
    }
    Arena *arena = arena_create();
    Replay real = replay_run(&request);
    request.costs = (Costs){0};
    request.left_idle = ARENA_ARRAY(arena, double, label_count(image));
    Replay ideal = replay_run(&request);
    double collecting = collection_seconds(graph, costs);
    double starting = baseline.seconds - baseline.reduction_seconds - baseline.collection_seconds;
    double extra = ideal.seconds - ideal.idle_seconds - baseline.reduction_seconds / graph->workers;
    Forecast forecast = {
        .valid = true,
        .seconds = starting + real.seconds + collecting,
        .losses =
            {
                [LOSS_CRITICAL_PATH] = starting + ideal.idle_seconds - ideal.held_back_seconds,
                [LOSS_GRAIN] = fmax(0, real.seconds - ideal.seconds) + ideal.held_back_seconds,
                [LOSS_COLLECTION] =
                    fmax(0, collecting - baseline.collection_seconds / graph->workers),
                [LOSS_EXTRA_WORK] = fmax(0, extra),
            },
        .running_alone = find_culprits(arena, image, request.left_idle),
        .tasks = graph->tasks,
        .rehearsed_work = baseline.reduction_seconds / request.pace,
        .reduction_seconds = real.seconds,
    };
    arena_destroy(arena);
    return forecast;
}

/* A rehearsal is slowed by having the data of all its workers in the caches of one core. Programs
 * that do the same work on any number of workers stay within this factor. With two, it is slowed
 * about as much as real workers are by passing data between their caches. */
static double allowance(unsigned workers) {
    return 1 + (log2(workers) - 1) / 4;
}

void forecast_add_extra_work(Forecast *forecast, unsigned workers, double slowdown) {
    double extra = forecast->tasks > 1 ? fmax(0, slowdown / allowance(workers) - 1) : 0;
    forecast->seconds += extra * forecast->reduction_seconds;
    forecast->losses[LOSS_EXTRA_WORK] += extra * forecast->reduction_seconds;
}

CriticalPath forecast_critical_path(const Image *image, const TaskGraph *graph, Baseline baseline) {
    ReplayRequest request = {
        .graph = graph, .workers = REPLAY_UNLIMITED, .pace = find_pace(graph, baseline)};
    if (request.pace <= 0) {
        return (CriticalPath){0};
    }
    Arena *arena = arena_create();
    request.on_path = ARENA_ARRAY(arena, double, label_count(image));
    CriticalPath path = {
        .valid = true, .seconds = replay_run(&request).seconds, .workers = graph->workers};
    path.functions = find_culprits(arena, image, request.on_path);
    arena_destroy(arena);
    return path;
}

Loss forecast_bottleneck(const Forecast *forecast) {
    Loss worst = 0;
    double total = 0;
    for (Loss loss = 0; loss < LOSS_COUNT; loss++) {
        worst = forecast->losses[loss] > forecast->losses[worst] ? loss : worst;
        total += forecast->losses[loss];
    }
    return total > NEGLIGIBLE_LOSS * forecast->seconds ? worst : LOSS_COUNT;
}
