/* Which supercombinators are compiled together. */
#ifndef CLI_NATIVE_PLAN_H
#define CLI_NATIVE_PLAN_H

#include "compiler/support/vector.h"
#include "prts/image.h"

typedef struct FunctionSet {
    const uint32_t *functions; /* ascending */
    uint32_t count;
    uint64_t size; /* roughly the milliseconds that it takes to compile */
} FunctionSet;

typedef VECTOR(FunctionSet) FunctionSets;

/* `sizes` has an element for each supercombinator, from backend_function_size. */
typedef struct Plan {
    const uint32_t *sizes;
    uint32_t count;
} Plan;

enum {
    PLAN_PART_SIZE = 4000, /* the most in a part, unless one function is larger */
    PLAN_HOT_SIZE = 600,   /* the same for a hot unit */
};

Plan plan_for_image(Arena *arena, const Image *image);

FunctionSet plan_whole(Arena *arena, const Plan *plan);

/* The program in parts of about equal size: one part, unless it is large. They depend on the
 * program alone, so any run on any number of CPUs can use the parts that another has cached. */
FunctionSets plan_parts(Arena *arena, const Plan *plan);

/* The hottest functions that fit in a hot unit. `heat` has an element for each function. */
FunctionSet plan_hottest(Arena *arena, const Plan *plan, const uint32_t *heat);

#endif
