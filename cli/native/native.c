#include "cli/native/native.h"

#include "cli/clock.h"
#include "cli/native/units.h"
#include "prts/interp/interp.h"
#include "scheduler/cpus.h"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    HOT_SLOTS = 12,
    LASTING_MILLISECONDS = 30, /* of CPU time, before the compiler is worth starting */
    IDLE_MILLISECONDS = 250,   /* the longest pause, while the program waits for input */
    TICK_MILLISECONDS = 25,    /* between looks at the heat */
    WORTHWHILE_HEAT = 64,      /* for a hot unit after the first */
    LASTING_HEAT = 1000,       /* about as long as LASTING_MILLISECONDS */
    BACKGROUND_NICENESS = 5,   /* of the compiler, once the hot code is native */

    COMPILER_START_MILLISECONDS = 100,
    TALLY_MILLISECONDS = 10,
    LINGER_MOST_FACTOR = 4, /* of the time that the build should take */
};

/* Beside a run there is at most one build of each kind. */
enum {
    BUILD_HOT,
    BUILD_PART,
    BUILD_KINDS
};

struct Native {
    Arena *arena;
    Plan plan;
    Units units;
    VECTOR(uint32_t) missing_parts; /* neither installed nor begun */

    /* While `thread` runs it owns everything but `stopping`, and reading `alarm` wakes it. */
    bool beside;
    bool awaits_heat;
    pthread_t thread;
    int alarm;
    _Atomic(bool) stopping;
    double start_cpu_seconds;
    Build builds[BUILD_KINDS];
    VECTOR(uint32_t) free_slots;
    uint32_t *spent_heat; /* each function's heat when the last hot unit was installed */
    uint32_t *fresh_heat; /* and since then */
};

static Native *create(Units units) {
    Native *native = ARENA_NEW(units.arena, Native);
    native->arena = units.arena;
    native->plan = plan_for_image(units.arena, units.image);
    native->units = units;
    units_start(&native->units, &native->plan);
    return native;
}

static Native *create_for_run(Runtime *runtime, Digest program) {
    return create((Units){.arena = arena_create(),
                          .image = runtime_image(runtime),
                          .program = program,
                          .runtime = runtime});
}

static void install_cached_parts(Native *native) {
    Units *units = &native->units;
    units_find_compiler(units);
    for (uint32_t part = 0; !units->failed && part < units->parts.count; part++) {
        if (!units_install_cached(units, (UnitName){.number = part})) {
            VECTOR_PUSH(native->arena, &native->missing_parts, part);
        }
    }
}

Native *native_create(Runtime *runtime, Digest program) {
    Native *native = create_for_run(runtime, program);
    install_cached_parts(native);
    return native;
}

Native *native_adopt(Runtime *runtime, Digest program, const NativeCode *code) {
    Native *native = create_for_run(runtime, program);
    units_adopt(&native->units, code);
    return native;
}

static bool is_finished(const Native *native) {
    return native->units.failed || native->units.stats.complete;
}

/* Another run may have cached a part since this one looked. */
static void begin_next_part(Native *native, Build *build, int niceness) {
    Units *units = &native->units;
    while (!build->active && !units->failed && native->missing_parts.count > 0) {
        UnitName name = {.number = native->missing_parts.items[--native->missing_parts.count]};
        if (!units_install_cached(units, name)) {
            units_begin_build(units, build, name, units->parts.items[name.number], niceness);
        }
    }
}

static void abandon_builds(Build *builds, size_t count) {
    for (size_t i = 0; i < count; i++) {
        units_abandon_build(&builds[i]);
    }
}

void native_compile_now(Native *native) {
    if (is_finished(native)) {
        return;
    }
    size_t count = cpus_usable();
    count = count < JOB_WAIT_MOST ? count : JOB_WAIT_MOST;
    Build *builds = ARENA_ARRAY(native->arena, Build, count);
    for (;;) {
        for (size_t i = 0; i < count; i++) {
            begin_next_part(native, &builds[i], 0);
        }
        if (is_finished(native)) {
            break;
        }
        units_wait(&native->units, builds, count, -1, -1);
    }
    abandon_builds(builds, count);
}

bool native_build(Arena *arena, const Image *image, Digest program, NativeCode *code) {
    Native *native =
        create((Units){.arena = arena, .image = image, .program = program, .collected = code});
    code->program = program;
    install_cached_parts(native);
    native_compile_now(native);
    units_unload(&native->units);
    return !native->units.failed;
}

/* Beside the run */

static bool is_stopping(const Native *native) {
    /* Relaxed: it carries no data, and the join in native_stop orders everything else. */
    return atomic_load_explicit(&native->stopping, memory_order_relaxed);
}

/* Native code gains no heat, so what is fresh is still being interpreted. Returns the total. */
static uint64_t measure_heat(Native *native, bool spend) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < native->plan.count; i++) {
        uint32_t heat = interp_heat(native->units.image, i);
        if (spend) {
            native->spent_heat[i] = heat;
        }
        native->fresh_heat[i] = heat - native->spent_heat[i];
        total += native->fresh_heat[i];
    }
    return total;
}

/* A program that only waits uses no CPU time and gains no heat, so it never starts the compiler. */
static bool has_lasted(Native *native) {
    if (native->awaits_heat) {
        return measure_heat(native, false) >= LASTING_HEAT;
    }
    return (clock_cpu_seconds() - native->start_cpu_seconds) * 1000 >= LASTING_MILLISECONDS;
}

