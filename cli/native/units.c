#include "cli/native/units.h"

#include "cli/clock.h"
#include "cli/message.h"
#include "cli/version.h"
#include "compiler/backend/backend.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static void give_up(Units *units, const char *reason) {
    static const char advice[] = "Set CC to a working gcc or clang, or pass +engine interp.";
    static atomic_flag warned = ATOMIC_FLAG_INIT; /* a session has many programs */
    if (units->failed) {
        return;
    }
    if (units->collected != NULL) {
        message_error("%s. %s", reason, advice);
    } else if (!atomic_flag_test_and_set_explicit(&warned, memory_order_relaxed)) {
        message_warning("%s, so the program is interpreted, which is slower. %s", reason, advice);
    }
    units->failed = true;
}

void units_start(Units *units, const Plan *plan) {
    units->start_seconds = clock_wall_seconds();
    units->parts = plan_parts(units->arena, plan);
}

void units_find_compiler(Units *units) {
    units->toolchain = toolchain_find(units->arena, getenv("CC"));
    if (units->toolchain.path == NULL) {
        give_up(units, arena_format(units->arena, "no C compiler: %s was not found",
                                    units->toolchain.name));
        return;
    }
    units->cache = cache_for_user(units->arena);
    const unsigned char *build_id = NULL;
    size_t length = version_build_id(&build_id);
    if (length == 0) {
        units->cache.folder = NULL; /* its entries might be another prun's */
    }
    units->key = units->program;
    digest_add(&units->key, build_id, length);
    digest_add(&units->key, &units->toolchain.identity, sizeof(Digest));
}

void units_unload(Units *units) {
    VECTOR_EACH (library, units->libraries) {
        library_unload(library);
    }
}

static Digest key_of(const Units *units, UnitName name) {
    Digest key = units->key;
    digest_add_number(&key, name.hot);
    digest_add_number(&key, name.number);
    return key;
}

/* Calls are direct only within a unit, so a hot unit is better than the parts of a split program,
 * and is put back over each. */
static void install(Units *units, UnitName name, Library library) {
    if (units->runtime != NULL) {
        library_install(&library, units->runtime);
    }
    if (name.hot) {
        VECTOR_PUSH(units->arena, &units->hot_libraries, library);
    } else if (units->parts.count > 1) {
        VECTOR_EACH (hot, units->hot_libraries) {
            library_install(hot, units->runtime);
        }
    }
    if (units->libraries.count == 0) {
        units->stats.first_seconds = clock_wall_seconds() - units->start_seconds;
    }
    VECTOR_PUSH(units->arena, &units->libraries, library);
    /* Relaxed: it is only reported. */
    atomic_store_explicit(&units->any_installed, true, memory_order_relaxed);
    units->parts_installed += !name.hot;
    units->stats.complete = units->parts_installed == units->parts.count;
}

/* Returns NULL, or why it cannot be loaded. */
static const char *install_entry(Units *units, UnitName name, const CacheEntry *entry) {
    Library library;
    const char *error = library_load(units->arena, entry, &library);
    if (error == NULL) {
        install(units, name, library);
    } else {
        cache_discard(&units->cache, key_of(units, name));
    }
    if (error == NULL && units->collected != NULL) {
        CacheEntry copy = {NULL, arena_copy(units->arena, entry->bytes, entry->size), entry->size};
        VECTOR_PUSH(units->arena, &units->collected->libraries, copy);
    }
    free(entry->bytes);
    return error;
}

void units_adopt(Units *units, const NativeCode *code) {
    const char *error = NULL;
    if (code->libraries.count > 0 && !digest_equal(code->program, units->program)) {
        error = "it does not match the sources, which is a bug in prun";
    }
    for (uint32_t i = 0; error == NULL && i < code->libraries.count; i++) {
        Library library;
        error = library_load(units->arena, &code->libraries.items[i], &library);
        if (error == NULL) {
            install(units, (UnitName){0}, library);
            units->stats.cached_units++;
        }
    }
    if (error != NULL) {
        message_warning(
            "the native code cannot be loaded (%s), so the program is interpreted, which is slower",
            error);
    }
}

