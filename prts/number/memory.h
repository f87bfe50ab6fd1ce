/* GMP's own scratch memory, which lies outside the heap. GMP cannot go on from a failed
 * allocation, and left to itself it aborts. */
#ifndef PRTS_NUMBER_MEMORY_H
#define PRTS_NUMBER_MEMORY_H

#include "prts/io/io.h"

/* From now on such a failure writes the output that `io` holds, explains itself and ends the
 * process with status 1. Call it before the workers start, and with NULL before destroying `io`. */
void number_guard_memory(Io *io);

#endif
