#include "prts/gc/blocks.h"
#include "prts/gc/sizing.h"

#include <criterion/criterion.h>

#define MEMORY MEGABYTES(16384)

static Sizing adaptive(unsigned cpus) {
    Budget budget = budget_plan(&(RuntimeOptions){0}, cpus, MEMORY, SIZE_MAX);
    return sizing_start(&budget, cpus, true);
}

static void run_minors(Sizing *sizing, unsigned nurseries, size_t copied) {
    for (int i = 0; i < 200; i++) {
        sizing_update(
            sizing,
            &(Cycle){.nurseries = nurseries, .allocated = sizing->nursery, .copied = copied});
    }
}

Test(budget, the_defaults_fit_in_a_small_container) {
    Budget budget = budget_plan(&(RuntimeOptions){0}, 4, MEGABYTES(256), SIZE_MAX);
    cr_assert(budget.heap_bytes + budget.stack_bytes + 4 * budget.nursery_bytes < MEGABYTES(256));
    cr_assert(budget.heap_bytes >= MEGABYTES(128));
    cr_assert_eq(budget_plan(&(RuntimeOptions){0}, 4, MEMORY, SIZE_MAX).stack_bytes,
                 MEGABYTES(1024));
}

Test(budget, limits_are_cut_to_the_address_space) {
    RuntimeOptions options = {.heap_bytes = MEGABYTES(4096)};
    Budget budget = budget_plan(&options, 2, MEMORY, MEGABYTES(300));
    cr_assert(budget.heap_is_cut && budget.heap_bytes > MEGABYTES(50));
    cr_assert(budget_reservation(&budget, 2) < MEGABYTES(300));
    budget = budget_plan(&options, 2, MEMORY, SIZE_MAX);
    cr_assert(!budget.heap_is_cut && budget.heap_bytes == options.heap_bytes);
}

Test(sizing, a_nursery_grows_with_survival_and_shrinks_again) {
    Sizing sizing = adaptive(1);
    size_t first = sizing.nursery;
    run_minors(&sizing, 1, 100);
    cr_assert_eq(sizing.nursery, first);
    run_minors(&sizing, 1, KILOBYTES(400));
    cr_assert(sizing.nursery >= 4 * first);
    run_minors(&sizing, 1, 100);
    cr_assert_eq(sizing.nursery, first);
}

Test(sizing, more_workers_than_cpus_get_no_more_memory) {
    Sizing few = adaptive(2);
    Sizing many = adaptive(2);
    run_minors(&few, 2, KILOBYTES(400));
    run_minors(&many, 8, KILOBYTES(400));
    cr_assert_eq(8 * many.nursery, 2 * few.nursery);
}

Test(sizing, a_major_collection_waits_for_growth_in_proportion) {
    Sizing sizing = adaptive(1);
    Census live = {.old = MEGABYTES(100)};
    sizing_update(&sizing, &(Cycle){.major = true, .copied = live.old, .after = live});
    cr_assert_not(sizing_wants_major(&sizing, (Census){.old = MEGABYTES(150)}));
    cr_assert(sizing_wants_major(&sizing, (Census){.old = MEGABYTES(400)}));
    cr_assert_not(
        sizing_wants_major(&sizing, (Census){.old = MEGABYTES(400), .stacks = MEGABYTES(500)}));
}

Test(sizing, a_dead_stream_is_not_dragged_through_minor_collections) {
    Sizing sizing = adaptive(1);
    run_minors(&sizing, 1, MEGABYTES(1));
    sizing_update(&sizing, &(Cycle){.major = true, .nurseries = 1, .copied = 1000});
    cr_assert(sizing_wants_major(&sizing, (Census){0}));
    sizing_update(&sizing, &(Cycle){.major = true, .nurseries = 1, .copied = MEGABYTES(1)});
    cr_assert_not(sizing_wants_major(&sizing, (Census){0}));
}

static int majors_in_a_row(size_t copied) {
    Sizing sizing = adaptive(1);
    run_minors(&sizing, 1, MEGABYTES(1));
    Cycle major = {.major = true, .nurseries = 1, .allocated = MEGABYTES(1), .copied = copied};
    int count = 0;
    do {
        sizing_update(&sizing, &major);
    } while (++count < 1000 && sizing_wants_major(&sizing, (Census){0}));
    return count;
}

Test(sizing, minor_collections_are_tried_again_only_if_they_could_save_much) {
    cr_assert_eq(majors_in_a_row(KILOBYTES(4)), 1000);
    cr_assert(majors_in_a_row(KILOBYTES(100)) < 100);
}
