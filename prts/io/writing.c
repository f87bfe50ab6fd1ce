/* The primitives that write: open_output, close_output, write and flush. */
#include "prts/io/descriptor.h"
#include "prts/io/streams.h"
#include "prts/primitive.h"
#include "prts/runtime.h"
#include "prts/task.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Output *output_numbered(const Io *io, Value stream) {
    int64_t number = value_to_small(stream);
    if (number >= STREAM_FIRST_FILE) {
        return io->files.items[number - STREAM_FIRST_FILE];
    }
    return number == STREAM_OUTPUT ? io->standard_output : io->standard_error;
}

/* The place in the table of the file of this name or, for NULL, a vacant one; else its length. */
static size_t find_file(const Io *io, const char *path) {
    size_t place = 0;
    for (; place < io->files.count; place++) {
        const Output *file = io->files.items[place];
        if (path == NULL ? file == NULL : file != NULL && strcmp(file->name, path) == 0) {
            break;
        }
    }
    return place;
}

static bool set_file(Io *io, size_t place, Output *file) {
    pthread_mutex_lock(&io->files_lock);
    bool has_place = place < io->files.count || streams_add(&io->files, NULL);
    if (has_place) {
        io->files.items[place] = file;
    }
    pthread_mutex_unlock(&io->files_lock);
    return has_place;
}

static Value fail_to_write(Machine *m, Output *output, int error) {
    if (streams_reader_has_left(runtime_io(m->runtime), output, error)) {
        return task_exit(m, 0);
    }
    output_settle(output);
    return streams_fail(m, error, "write to", output->name);
}

static int open_file(Io *io, const char *path, bool append, size_t place) {
    int flags = O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC);
    int descriptor = DESCRIPTOR_NONE;
    int error = descriptor_open(io->alarm, path, flags, &descriptor);
    if (error != 0) {
        return error;
    }
    Output *file = output_create(descriptor, path);
    if (file == NULL) {
        descriptor_close(&descriptor);
        return ENOMEM;
    }
    file->is_unbuffered = isatty(descriptor);
    if (!set_file(io, place, file)) {
        output_destroy(file);
        return ENOMEM;
    }
    return 0;
}

/* Gives 0, after a complaint, for a file that cannot be opened: Miranda carries on. */
Value primitive_open_output(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    bool append = operands[1] == VALUE_TRUE;
    char *path = text_encode_name(m, operands[0]);
    if (path == NULL) {
        return VALUE_NONE;
    }
    size_t place = find_file(io, path);
    int error = 0;
    if (place == io->files.count) {
        place = find_file(io, NULL);
        task_leave_runtime(m);
        error = open_file(io, path, append, place);
        if (error != 0 && error != ECANCELED) {
            output_empty(io->standard_output, io->alarm);
            (void)fprintf(stderr, "prun: cannot write to %s: %s\n", path, strerror(error));
        }
        task_enter_runtime(m);
    }
    free(path);
    if (error == ECANCELED) {
        return task_exit(m, IO_STATUS_INTERRUPTED);
    }
    return value_from_small(error == 0 ? (int64_t)place + STREAM_FIRST_FILE : 0);
}

Value primitive_close_output(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    char *path = text_encode_name(m, operands[0]);
    if (path == NULL) {
        return VALUE_NONE;
    }
    size_t place = find_file(io, path);
    free(path);
    if (place == io->files.count) {
        return VALUE_TRUE;
    }
    Output *file = io->files.items[place];
    task_leave_runtime(m);
    int error = output_close(file, io->alarm);
    set_file(io, place, NULL);
    task_enter_runtime(m);
    Value result = error == 0 ? VALUE_TRUE : fail_to_write(m, file, error);
    output_destroy(file);
    return result;
}

static size_t filled_length(Output *output) {
    /* Relaxed: only the producer stores it. */
    return atomic_load_explicit(&output->filled, memory_order_relaxed);
}

static Value flush(Machine *m, Output *output) {
    if (filled_length(output) == 0) {
        return VALUE_TRUE;
    }
    task_leave_runtime(m);
    int error = output_empty(output, runtime_io(m->runtime)->alarm);
    task_enter_runtime(m);
    return error == 0 ? VALUE_TRUE : fail_to_write(m, output, error);
}

Value primitive_flush(Machine *m, const Value *operands) {
    return flush(m, output_numbered(runtime_io(m->runtime), operands[0]));
}

/* The operands are the stream, whether it takes bytes, a character and the list after it. Gives
 * the number of characters of that list that were ready and written too. Between calls the buffer
 * always has room for a character. */
Value primitive_write(Machine *m, const Value *operands) {
    Output *output = output_numbered(runtime_io(m->runtime), operands[0]);
    TextEncoding encoding = operands[1] == VALUE_TRUE ? TEXT_BYTES : TEXT_UTF8;
    uint32_t code = (uint32_t)value_to_small(operands[2]);
    Value rest = operands[3];
    size_t filled = filled_length(output);
    size_t length = 0;
    int64_t taken = -1;
    bool full = false;
    do {
        length = text_encode(code, encoding, output->bytes + filled);
        filled += length;
        taken++;
        full = filled > OUTPUT_CAPACITY - TEXT_MAX_SEQUENCE;
    } while (length > 0 && !full && text_next_ready(&rest, &code));
    /* Pairs with the acquire in send_filled. */
    atomic_store_explicit(&output->filled, filled, memory_order_release);
    if (length == 0) {
        return task_fail(m, "cannot write the character with code %u as a byte", code);
    }
    bool must_flush = full || output->is_unbuffered || output_error(output) != 0;
    return must_flush && flush(m, output) == VALUE_NONE ? VALUE_NONE : value_from_small(taken);
}
