/* The native engine: moves a run from the interpreter to compiled C.
 *
 * Whatever goes wrong here, the run goes on in the interpreter, after one warning. Call these from
 * the thread that makes the run, in the order in which they appear, and one of the three
 * that compile. No process that they start outlives prun: see cli/native/job.h.
 */
#ifndef CLI_NATIVE_NATIVE_H
#define CLI_NATIVE_NATIVE_H

#include "cli/native/cache.h"
#include "compiler/support/vector.h"
#include "prts/runtime.h"

typedef struct Native Native;

typedef struct NativeStats {
    uint32_t cached_units;
    uint32_t compiled_units;
    bool complete;        /* every function is native */
    double first_seconds; /* from native_create until the first unit was installed */
} NativeStats;

/* Installs whatever the cache holds for the program, whose digest is from cli/identity.h. */
Native *native_create(Runtime *runtime, Digest program);

/* Compiles the rest, on every usable CPU, before it returns. */
void native_compile_now(Native *native);

/* Returns at once. If the run lasts, another thread compiles the rest, hot code first. */
void native_compile_beside(Native *native);

/* The same for an image that shares the process with others: it waits until this one's code has
 * been interpreted for a while, in any number of runs. */
void native_compile_when_hot(Native *native);

/* At any time: whether any of the image is native. */
bool native_has_installed(const Native *native);

/* After the run: ends the compilers. With `may_linger`, a program whose runs keep ending too soon
 * for the compiler is now and then made to wait for it, so that later runs are native. */
NativeStats native_stop(Native *native, bool may_linger);

/* After runtime_destroy. */
void native_destroy(Native *native);

/* All of a program's native code, for a standalone executable. */
typedef struct NativeCode {
    Digest program;
    VECTOR(CacheEntry) libraries; /* without paths; the bytes are in an arena */
} NativeCode;

/* Compiles without a run. Here a compiler that fails is an error: false, after a message. */
bool native_build(Arena *arena, const Image *image, Digest program, NativeCode *code);

/* In place of native_create and compiling: installs `code`, and needs no compiler or cache. */
Native *native_adopt(Runtime *runtime, Digest program, const NativeCode *code);

#endif