bool units_install_cached(Units *units, UnitName name) {
    CacheEntry entry;
    bool installed = cache_fetch(&units->cache, key_of(units, name), &entry) &&
                     install_entry(units, name, &entry) == NULL;
    units->stats.cached_units += installed;
    return installed;
}

/* In the cache if possible, so that the library gets there by a rename. */
static bool open_workshop(Units *units, Workshop *workshop) {
    const char *temporary = getenv("TMPDIR");
    return (cache_prepare(&units->cache) &&
            workshop_open(units->arena, units->cache.folder, workshop)) ||
           (temporary != NULL && temporary[0] == '/' &&
            workshop_open(units->arena, temporary, workshop)) ||
           workshop_open(units->arena, "/tmp", workshop);
}

/* Returns 0, or an errno value. */
static int start_compiler(Units *units, Build *build, int niceness) {
    size_t length = 0;
    FILE *text = open_memstream(&build->source, &length);
    if (text == NULL) {
        return errno;
    }
    backend_write_unit(text, units->image, build->set.functions, build->set.count);
    bool failed = ferror(text) != 0;
    if (fclose(text) != 0 || failed) {
        return ENOMEM;
    }
    JobRequest request = {
        .program = units->toolchain.path,
        .arguments = toolchain_command(units->arena, &units->toolchain, build->workshop.product),
        .scratch = build->workshop.folder,
        .input = build->source,
        .input_bytes = length,
        .niceness = niceness,
    };
    return job_start(&build->job, &request);
}

void units_begin_build(Units *units, Build *build, UnitName name, FunctionSet set, int niceness) {
    *build = (Build){.name = name, .set = set, .start_seconds = clock_wall_seconds()};
    if (!open_workshop(units, &build->workshop)) {
        give_up(units, arena_format(units->arena, "the C compiler has no folder to work in: %s",
                                    strerror(errno)));
        return;
    }
    build->active = true;
    int error = start_compiler(units, build, niceness);
    if (error != 0) {
        units_abandon_build(build);
        give_up(units, arena_format(units->arena, "the C compiler %s cannot be run: %s",
                                    units->toolchain.name, strerror(error)));
    }
}

/* The first line of the compiler's output that speaks of an error, or else how it ended. */
static const char *describe_failure(Arena *arena, const Job *job) {
    const char *line = strstr(job->log, "error");
    if (line == NULL) {
        line = job->log;
    }
    while (line > job->log && line[-1] != '\n') {
        line--;
    }
    int length = (int)strcspn(line, "\n");
    if (length > 0) {
        return arena_string(arena, line, length);
    }
    return WIFSIGNALED(job->status) ? strsignal(WTERMSIG(job->status))
                                    : arena_format(arena, "status %d", WEXITSTATUS(job->status));
}

/* Returns NULL, or what went wrong. */
static const char *take_product(Units *units, const Build *build) {
    CacheEntry entry;
    if (build->job.status != 0) {
        return describe_failure(units->arena, &build->job);
    }
    if (!cache_store(&units->cache, key_of(units, build->name), build->workshop.product, &entry)) {
        return "it made no library";
    }
    return install_entry(units, build->name, &entry);
}

static void finish_build(Units *units, Build *build) {
    const char *error = take_product(units, build);
    if (error != NULL) {
        give_up(units, arena_format(units->arena, "the C compiler %s failed (%s)",
                                    units->toolchain.name, error));
    } else {
        units->stats.compiled_units++;
    }
    units_abandon_build(build);
}

void units_wait(Units *units, Build *builds, size_t count, int alarm, int milliseconds) {
    Job *jobs[JOB_WAIT_MOST] = {0};
    size_t active = 0;
    for (size_t i = 0; i < count; i++) {
        if (builds[i].active) {
            jobs[active++] = &builds[i].job;
        }
    }
    job_wait(jobs, active, alarm, milliseconds);
    for (size_t i = 0; i < count; i++) {
        if (builds[i].active && job_is_over(&builds[i].job)) {
            finish_build(units, &builds[i]);
        }
    }
}

void units_abandon_build(Build *build) {
    if (build->active) {
        job_kill(&build->job);
        workshop_close(&build->workshop);
        free(build->source);
        build->active = false;
    }
}
