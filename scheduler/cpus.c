#include "scheduler/cpus.h"

#include "scheduler/cgroup.h"

#include <sched.h>

enum {
    MAX_CPUS = 8192
};

static unsigned affinity_count(void) {
    cpu_set_t mask[MAX_CPUS / CPU_SETSIZE];
    return sched_getaffinity(0, sizeof mask, mask) == 0 ? CPU_COUNT_S(sizeof mask, mask) : 1;
}

static unsigned whole_cpus(uint64_t quota, uint64_t period) {
    if (quota == 0 || period == 0 || quota / period >= MAX_CPUS) {
        return 0;
    }
    return (unsigned)((quota - 1) / period + 1);
}

static uint64_t folder_quota(const char *folder, bool unified) {
    if (unified) {
        return whole_cpus(cgroup_read(folder, "cpu.max", 0), cgroup_read(folder, "cpu.max", 1));
    }
    return whole_cpus(cgroup_read(folder, "cpu.cfs_quota_us", 0),
                      cgroup_read(folder, "cpu.cfs_period_us", 0));
}

unsigned cpus_quota(const char *membership, const char *mount) {
    return cgroup_tightest(membership, mount, "cpu", folder_quota);
}

unsigned cpus_usable(void) {
    return cgroup_tighter(affinity_count(), cpus_quota(CGROUP_MEMBERSHIP, CGROUP_MOUNT));
}
