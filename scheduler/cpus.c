#include "scheduler/cpus.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_CPUS = 8192
};

/* 0 stands for no limit. */
static unsigned tighter(unsigned first, unsigned second) {
    return first == 0 || (second != 0 && second < first) ? second : first;
}

static unsigned affinity_count(void) {
    cpu_set_t mask[MAX_CPUS / CPU_SETSIZE];
    return sched_getaffinity(0, sizeof mask, mask) == 0 ? CPU_COUNT_S(sizeof mask, mask) : 1;
}

/* The number in a field of a file's first line; 0 if it is missing or is a word. */
static long long read_field(const char *folder, const char *name, int field) {
    char text[PATH_MAX];
    if (snprintf(text, sizeof text, "%s/%s", folder, name) >= (int)sizeof text) {
        return 0;
    }
    FILE *file = fopen(text, "re");
    if (file == NULL) {
        return 0;
    }
    char *rest = fgets(text, sizeof text, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; rest != NULL && i <= field; i++) {
        number = strtoll(rest, &rest, 10);
    }
    return number;
}

static unsigned whole_cpus(long long quota, long long period) {
    if (quota <= 0 || period <= 0 || quota / period >= MAX_CPUS) {
        return 0;
    }
    return (unsigned)((quota - 1) / period + 1);
}

static unsigned folder_quota(const char *folder, bool unified) {
    if (unified) {
        return whole_cpus(read_field(folder, "cpu.max", 0), read_field(folder, "cpu.max", 1));
    }
    return whole_cpus(read_field(folder, "cpu.cfs_quota_us", 0),
                      read_field(folder, "cpu.cfs_period_us", 0));
}

/* A container may see only the top of its path, so missing folders are passed over. */
static unsigned lineage_quota(const char *mount, char *group, bool unified) {
    unsigned quota = 0;
    for (char *end = strchr(group, '\0'); end != NULL; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof folder, "%s%s%s", mount, unified ? "" : "/cpu", group) <
            (int)sizeof folder) {
            quota = tighter(quota, folder_quota(folder, unified));
        }
    }
    return quota;
}

static bool lists_cpu(char *controllers) {
    while (controllers != NULL) {
        if (strcmp(strsep(&controllers, ","), "cpu") == 0) {
            return true;
        }
    }
    return false;
}

/* A line reads ID:CONTROLLERS:PATH, with no controllers in version 2. */
static unsigned line_quota(const char *mount, char *line) {
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    char *group = strsep(&line, "\n");
    if (group == NULL) {
        return 0;
    }
    bool unified = *controllers == '\0';
    return unified || lists_cpu(controllers) ? lineage_quota(mount, group, unified) : 0;
}

unsigned cpus_quota(const char *membership, const char *mount) {
    FILE *file = fopen(membership, "re");
    if (file == NULL) {
        return 0;
    }
    unsigned quota = 0;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file) != NULL) {
        quota = tighter(quota, line_quota(mount, line));
    }
    fclose(file);
    return quota;
}

unsigned cpus_usable(void) {
    return tighter(affinity_count(), cpus_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
}
