#include "scheduler/cgroup.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint64_t cgroup_read(const char *folder, const char *name, int field) {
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
    return number > 0 ? number : 0;
}

/* A container may see only the top of its path, so missing folders are passed over. In version 2
 * there is no `controller` in the path, and it is empty. */
static uint64_t lineage_limit(const char *mount, const char *controller, char *group,
                              CgroupLimit *limit) {
    uint64_t tightest = 0;
    for (char *end = strchr(group, '\0'); end != NULL; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof folder, "%s/%s%s", mount, controller, group) <
            (int)sizeof folder) {
            tightest = cgroup_tighter(tightest, limit(folder, *controller == '\0'));
        }
    }
    return tightest;
}

static bool lists(char *controllers, const char *controller) {
    while (controllers != NULL) {
        if (strcmp(strsep(&controllers, ","), controller) == 0) {
            return true;
        }
    }
    return false;
}

/* A line reads ID:CONTROLLERS:PATH, with no controllers in version 2. */
static uint64_t line_limit(const char *mount, const char *controller, char *line,
                           CgroupLimit *limit) {
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    char *group = strsep(&line, "\n");
    if (group == NULL) {
        return 0;
    }
    if (*controllers == '\0') {
        return lineage_limit(mount, "", group, limit);
    }
    return lists(controllers, controller) ? lineage_limit(mount, controller, group, limit) : 0;
}

uint64_t cgroup_tightest(const char *membership, const char *mount, const char *controller,
                         CgroupLimit *limit) {
    FILE *file = fopen(membership, "re");
    if (file == NULL) {
        return 0;
    }
    uint64_t tightest = 0;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file) != NULL) {
        tightest = cgroup_tighter(tightest, line_limit(mount, controller, line, limit));
    }
    fclose(file);
    return tightest;
}
