#include "prts/io/output.h"

#include "prts/io/descriptor.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Output *output_create(int descriptor, const char *name) {
    Output *output = calloc(1, sizeof *output);
    char *copy = strdup(name);
    if (output == NULL || copy == NULL) {
        free(output);
        free(copy);
        return NULL;
    }
    output->name = copy;
    output->descriptor = descriptor;
    output->last_sent = EOF;
    output->may_block = descriptor_may_block(descriptor);
    pthread_mutex_init(&output->lock, NULL);
    return output;
}

void output_destroy(Output *output) {
    if (output != NULL) {
        descriptor_close(&output->descriptor);
        pthread_mutex_destroy(&output->lock);
        free(output->name);
        free(output);
    }
}

static void record_error(Output *output, int error) {
    if (output_error(output) == 0) {
        /* Relaxed: see output_error. */
        atomic_store_explicit(&output->error, error, memory_order_relaxed);
    }
}

static void write_some(Output *output, size_t length) {
    /* The standard streams are shared with other processes, so they cannot be made non-blocking.
     * A pipe that is ready takes PIPE_BUF bytes without waiting. */
    size_t most = output->may_block && length > PIPE_BUF ? PIPE_BUF : length;
    ssize_t written = write(output->descriptor, output->bytes + output->sent, most);
    if (written > 0) {
        output->sent += (size_t)written;
        output->last_sent = (unsigned char)output->bytes[output->sent - 1];
    } else if (written == 0 || (errno != EINTR && errno != EAGAIN)) {
        record_error(output, written == 0 ? EIO : errno);
    }
}

/* Under the lock. With no time to wait, it stops when the destination is full. */
static int send_filled(Output *output, int alarm, int milliseconds) {
    /* Pairs with the release in primitive_write. */
    size_t filled = atomic_load_explicit(&output->filled, memory_order_acquire);
    while (output->sent < filled && output_error(output) == 0) {
        struct pollfd room = {.fd = output->descriptor, .events = POLLOUT};
        int error = output->may_block ? descriptor_wait(alarm, &room, 1, milliseconds) : 0;
        if (!output->may_block || room.revents != 0) {
            write_some(output, filled - output->sent);
        } else if (error != 0 || milliseconds == 0) {
            return error;
        }
    }
    return output_error(output);
}

int output_empty(Output *output, int alarm) {
    pthread_mutex_lock(&output->lock);
    int error = send_filled(output, alarm, DESCRIPTOR_FOREVER);
    if (error == 0) {
        output->sent = 0;
        /* Relaxed: the lock orders it before the next sender's load. */
        atomic_store_explicit(&output->filled, 0, memory_order_relaxed);
    }
    pthread_mutex_unlock(&output->lock);
    return error;
}

void output_offer(Output *output) {
    if (pthread_mutex_trylock(&output->lock) == 0) {
        send_filled(output, DESCRIPTOR_NONE, 0);
        pthread_mutex_unlock(&output->lock);
    }
}

int output_close(Output *output, int alarm) {
    pthread_mutex_lock(&output->lock);
    int error = send_filled(output, alarm, DESCRIPTOR_FOREVER);
    int closing = descriptor_close(&output->descriptor);
    output->may_block = false;
    pthread_mutex_unlock(&output->lock);
    return error != 0 ? error : closing;
}
