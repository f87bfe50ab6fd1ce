/* How much memory a run may use: the options' limits, or defaults from what the system offers. */
#ifndef PRTS_GC_BUDGET_H
#define PRTS_GC_BUDGET_H

#include "prts/runtime.h"

typedef struct Budget {
    size_t heap_bytes;
    size_t stack_bytes;    /* of one task */
    size_t nursery_bytes;  /* the most that one nursery may adapt to */
    size_t nursery_stride; /* the address space of each: a power of two */
    size_t pool_bytes;     /* the address space of everything else */
    bool heap_is_cut;      /* the system has no room for the limit that was wanted */
    bool stack_is_cut;
} Budget;

/* The physical memory, or less if a cgroup allows less. */
size_t budget_memory(void);

/* What the cgroups allow, or 0 without a limit. The paths are as for cgroup_tightest. */
size_t budget_cgroup_memory(const char *membership, const char *mount);

/* What is left under the limits on address space and on data; SIZE_MAX without any. */
size_t budget_address_space(void);

/* With `memory` and `address_space` as above. */
Budget budget_plan(const RuntimeOptions *options, unsigned workers, size_t memory,
                   size_t address_space);

/* The address space that a budget takes. */
size_t budget_reservation(const Budget *budget, unsigned workers);

#endif
