/* The cache of native code: a private folder of libraries, each named by its key.
 *
 * Runs share it without locks. A library is made elsewhere, sealed with a digest of its key and
 * its bytes, and renamed into place, so a reader finds a whole entry or none; and an entry whose
 * seal is broken is removed. When the folder outgrows its limits, the entries that were used least
 * recently go. Nothing here is an error: a cache that cannot be used is an empty one.
 */
#ifndef CLI_NATIVE_CACHE_H
#define CLI_NATIVE_CACHE_H

#include "cli/native/digest.h"
#include "compiler/support/arena.h"

typedef struct Cache {
    Arena *arena;
    const char *folder; /* NULL if there is nowhere to put one */
    uint64_t most_bytes;
    uint32_t most_files;
} Cache;

/* A library, as a file and as the bytes that were checked. The caller frees `bytes`. */
typedef struct CacheEntry {
    const char *path; /* NULL if there is no file */
    char *bytes;
    size_t size;
} CacheEntry;

/* The user's cache, from XDG_CACHE_HOME or HOME. It touches no file. */
Cache cache_for_user(Arena *arena);

/* Makes the folder if need be. False if it is not there, or not this user's own. */
bool cache_prepare(const Cache *cache);

bool cache_fetch(const Cache *cache, Digest key, CacheEntry *entry);

/* Reads the library `file`, and moves it into the cache if that can be done. False, with errno
 * set, only if it cannot be read. */
bool cache_store(const Cache *cache, Digest key, const char *file, CacheEntry *entry);

/* For an entry that is whole, but of no use. */
void cache_discard(const Cache *cache, Digest key);

/* A count for each key that lasts from run to run, and is evicted like an entry. Adds to it, and
 * returns what it was before. Keep it small: it takes a byte for each unit. */
uint64_t cache_tally(const Cache *cache, Digest key, uint32_t amount);
void cache_clear_tally(const Cache *cache, Digest key);

#endif
