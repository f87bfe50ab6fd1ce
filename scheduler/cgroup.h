/* The limits that control groups, of version 1 or 2, put on this process. 0 stands for none. */
#ifndef SCHEDULER_CGROUP_H
#define SCHEDULER_CGROUP_H

#include <stdbool.h>
#include <stdint.h>

#define CGROUP_MEMBERSHIP "/proc/self/cgroup"
#define CGROUP_MOUNT "/sys/fs/cgroup"

/* The limit that one group's folder sets. `unified` means version 2. */
typedef uint64_t CgroupLimit(const char *folder, bool unified);

/* The tightest limit of the groups that the file `membership` lists for a controller, and of their
 * ancestors, with cgroups mounted at `mount`. */
uint64_t cgroup_tightest(const char *membership, const char *mount, const char *controller,
                         CgroupLimit *limit);

/* The number in a field of a file's first line; 0 if it is missing, negative or a word. */
uint64_t cgroup_read(const char *folder, const char *name, int field);

static inline uint64_t cgroup_tighter(uint64_t first, uint64_t second) {
    return first == 0 || (second != 0 && second < first) ? second : first;
}

#endif
