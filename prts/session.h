/* Several runs on one heap, for interactive use.
 *
 * The first image is the script's. It is never run: its entry holds a function from a number to one
 * of the script's constants, and the primitive `kept` gives that to later images. So the collector
 * keeps those constants, until the heap is full. Each later image extends one that is loaded (see
 * gcode_extend), and is loaded until the collector finds no use of it.
 *
 * A blackhole has lost its free variables, so work that is cut short cannot be undone. Instead the
 * task is parked, and goes on if a later run needs one of its thunks.
 *
 *   runtime_create, with room; then any number of: session_begin, runtime_run, session_end
 *
 * All of these are for the thread that makes the runs, while no worker runs.
 */
#ifndef PRTS_SESSION_H
#define PRTS_SESSION_H

#include "prts/runtime.h"

/* Whether RuntimeOptions.room allows for the image. */
bool session_has_room(const Runtime *runtime, const Image *image);

/* Readies a run of an image that extends runtime_image, and for which there is room. False if the
 * system refuses the memory: the runtime can then only be destroyed. */
bool session_begin(Runtime *runtime, const Image *image);

/* After runtime_run: whether it reported a failure. */
bool session_has_failed(Runtime *runtime);

typedef struct SessionEnd {
    bool sound;    /* otherwise the runtime can only be destroyed */
    bool released; /* the constants were let go, since the heap was full */
    char *noted;   /* the text given to the primitive `note`, or NULL; for the caller to free */
} SessionEnd;

/* A failure that may not recur, such as a stack overflow, must not stay in a constant's value. If
 * one does, the runtime is not sound. */
SessionEnd session_end(Runtime *runtime);

/* Roughly what session_unload would have to copy. */
size_t session_live_bytes(const Runtime *runtime);

/* After session_end: makes a major collection. Then, of the `count` images that are loaded, oldest
 * first, it unloads the newest ones as far as nothing uses them, and returns how many are left. */
uint32_t session_unload(Runtime *runtime, const Image *const *images, uint32_t count);

#endif
