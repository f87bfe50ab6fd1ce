#include "cli/native/library.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *load_file(const char *path) {
    return dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

/* The loader knows a library by its name, so the descriptor stays open until it is unloaded. */
static void load_copy(Arena *arena, const CacheEntry *entry, Library *library) {
    library->copy = memfd_create("prun-native", MFD_CLOEXEC);
    if (library->copy >= 0 &&
        write(library->copy, entry->bytes, entry->size) == (ssize_t)entry->size) {
        library->handle = load_file(arena_format(arena, "/proc/self/fd/%d", library->copy));
    }
}

const char *library_load(Arena *arena, const CacheEntry *entry, Library *library) {
    *library = (Library){.handle = entry->path != NULL ? load_file(entry->path) : NULL, .copy = -1};
    const char *error = "it exports no " UNIT_TABLE_SYMBOL;
    if (library->handle == NULL) {
        load_copy(arena, entry, library);
    }
    if (library->handle == NULL) {
        const char *refusal = dlerror();
        error = arena_format(arena, "%s", refusal != NULL ? refusal : strerror(errno));
    }
    if (library->handle != NULL) {
        library->table = dlsym(library->handle, UNIT_TABLE_SYMBOL);
    }
    if (library->table == NULL) {
        library_unload(library);
        return error;
    }
    return NULL;
}

void library_install(const Library *library, Runtime *runtime) {
    for (const UnitEntry *entry = library->table; entry->code != NULL; entry++) {
        runtime_install(runtime, entry->id, entry->code);
    }
}

void library_unload(const Library *library) {
    if (library->handle != NULL) {
        dlclose(library->handle);
    }
    if (library->copy >= 0) {
        close(library->copy);
    }
}
