#include "prts/number/memory.h"

#include <gmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

/* GMP's hooks take no context. */
static _Atomic(Io *) guarded;

static void *require(void *memory, size_t bytes) {
    if (memory != NULL) {
        return memory;
    }
    /* Pairs with the release in number_guard_memory. */
    Io *io = atomic_load_explicit(&guarded, memory_order_acquire);
    if (io != NULL) {
        io_finish(io);
    }
    (void)fprintf(stderr,
                  "\nprun: out of memory: the system refused %zu bytes for arithmetic on a large "
                  "integer\n",
                  bytes);
    _Exit(1);
}

static void *allocate(size_t bytes) {
    return require(malloc(bytes), bytes);
}

static void *reallocate(void *memory, size_t old_bytes, size_t bytes) {
    (void)old_bytes;
    return require(realloc(memory, bytes), bytes);
}

void number_guard_memory(Io *io) {
    /* Pairs with the acquire in require. */
    atomic_store_explicit(&guarded, io, memory_order_release);
    mp_set_memory_functions(allocate, reallocate, NULL);
}
