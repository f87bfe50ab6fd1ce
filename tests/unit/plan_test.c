#include "cli/native/plan.h"

#include <criterion/criterion.h>

static Arena *arena;

static void set_up(void) {
    arena = arena_create();
}

static void tear_down(void) {
    arena_destroy(arena);
}

TestSuite(plan, .init = set_up, .fini = tear_down);

Test(plan, a_small_program_is_one_part) {
    const uint32_t sizes[] = {10, PLAN_PART_SIZE - 30, 20};
    FunctionSets parts = plan_parts(arena, &(Plan){sizes, 3});
    cr_assert_eq(parts.count, 1);
    cr_assert_eq(parts.items[0].count, 3);
}

Test(plan, parts_cover_every_function_once_and_keep_to_their_size) {
    enum {
        COUNT = 1000
    };
    uint32_t sizes[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        sizes[i] = i == 500 ? 3 * PLAN_PART_SIZE : 1 + i * 37 % 90;
    }
    FunctionSets parts = plan_parts(arena, &(Plan){sizes, COUNT});
    uint32_t next = 0;
    VECTOR_EACH (part, parts) {
        cr_assert(part->size <= PLAN_PART_SIZE || part->count == 1);
        for (uint32_t i = 0; i < part->count; i++) {
            cr_assert_eq(part->functions[i], next++);
        }
    }
    cr_assert_eq(next, COUNT);
}

Test(plan, a_hot_unit_takes_the_hottest_that_fit) {
    const uint32_t half = PLAN_HOT_SIZE / 2;
    const uint32_t sizes[] = {1, half, half, 1, half - 1};
    const uint32_t heat[] = {0, 50, 10, 1, 90};
    FunctionSet hot = plan_hottest(arena, &(Plan){sizes, 5}, heat);
    const uint32_t expected[] = {1, 3, 4};
    cr_assert_eq(hot.count, 3);
    cr_assert_arr_eq(hot.functions, expected, sizeof expected);
}

Test(plan, the_hottest_function_is_taken_whatever_its_size) {
    const uint32_t sizes[] = {1, 2 * PLAN_HOT_SIZE};
    const uint32_t heat[] = {1, 2};
    FunctionSet hot = plan_hottest(arena, &(Plan){sizes, 2}, heat);
    cr_assert_eq(hot.count, 1);
    cr_assert_eq(hot.functions[0], 1);
}
