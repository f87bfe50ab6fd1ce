#include "prts/gc/budget.h"

#include "prts/gc/blocks.h"
#include "scheduler/cgroup.h"
#include "scheduler/scheduler.h"

#include <sys/resource.h>
#include <unistd.h>

#define DEFAULT_STACK MEGABYTES(1024)
#define LARGEST_LIMIT MEGABYTES((size_t)1 << 23)
#define LARGEST_NURSERY MEGABYTES(32)
#define SMALLEST_NURSERY KILOBYTES(64)
#define SMALLEST_LIMIT MEGABYTES(1)

/* Compiled code checks once for all that it allocates between two calls. */
#define SMALLEST_STRIDE MEGABYTES(1)

static uint64_t folder_memory(const char *folder, bool unified) {
    return cgroup_read(folder, unified ? "memory.max" : "memory.limit_in_bytes", 0);
}

size_t budget_cgroup_memory(const char *membership, const char *mount) {
    return cgroup_tightest(membership, mount, "memory", folder_memory);
}

size_t budget_memory(void) {
    size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t allowed = budget_cgroup_memory(CGROUP_MEMBERSHIP, CGROUP_MOUNT);
    return allowed == 0 ? physical : size_min(physical, allowed);
}

/* `field` is the column of statm that counts against the resource. */
static size_t left_under(int resource, int field) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return SIZE_MAX;
    }
    size_t used = cgroup_read("/proc/self", "statm", field) * (size_t)sysconf(_SC_PAGESIZE);
    return limit.rlim_cur - size_min(limit.rlim_cur, used);
}

size_t budget_address_space(void) {
    return size_min(left_under(RLIMIT_AS, 0), left_under(RLIMIT_DATA, 5));
}

/* Beyond the limits themselves, the pool holds what survives of the nurseries, twice; the stacks of
 * other tasks; and the gaps between runs. */
static void lay_out(Budget *budget, size_t nursery_bytes, unsigned workers) {
    size_t share = budget->heap_bytes / 8 / workers / BLOCK_BYTES * BLOCK_BYTES;
    budget->nursery_bytes = size_max(SMALLEST_NURSERY, size_min(LARGEST_NURSERY, share));
    if (nursery_bytes != 0) {
        budget->nursery_bytes = round_up(nursery_bytes, sizeof(Word));
    }
    budget->nursery_stride = SMALLEST_STRIDE;
    while (budget->nursery_stride < budget->nursery_bytes) {
        budget->nursery_stride *= 2;
    }
    budget->pool_bytes = (budget->heap_bytes + budget->stack_bytes) / 4 * 5 +
                         2 * budget->nursery_bytes * workers + MEGABYTES(8);
}

size_t budget_reservation(const Budget *budget, unsigned workers) {
    return budget->nursery_stride * workers + budget->pool_bytes;
}

static size_t given_or(size_t given, size_t otherwise) {
    return given != 0 ? size_min(given, LARGEST_LIMIT) : otherwise;
}

Budget budget_plan(const RuntimeOptions *options, unsigned workers, size_t memory,
                   size_t address_space) {
    size_t stack = size_min(DEFAULT_STACK, memory / 4);
    Budget budget = {
        .heap_bytes = given_or(options->heap_bytes, memory / 4 * 3 - stack),
        .stack_bytes = given_or(options->stack_bytes, stack),
    };
    size_t nursery = given_or(options->nursery_bytes, 0);
    lay_out(&budget, nursery, workers);
    /* The workers' C stacks, native code and GMP need address space too. */
    size_t threads = size_min((workers - 1) * (size_t)SCHEDULER_STACK_BYTES, address_space / 2);
    while (budget_reservation(&budget, workers) > (address_space - threads) / 3 * 2) {
        bool heap_is_larger = budget.heap_bytes / 2 >= budget.stack_bytes;
        size_t *larger = heap_is_larger ? &budget.heap_bytes : &budget.stack_bytes;
        if (*larger <= SMALLEST_LIMIT) {
            break;
        }
        *larger -= *larger / 8;
        budget.heap_is_cut |= heap_is_larger;
        budget.stack_is_cut |= !heap_is_larger;
        lay_out(&budget, nursery, workers);
    }
    /* Where address space is free, many tasks may have deep stacks at once. */
    if (address_space == SIZE_MAX) {
        budget.pool_bytes += memory;
    }
    return budget;
}
