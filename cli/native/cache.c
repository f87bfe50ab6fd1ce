#include "cli/native/cache.h"

#include "compiler/support/vector.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIBRARY_SUFFIX ".so"
#define TALLY_SUFFIX ".tally"

enum {
    MOST_BYTES = 256 << 20,
    MOST_FILES = 2048,
    KEY_DIGITS = 32,
    /* A pipe or a link in an entry's place must not block a run or lead it elsewhere. */
    OPEN_SAFELY = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
};

typedef struct CachedFile {
    const char *name;
    uint64_t bytes;
    struct timespec used;
} CachedFile;

typedef VECTOR(CachedFile) CachedFiles;

/* The folder */

Cache cache_for_user(Arena *arena) {
    Cache cache = {.arena = arena, .most_bytes = MOST_BYTES, .most_files = MOST_FILES};
    const char *base = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (base != NULL && base[0] == '/') {
        cache.folder = arena_format(arena, "%s/prun", base);
    } else if (home != NULL && home[0] == '/') {
        cache.folder = arena_format(arena, "%s/.cache/prun", home);
    }
    return cache;
}

/* A folder of ours that others can enter is closed to them. What they left there fails is_ours. */
static bool folder_is_private(const Cache *cache) {
    struct stat status;
    if (cache->folder == NULL || stat(cache->folder, &status) != 0 || !S_ISDIR(status.st_mode) ||
        status.st_uid != geteuid()) {
        return false;
    }
    return (status.st_mode & (S_IRWXG | S_IRWXO)) == 0 ||
           chmod(cache->folder, status.st_mode & S_IRWXU) == 0;
}

