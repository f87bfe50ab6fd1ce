/* A buffered destination. Private to prts/io.
 *
 * One thread at a time, the producer, adds bytes, and takes no lock to do so. Any thread may send
 * what has been added, under the lock. Only the producer starts the buffer again.
 *
 *   0 ........ sent ........ filled ........ OUTPUT_CAPACITY
 */
#ifndef PRTS_IO_OUTPUT_H
#define PRTS_IO_OUTPUT_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    OUTPUT_CAPACITY = 1 << 16
};

typedef struct Output {
    char *name;
    bool may_block;
    bool is_unbuffered;       /* the producer empties it after each addition */
    _Atomic(size_t) filled;   /* released by the producer, acquired by senders */
    _Atomic(int) error;       /* the first failed write; nothing is sent after it */
    _Atomic(bool) is_settled; /* that failure has been acted on */

    pthread_mutex_t lock; /* guards the next three */
    int descriptor;
    size_t sent;
    int last_sent; /* the byte, or EOF */

    char bytes[OUTPUT_CAPACITY];
} Output;

/* It owns the descriptor, unless it returns NULL for want of memory. */
Output *output_create(int descriptor, const char *name);
void output_destroy(Output *output);

/* For the producer: sends everything, and starts the buffer again. */
int output_empty(Output *output, int alarm);

/* From any thread: sends what needs no waiting. */
void output_offer(Output *output);

/* From any thread: sends everything, and closes the descriptor. */
int output_close(Output *output, int alarm);

static inline int output_error(Output *output) {
    /* Relaxed: the number is all that is passed on. */
    return atomic_load_explicit(&output->error, memory_order_relaxed);
}

/* True for the first caller, who is to act on the failure. */
static inline bool output_settle(Output *output) {
    /* Relaxed: the flag guards no data. */
    return !atomic_exchange_explicit(&output->is_settled, true, memory_order_relaxed);
}

#endif
