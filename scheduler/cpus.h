/* How many CPUs this process can keep busy. */
#ifndef SCHEDULER_CPUS_H
#define SCHEDULER_CPUS_H

/* The CPUs in the affinity mask, or fewer if a cgroup's quota allows fewer. At least 1. */
unsigned cpus_usable(void);

/* The tightest quota, rounded up to whole CPUs, of the cgroups that the file `membership` lists
 * and of their ancestors, with cgroups of version 1 or 2 mounted at `mount`. 0 if there is none. */
unsigned cpus_quota(const char *membership, const char *mount);

#endif
