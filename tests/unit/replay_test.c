/* Graphs of known work and span get the times that theory gives. */
#include "cli/lab/forecast.h"
#include "cli/lab/replay.h"

#include <criterion/criterion.h>

enum {
    MAX_STRANDS = 512,
    SERIAL = CODE_FIRST_COMPILED,
    PARALLEL,
    LABELS,
};

static const ImageCode codes[LABELS] = {
    [SERIAL] = {.place = {"a.m", "serial", 1, 1, false}},
    [PARALLEL] = {.place = {"a.m", "parallel", 2, 1, false}},
};
static const Image image = {.code_count = LABELS, .codes = codes};

static Strand strands[MAX_STRANDS];
static TaskGraph graph = {.strands = strands, .strand_count = 1};

static Moment end_of(uint32_t strand) {
    return (Moment){strand, strands[strand].duration};
}

static uint32_t add(uint32_t previous, Moment after, Nanoseconds duration, Label label) {
    strands[previous].concludes = false;
    strands[graph.strand_count] = (Strand){.start = graph.strand_count,
                                           .duration = duration,
                                           .after = after,
                                           .previous = previous,
                                           .label = label,
                                           .concludes = true};
    return graph.strand_count++;
}

/* The main task works alone, and then makes `ways` tasks and waits for each. */
static void fork_and_join(Nanoseconds alone, unsigned ways, Nanoseconds each) {
    uint32_t first = add(STRAND_NONE, (Moment){0}, alone, SERIAL);
    uint32_t latest = first;
    graph.tasks = 1 + ways;
    for (unsigned i = 0; i < ways; i++) {
        latest = add(latest, end_of(add(STRAND_NONE, end_of(first), each, PARALLEL)), 0, SERIAL);
    }
}

static double milliseconds_on(uint32_t workers, Costs costs) {
    return replay_run(&(ReplayRequest){&graph, workers, costs, 1, NULL, NULL}).seconds * 1000;
}

static Forecast forecast_on(unsigned workers, Costs costs) {
    graph.workers = workers;
    double work = replay_work(&graph);
    return forecast_make(&image, &graph, (Baseline){work, work, 0}, costs);
}

#define ASSERT_NEAR(actual, expected) cr_assert_float_eq(actual, expected, 1e-6, "%g", actual)

Test(replay, follows_amdahls_law) {
    fork_and_join(MILLISECONDS(10), 60, MILLISECONDS(1));
    ASSERT_NEAR(replay_work(&graph), 0.070);
    ASSERT_NEAR(milliseconds_on(1, (Costs){0}), 70.0);
    ASSERT_NEAR(milliseconds_on(4, (Costs){0}), 25.0);
    ASSERT_NEAR(milliseconds_on(16, (Costs){0}), 14.0);
    ASSERT_NEAR(milliseconds_on(REPLAY_UNLIMITED, (Costs){0}), 11.0);
}

Test(replay, a_spark_starts_in_the_middle_of_its_parent) {
    uint32_t parent = add(STRAND_NONE, (Moment){0}, MILLISECONDS(10), SERIAL);
    uint32_t child = add(STRAND_NONE, (Moment){parent, MILLISECONDS(4)}, MILLISECONDS(9), PARALLEL);
    add(parent, end_of(child), MILLISECONDS(1), SERIAL);
    CriticalPath path = forecast_critical_path(&image, &graph, (Baseline){0.020, 0.020, 0});
    ASSERT_NEAR(path.seconds, 0.014);
    cr_assert_eq(path.functions.ranks[0].label, PARALLEL);
    ASSERT_NEAR(path.functions.ranks[0].weight, 0.009);
    ASSERT_NEAR(path.functions.ranks[1].weight, 0.005);
}

Test(replay, charges_for_starting_waking_and_stealing) {
    uint32_t parent = add(STRAND_NONE, (Moment){0}, MILLISECONDS(1), SERIAL);
    for (int phase = 0; phase < 2; phase++) {
        uint32_t child = add(STRAND_NONE, (Moment){parent, 0}, MILLISECONDS(1), PARALLEL);
        parent = add(add(parent, end_of(child), MILLISECONDS(5), SERIAL), (Moment){0},
                     MILLISECONDS(1), SERIAL);
    }
    ASSERT_NEAR(milliseconds_on(2, (Costs){0}), 13.0);
    /* The second worker starts once; in the second phase it has to be woken. */
    ASSERT_NEAR(milliseconds_on(2, (Costs){.start = 100e-6}), 13.1);
    ASSERT_NEAR(milliseconds_on(2, (Costs){.wake = 20e-6}), 13.02);
    ASSERT_NEAR(milliseconds_on(2, (Costs){.steal = 1e-6}), 13.005);
}

