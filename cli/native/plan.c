#include "cli/native/plan.h"

#include "compiler/backend/backend.h"

#include <stdlib.h>

Plan plan_for_image(Arena *arena, const Image *image) {
    uint32_t count = backend_function_count(image);
    uint32_t *sizes = ARENA_ARRAY(arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        sizes[i] = backend_function_size(image, i);
    }
    return (Plan){sizes, count};
}

FunctionSet plan_whole(Arena *arena, const Plan *plan) {
    uint32_t *functions = ARENA_ARRAY(arena, uint32_t, plan->count);
    FunctionSet whole = {.functions = functions, .count = plan->count};
    for (uint32_t i = 0; i < plan->count; i++) {
        functions[i] = i;
        whole.size += plan->sizes[i];
    }
    return whole;
}

/* Neighbours stay together: they come from the same definition, or call each other. */
FunctionSets plan_parts(Arena *arena, const Plan *plan) {
    FunctionSet whole = plan_whole(arena, plan);
    uint64_t wanted = (whole.size + PLAN_PART_SIZE - 1) / PLAN_PART_SIZE;
    FunctionSets parts = {0};
    FunctionSet part = {.functions = whole.functions};
    for (uint32_t i = 0; i < plan->count; i++) {
        bool full = wanted > 1 && part.size * wanted >= whole.size;
        if (part.count > 0 && (full || part.size + plan->sizes[i] > PLAN_PART_SIZE)) {
            VECTOR_PUSH(arena, &parts, part);
            part = (FunctionSet){.functions = whole.functions + i};
        }
        part.count++;
        part.size += plan->sizes[i];
    }
    if (part.count > 0) {
        VECTOR_PUSH(arena, &parts, part);
    }
    return parts;
}

static int ascending(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static int hottest_first(const void *left, const void *right, void *context) {
    const uint32_t *heat = context;
    int order = ascending(&heat[*(const uint32_t *)right], &heat[*(const uint32_t *)left]);
    return order != 0 ? order : ascending(left, right);
}

FunctionSet plan_hottest(Arena *arena, const Plan *plan, const uint32_t *heat) {
    uint32_t *functions = ARENA_ARRAY(arena, uint32_t, plan->count);
    uint32_t warm = 0;
    for (uint32_t i = 0; i < plan->count; i++) {
        if (heat[i] > 0) {
            functions[warm++] = i;
        }
    }
    qsort_r(functions, warm, sizeof *functions, hottest_first, (void *)heat);

    FunctionSet hot = {.functions = functions};
    for (uint32_t i = 0; i < warm; i++) {
        uint32_t size = plan->sizes[functions[i]];
        if (hot.count == 0 || hot.size + size <= PLAN_HOT_SIZE) {
            functions[hot.count++] = functions[i];
            hot.size += size;
        }
    }
    qsort(functions, hot.count, sizeof *functions, ascending);
    return hot;
}
