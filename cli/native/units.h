/* The native code of one run: takes units from the cache or from the C compiler, and installs
 * them. The policy, which units and when, is in cli/native/native.c.
 *
 * A unit is a part of the whole program (cli/native/plan.h) or a hot unit, which holds whatever
 * was hot when it was made, and is cached under a slot number. One thread at a time may use this.
 */
#ifndef CLI_NATIVE_UNITS_H
#define CLI_NATIVE_UNITS_H

#include "cli/native/job.h"
#include "cli/native/library.h"
#include "cli/native/native.h"
#include "cli/native/plan.h"
#include "cli/native/toolchain.h"
#include "cli/native/workshop.h"

typedef struct UnitName {
    bool hot;
    uint32_t number; /* of the part or the slot */
} UnitName;

typedef struct Units {
    Arena *arena;
    const Image *image;
    Digest program;
    Runtime *runtime; /* NULL if the units are only to be collected */
    NativeCode *collected;
    Toolchain toolchain;
    Cache cache;
    Digest key; /* of the program, this prun and the compiler */
    FunctionSets parts;
    uint32_t parts_installed;
    VECTOR(Library) libraries;
    VECTOR(Library) hot_libraries;
    bool failed;                 /* the user has been told, and nothing more is to be compiled */
    _Atomic(bool) any_installed; /* for any thread */
    double start_seconds;
    NativeStats stats;
} Units;

/* One run of the C compiler. A zeroed one is not active. */
typedef struct Build {
    bool active;
    UnitName name;
    FunctionSet set;
    char *source;
    double start_seconds;
    Workshop workshop;
    Job job;
} Build;

/* The caller has set the fields from `arena` to `collected`, and zeroed the rest. */
void units_start(Units *units, const Plan *plan);

/* Needed before the cache or a build. Without a C compiler, it says so and sets `failed`. */
void units_find_compiler(Units *units);

/* Installs code that was collected before, or says why not. */
void units_adopt(Units *units, const NativeCode *code);

void units_unload(Units *units);

/* Whether the cache had the unit, which is then installed. */
bool units_install_cached(Units *units, UnitName name);

/* Leaves the build active, or sets `failed`. */
void units_begin_build(Units *units, Build *build, UnitName name, FunctionSet set, int niceness);

/* As job_wait, for the active ones among at most JOB_WAIT_MOST builds. One that ends is cached and
 * installed, or sets `failed`. */
void units_wait(Units *units, Build *builds, size_t count, int alarm, int milliseconds);

void units_abandon_build(Build *build);

#endif