bool cache_prepare(const Cache *cache) {
    if (cache->folder == NULL) {
        return false;
    }
    char *path = arena_format(cache->arena, "%s/", cache->folder);
    for (char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    return folder_is_private(cache);
}

static const char *path_of(const Cache *cache, Digest key, const char *suffix) {
    return arena_format(cache->arena, "%s/%016" PRIx64 "%016" PRIx64 "%s", cache->folder, key.high,
                        key.low, suffix);
}

/* Eviction */

static bool is_entry_name(const char *name) {
    return strspn(name, "0123456789abcdef") == KEY_DIGITS &&
           (strcmp(name + KEY_DIGITS, LIBRARY_SUFFIX) == 0 ||
            strcmp(name + KEY_DIGITS, TALLY_SUFFIX) == 0);
}

static CachedFiles list_entries(Arena *arena, DIR *listing) {
    CachedFiles files = {0};
    for (struct dirent *item = readdir(listing); item != NULL; item = readdir(listing)) {
        struct stat status;
        if (is_entry_name(item->d_name) &&
            fstatat(dirfd(listing), item->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
            CachedFile file = {arena_format(arena, "%s", item->d_name), status.st_size,
                               status.st_mtim};
            VECTOR_PUSH(arena, &files, file);
        }
    }
    return files;
}

static int newest_first(const void *left, const void *right) {
    const struct timespec *a = &((const CachedFile *)left)->used;
    const struct timespec *b = &((const CachedFile *)right)->used;
    if (a->tv_sec != b->tv_sec) {
        return a->tv_sec < b->tv_sec ? 1 : -1;
    }
    return (a->tv_nsec < b->tv_nsec) - (a->tv_nsec > b->tv_nsec);
}

static void trim(const Cache *cache) {
    DIR *listing = opendir(cache->folder);
    if (listing == NULL) {
        return;
    }
    Arena *arena = arena_create();
    CachedFiles files = list_entries(arena, listing);
    if (files.count > 0) {
        qsort(files.items, files.count, sizeof *files.items, newest_first);
    }
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < files.count; i++) {
        bytes += files.items[i].bytes;
        if (bytes > cache->most_bytes || i >= cache->most_files) {
            unlinkat(dirfd(listing), files.items[i].name, 0);
        }
    }
    arena_destroy(arena);
    closedir(listing);
}

/* Libraries. The seal follows the library's last byte, where the loader never looks. */

static Digest seal_of(Digest key, const char *bytes, size_t size) {
    digest_add(&key, bytes, size);
    return key;
}

static bool is_ours(const struct stat *status) {
    return S_ISREG(status->st_mode) && status->st_uid == geteuid() &&
           (status->st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

static bool read_whole(int file, size_t size, CacheEntry *entry) {
    entry->bytes = malloc(size + 1);
    entry->size = 0;
    while (entry->bytes != NULL && entry->size < size) {
        ssize_t count = read(file, entry->bytes + entry->size, size - entry->size);
        if (count > 0) {
            entry->size += count;
        } else if (count == 0 || errno != EINTR) {
            free(entry->bytes);
            entry->bytes = NULL;
        }
    }
    return entry->bytes != NULL;
}

static bool read_sealed(const Cache *cache, Digest key, int file, CacheEntry *entry) {
    struct stat status;
    Digest seal;
    if (fstat(file, &status) != 0 || !is_ours(&status) || (size_t)status.st_size < sizeof seal ||
        (uint64_t)status.st_size > cache->most_bytes || !read_whole(file, status.st_size, entry)) {
        return false;
    }
    entry->size -= sizeof seal;
    memcpy(&seal, entry->bytes + entry->size, sizeof seal);
    if (!digest_equal(seal, seal_of(key, entry->bytes, entry->size))) {
        free(entry->bytes);
        return false;
    }
    return true;
}

bool cache_fetch(const Cache *cache, Digest key, CacheEntry *entry) {
    if (!folder_is_private(cache)) {
        return false;
    }
    entry->path = path_of(cache, key, LIBRARY_SUFFIX);
    int file = open(entry->path, O_RDONLY | OPEN_SAFELY);
    if (file < 0) {
        return false;
    }
    bool whole = read_sealed(cache, key, file, entry);
    if (whole) {
        futimens(file, NULL);
    } else {
        remove(entry->path);
    }
    close(file);
    return whole;
}

bool cache_store(const Cache *cache, Digest key, const char *file, CacheEntry *entry) {
    struct stat status;
    int library = open(file, O_RDWR | OPEN_SAFELY);
    if (library < 0) {
        return false;
    }
    if (fstat(library, &status) != 0 || !read_whole(library, status.st_size, entry)) {
        close(library);
        return false;
    }
    Digest seal = seal_of(key, entry->bytes, entry->size);
    bool sealed = write(library, &seal, sizeof seal) == sizeof seal &&
                  fchmod(library, S_IRUSR | S_IWUSR) == 0;
    close(library);

    entry->path = file;
    if (sealed && folder_is_private(cache)) {
        const char *path = path_of(cache, key, LIBRARY_SUFFIX);
        if (rename(file, path) == 0) {
            entry->path = path;
            trim(cache);
        }
    }
    return true;
}

static void remove_entry(const Cache *cache, Digest key, const char *suffix) {
    if (folder_is_private(cache)) {
        unlink(path_of(cache, key, suffix));
    }
}

void cache_discard(const Cache *cache, Digest key) {
    remove_entry(cache, key, LIBRARY_SUFFIX);
}

/* Tallies. The count is the file's length, so concurrent appends add up. */

uint64_t cache_tally(const Cache *cache, Digest key, uint32_t amount) {
    if (!folder_is_private(cache)) {
        return 0;
    }
    int file = open(path_of(cache, key, TALLY_SUFFIX), O_WRONLY | O_CREAT | O_APPEND | OPEN_SAFELY,
                    S_IRUSR | S_IWUSR);
    if (file < 0) {
        return 0;
    }
    off_t before = lseek(file, 0, SEEK_END);
    bool added = write(file, arena_allocate(cache->arena, amount + 1), amount) == (ssize_t)amount;
    close(file);
    if (before == 0) {
        trim(cache);
    }
    return added && before > 0 ? before : 0;
}

void cache_clear_tally(const Cache *cache, Digest key) {
    remove_entry(cache, key, TALLY_SUFFIX);
}
