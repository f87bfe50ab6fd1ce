/* Finds the code that a worker is in at this instant, which a safepoint cannot: that comes only at
 * the next check, perhaps in another function.
 *
 * It uses SIGPROF, so it does not go with prts/lab/ticker.h.
 */
#ifndef PRTS_LAB_SPOT_H
#define PRTS_LAB_SPOT_H

#include "prts/lab/label.h"
#include "prts/tasks/reducer.h"

/* A zeroed Spot is ready for spot_adopt. */
typedef struct Spot {
    _Atomic(Reducer *) reducer;
    pthread_t thread;
    _Atomic(uintptr_t) address;
} Spot;

/* On the worker's own thread. Only the first call does anything. */
void spot_adopt(Spot *spot, Reducer *reducer);

/* From any thread, while the workers run: notes where the worker is, and then sends it to a
 * safepoint with REQUEST_SAMPLE. */
void spot_request(Spot *spot);

/* At that safepoint. LABEL_NONE unless it was in the native code of an entry or a continuation. */
Label spot_take(Spot *spot);

#endif