static void wait_until_run_has_lasted(Native *native) {
    int pause = LASTING_MILLISECONDS / 2;
    while (!is_stopping(native) && !has_lasted(native)) {
        units_wait(&native->units, NULL, 0, native->alarm, pause);
        pause = pause < IDLE_MILLISECONDS ? pause + pause / 4 : pause;
    }
}

static bool is_small(const Native *native) {
    const FunctionSets *parts = &native->units.parts;
    return parts->count == 1 && parts->items[0].size <= PLAN_HOT_SIZE;
}

static void begin_hot_unit(Native *native) {
    uint64_t needed = native->units.hot_libraries.count == 0 ? 1 : WORTHWHILE_HEAT;
    if (native->free_slots.count == 0 || measure_heat(native, false) < needed) {
        return;
    }
    UnitName name = {.hot = true, .number = native->free_slots.items[--native->free_slots.count]};
    FunctionSet hottest = plan_hottest(native->arena, &native->plan, native->fresh_heat);
    units_begin_build(&native->units, &native->builds[BUILD_HOT], name, hottest, 0);
}

/* Once the hot code is native the rest gains little, and the compiler takes a CPU from the run. So
 * it waits until the run has lasted as long as it would. */
static bool part_is_due(const Native *native) {
    const Units *units = &native->units;
    double lasted = (clock_wall_seconds() - units->start_seconds) * 1000;
    return units->hot_libraries.count == 0 || lasted > (double)units->parts.items[0].size;
}

static void *compile_beside_run(void *argument) {
    Native *native = argument;
    Build *hot = &native->builds[BUILD_HOT];
    wait_until_run_has_lasted(native);
    while (!is_stopping(native) && !is_finished(native)) {
        if (!hot->active) {
            begin_hot_unit(native);
        }
        bool was_hot = hot->active;
        if (!was_hot && part_is_due(native)) {
            int niceness = native->units.hot_libraries.count > 0 ? BACKGROUND_NICENESS : 0;
            begin_next_part(native, &native->builds[BUILD_PART], niceness);
        }
        units_wait(&native->units, native->builds, BUILD_KINDS, native->alarm, TICK_MILLISECONDS);
        if (was_hot && !hot->active) {
            measure_heat(native, true);
        }
    }
    if (is_finished(native)) {
        abandon_builds(native->builds, BUILD_KINDS);
    }
    return NULL;
}

static void install_cached_hot_units(Native *native) {
    for (uint32_t slot = HOT_SLOTS; slot-- > 0;) {
        if (!units_install_cached(&native->units, (UnitName){.hot = true, .number = slot})) {
            VECTOR_PUSH(native->arena, &native->free_slots, slot);
        }
    }
}

void native_compile_beside(Native *native) {
    const Units *units = &native->units;
    bool whole = units->stats.complete && units->parts.count == 1;
    if (!units->failed && !whole && !is_small(native)) {
        install_cached_hot_units(native);
    }
    if (is_finished(native)) {
        return;
    }
    native->spent_heat = ARENA_ARRAY(native->arena, uint32_t, native->plan.count);
    native->fresh_heat = ARENA_ARRAY(native->arena, uint32_t, native->plan.count);
    native->start_cpu_seconds = clock_cpu_seconds();
    /* Without an alarm, stopping only takes a little longer. */
    native->alarm = eventfd(0, EFD_CLOEXEC);
    native->beside = pthread_create(&native->thread, NULL, compile_beside_run, native) == 0;
    if (!native->beside) {
        close(native->alarm);
    }
}

void native_compile_when_hot(Native *native) {
    native->awaits_heat = true;
    native_compile_beside(native);
}

bool native_has_installed(const Native *native) {
    /* Relaxed: it is only reported. */
    return atomic_load_explicit(&native->units.any_installed, memory_order_relaxed);
}

/* Stopping */

/* The cache keeps a tally of the compiler time that this program's runs have thrown away. Once it
 * would have paid for the build, the build is finished: so waiting costs about as much as has been
 * lost already. */
static void linger_if_due(Native *native) {
    Units *units = &native->units;
    Build *build = &native->builds[native->builds[BUILD_HOT].active ? BUILD_HOT : BUILD_PART];
    if (!build->active || (!build->name.hot && units->libraries.count > 0)) {
        return;
    }
    double now = clock_wall_seconds();
    uint32_t lost = 1 + (uint32_t)((now - build->start_seconds) * 1000 / TALLY_MILLISECONDS);
    uint64_t lost_before = cache_tally(&units->cache, units->key, lost);
    uint64_t expected = COMPILER_START_MILLISECONDS + build->set.size;
    if (lost_before * TALLY_MILLISECONDS < expected) {
        return;
    }
    cache_clear_tally(&units->cache, units->key);
    while (build->active &&
           (clock_wall_seconds() - now) * 1000 < (double)(LINGER_MOST_FACTOR * expected)) {
        units_wait(units, build, 1, -1, -1);
    }
}

NativeStats native_stop(Native *native, bool may_linger) {
    if (native->beside) {
        /* Relaxed: see is_stopping. */
        atomic_store_explicit(&native->stopping, true, memory_order_relaxed);
        eventfd_write(native->alarm, 1);
        pthread_join(native->thread, NULL);
        close(native->alarm);
    }
    NativeStats stats = native->units.stats;
    if (may_linger) {
        linger_if_due(native);
    }
    abandon_builds(native->builds, BUILD_KINDS);
    return stats;
}

void native_destroy(Native *native) {
    units_unload(&native->units);
    arena_destroy(native->arena);
}
