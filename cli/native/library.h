/* A unit of native code, loaded into this process. */
#ifndef CLI_NATIVE_LIBRARY_H
#define CLI_NATIVE_LIBRARY_H

#include "cli/native/cache.h"
#include "prts/runtime.h"
#include "prts/unit.h"

typedef struct Library {
    void *handle;
    const UnitEntry *table;
    int copy; /* the file in memory that it was loaded from, or -1 */
} Library;

/* Loads the entry's file, so that gdb and perf can find it; or else a copy of its bytes, since the
 * file may just have been evicted, or lie where nothing can be executed. Returns NULL, or why both
 * failed. */
const char *library_load(Arena *arena, const CacheEntry *entry, Library *library);

void library_install(const Library *library, Runtime *runtime);

/* No thread may be in its code, or able to reach it. */
void library_unload(const Library *library);

#endif