Test(replay, speculation_that_never_ends_is_neither_work_nor_waited_for) {
    uint32_t parent = add(STRAND_NONE, (Moment){0}, MILLISECONDS(3), SERIAL);
    strands[add(STRAND_NONE, (Moment){parent, 0}, MILLISECONDS(50), PARALLEL)].concludes = false;
    ASSERT_NEAR(replay_work(&graph), 0.003);
    ASSERT_NEAR(milliseconds_on(2, (Costs){0}), 3.0);
}

Test(replay, shares_a_collection_as_far_as_its_shape_allows) {
    Pause tree = {.serial = MILLISECONDS(1),
                  .tracing = MILLISECONDS(16),
                  .helpers = 7,
                  .stopped = 7,
                  .major = true};
    Pause list = tree;
    list.chain = MILLISECONDS(12);
    Pause lopsided = {.tracing = MILLISECONDS(4),
                      .heaviest = MILLISECONDS(3),
                      .copied_bytes = 1000,
                      .helpers = 3,
                      .stopped = 3};
    ASSERT_NEAR(replay_pause(&tree, (Costs){0}), 0.003);
    ASSERT_NEAR(replay_pause(&tree, (Costs){.steal = 1e-4}), 0.0037);
    ASSERT_NEAR(replay_pause(&list, (Costs){0}), 0.013);
    ASSERT_NEAR(replay_pause(&lopsided, (Costs){0}), 0.003);
}

Test(forecast, blames_the_function_that_runs_alone) {
    fork_and_join(MILLISECONDS(10), 64, MILLISECONDS(1));
    Forecast one = forecast_on(1, (Costs){0});
    cr_assert_eq(forecast_bottleneck(&one), LOSS_COUNT);
    Forecast many = forecast_on(16, (Costs){0});
    cr_assert_eq(forecast_bottleneck(&many), LOSS_CRITICAL_PATH);
    cr_assert_eq(many.running_alone.ranks[0].label, SERIAL);
    ASSERT_NEAR(many.losses[LOSS_CRITICAL_PATH], 0.014 - 0.074 / 16);
}

Test(forecast, blames_the_grain_of_tiny_tasks) {
    fork_and_join(MICROSECONDS(1), 200, MICROSECONDS(1));
    Forecast forecast = forecast_on(4, (Costs){.steal = 2e-6});
    cr_assert_eq(forecast_bottleneck(&forecast), LOSS_GRAIN);
}

Test(forecast, blames_a_collection_that_cannot_be_shared) {
    fork_and_join(0, 64, MILLISECONDS(1));
    Pause pause = {
        .tracing = MILLISECONDS(8), .chain = MILLISECONDS(8), .helpers = 15, .stopped = 15};
    graph.pauses = &pause;
    graph.pause_count = 1;
    Forecast forecast = forecast_on(16, (Costs){0});
    ASSERT_NEAR(forecast.seconds, 0.012);
    cr_assert_eq(forecast_bottleneck(&forecast), LOSS_COLLECTION);
}

static Forecast forecast_against(double work) {
    Forecast forecast = forecast_make(&image, &graph, (Baseline){work, work, 0}, (Costs){0});
    forecast_add_extra_work(&forecast, graph.workers, forecast.rehearsed_work / work);
    return forecast;
}

Test(forecast, counts_all_that_two_workers_add) {
    fork_and_join(0, 64, MILLISECONDS(1));
    graph.workers = 2;
    ASSERT_NEAR(forecast_against(0.056).seconds, 0.032);
    ASSERT_NEAR(forecast_against(0.080).seconds, 0.040);
}

Test(forecast, discounts_a_slow_rehearsal_but_not_a_very_slow_one) {
    fork_and_join(0, 64, MILLISECONDS(1));
    graph.workers = 32;
    ASSERT_NEAR(forecast_against(0.048).seconds, 0.0015);
    Forecast wasteful = forecast_against(0.008);
    ASSERT_NEAR(wasteful.seconds, 0.001);
    cr_assert_eq(forecast_bottleneck(&wasteful), LOSS_EXTRA_WORK);
}

Test(forecast, says_nothing_from_an_incomplete_graph) {
    fork_and_join(MILLISECONDS(1), 2, MILLISECONDS(1));
    graph.incomplete = true;
    cr_assert_not(forecast_on(2, (Costs){0}).valid);
}
