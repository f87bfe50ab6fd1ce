#include "prts/io/streams.h"

#include "prts/io/descriptor.h"
#include "prts/task.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool streams_add(StreamTable *table, void *stream) {
    if (table->count == table->capacity) {
        size_t capacity = 2 * table->capacity + 8;
        void **items = realloc(table->items, capacity * sizeof *items);
        if (items == NULL) {
            return false;
        }
        table->items = items;
        table->capacity = capacity;
    }
    table->items[table->count++] = stream;
    return true;
}

Value streams_fail(Machine *m, int error, const char *action, const char *name) {
    if (error == ECANCELED) {
        return task_exit(m, IO_STATUS_INTERRUPTED);
    }
    task_fail(m, "cannot %s %s: %s", action, name, strerror(error));
    return task_blame_circumstances(m);
}

int streams_wait(Io *io, struct pollfd *watched, unsigned count, int milliseconds) {
    /* Interruption comes first here: a command may have something to say for ever. */
    int error = descriptor_wait(io->alarm, NULL, 0, 0);
    if (error == 0) {
        error = descriptor_wait(io->alarm, watched, count, 0);
    }
    bool done = error != 0;
    for (unsigned i = 0; i < count; i++) {
        done = done || watched[i].revents != 0;
    }
    if (done) {
        return error;
    }
    /* A failure stays in the buffer, for the next write or io_finish to report. */
    output_empty(io->standard_output, io->alarm);
    return descriptor_wait(io->alarm, watched, count, milliseconds);
}

bool streams_reader_has_left(const Io *io, const Output *output, int error) {
    bool is_standard = output == io->standard_output || output == io->standard_error;
    return is_standard && (error == EPIPE || error == ECONNRESET);
}
