/* The primitives that read: open_input, open_standard_input, await_input and take_input.
 *
 * Waiting and building the list are separate steps, because a wait makes the operands stale. */
#include "prts/io/command.h"
#include "prts/io/descriptor.h"
#include "prts/io/streams.h"
#include "prts/primitive.h"
#include "prts/runtime.h"
#include "prts/task.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    BYTES_AT_ONCE = 512 /* their cells take a small part of the smallest nursery */
};

static Value add_input(Machine *m, int descriptor, const char *name, Value as_bytes) {
    StreamTable *inputs = &runtime_io(m->runtime)->inputs;
    Input *input = input_create(descriptor, name, as_bytes == VALUE_TRUE ? TEXT_BYTES : TEXT_UTF8);
    if (input == NULL) {
        descriptor_close(&descriptor);
    } else if (streams_add(inputs, input)) {
        return value_from_small((int64_t)inputs->count - 1);
    }
    input_destroy(input);
    return streams_fail(m, ENOMEM, "read", name);
}

Value primitive_open_input(Machine *m, const Value *operands) {
    Value as_bytes = operands[1];
    char *path = text_encode_name(m, operands[0]);
    if (path == NULL) {
        return VALUE_NONE;
    }
    int descriptor = DESCRIPTOR_NONE;
    task_leave_runtime(m);
    int error = descriptor_open(runtime_io(m->runtime)->alarm, path, O_RDONLY, &descriptor);
    task_enter_runtime(m);
    Value stream = error == 0 ? add_input(m, descriptor, path, as_bytes)
                              : streams_fail(m, error, "read", path);
    free(path);
    return stream;
}

Value primitive_open_standard_input(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    if (io->has_opened_standard_input) {
        return task_fail(m, "standard input cannot be read both as text ($-) and as bytes ($:-)");
    }
    io->has_opened_standard_input = true;
    return add_input(m, STDIN_FILENO, "standard input", operands[0]);
}

static int feed(Io *io, Input *input) {
    if (input->command != NULL) {
        return command_listen(io, input->command);
    }
    if (!input->may_block) {
        return input_fill(input);
    }
    struct pollfd more = {.fd = input->descriptor, .events = POLLIN};
    int error = streams_wait(io, &more, 1, DESCRIPTOR_FOREVER);
    return error == 0 && more.revents != 0 ? input_fill(input) : error;
}

/* Whether the stream has another character. After False, the program does not name it again. */
Value primitive_await_input(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    int64_t stream = value_to_small(operands[0]);
    Input *input = io->inputs.items[stream];
    int error = 0;
    if (input_is_starved(input)) {
        task_leave_runtime(m);
        while (error == 0 && input_is_starved(input)) {
            error = feed(io, input);
        }
        task_enter_runtime(m);
    }
    if (error != 0) {
        return streams_fail(m, error, "read", input->name);
    }
    bool ended = input->start == input->end;
    if (ended && input->command == NULL) {
        input_destroy(input);
        io->inputs.items[stream] = NULL;
    }
    return value_from_bool(!ended);
}

/* Some of the characters that have arrived, in front of the second operand. */
Value primitive_take_input(Machine *m, const Value *operands) {
    Input *input = runtime_io(m->runtime)->inputs.items[value_to_small(operands[0])];
    size_t length = input_ready(input, BYTES_AT_ONCE);
    Value text = text_prepend(m, input->bytes + input->start, length, input->encoding, operands[1]);
    input_consume(input, length);
    return text;
}
