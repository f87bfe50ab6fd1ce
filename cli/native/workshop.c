#include "cli/native/workshop.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREFIX "prun-work-"
#define TEMPLATE PREFIX "XXXXXX"

enum {
    /* A younger folder may belong to a run that has yet to lock it. */
    SETTLED_SECONDS = 60
};

static int open_folder(int parent, const char *name) {
    return openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

/* Closes `folder`, which is open on `name`. Links are removed, never followed. */
static void remove_folder(int parent, const char *name, int folder) {
    DIR *listing = folder < 0 ? NULL : fdopendir(folder);
    if (listing != NULL) {
        for (struct dirent *item = readdir(listing); item != NULL; item = readdir(listing)) {
            bool special = strcmp(item->d_name, ".") == 0 || strcmp(item->d_name, "..") == 0;
            if (!special && unlinkat(folder, item->d_name, 0) != 0) {
                remove_folder(folder, item->d_name, open_folder(folder, item->d_name));
            }
        }
        closedir(listing);
    } else if (folder >= 0) {
        close(folder);
    }
    unlinkat(parent, name, AT_REMOVEDIR);
}

static bool is_abandoned(int folder) {
    struct stat status;
    return fstat(folder, &status) == 0 && status.st_uid == geteuid() &&
           time(NULL) - status.st_mtime > SETTLED_SECONDS && flock(folder, LOCK_EX | LOCK_NB) == 0;
}

static void clear_abandoned(const char *parent) {
    DIR *listing = opendir(parent);
    if (listing == NULL) {
        return;
    }
    for (struct dirent *item = readdir(listing); item != NULL; item = readdir(listing)) {
        if (strlen(item->d_name) != strlen(TEMPLATE) ||
            strncmp(item->d_name, PREFIX, strlen(PREFIX)) != 0) {
            continue;
        }
        int folder = open_folder(dirfd(listing), item->d_name);
        if (folder >= 0 && is_abandoned(folder)) {
            remove_folder(dirfd(listing), item->d_name, folder);
        } else if (folder >= 0) {
            close(folder);
        }
    }
    closedir(listing);
}

bool workshop_open(Arena *arena, const char *parent, Workshop *workshop) {
    clear_abandoned(parent);
    const char *folder = mkdtemp(arena_format(arena, "%s/" TEMPLATE, parent));
    if (folder == NULL) {
        return false;
    }
    *workshop = (Workshop){
        .folder = folder,
        .product = arena_format(arena, "%s/unit.so", folder),
        .lock = open_folder(AT_FDCWD, folder),
    };
    flock(workshop->lock, LOCK_EX | LOCK_NB);
    return true;
}

void workshop_close(const Workshop *workshop) {
    remove_folder(AT_FDCWD, workshop->folder, workshop->lock);
}
