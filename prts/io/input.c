#include "prts/io/input.h"

#include "prts/io/descriptor.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Input *input_create(int descriptor, const char *name, TextEncoding encoding) {
    Input *input = malloc(sizeof *input);
    char *copy = strdup(name);
    if (input == NULL || copy == NULL) {
        free(input);
        free(copy);
        return NULL;
    }
    *input = (Input){.name = copy,
                     .descriptor = descriptor,
                     .may_block = descriptor_may_block(descriptor),
                     .encoding = encoding};
    return input;
}

void input_destroy(Input *input) {
    if (input != NULL) {
        descriptor_close(&input->descriptor);
        free(input->bytes);
        free(input->name);
        free(input);
    }
}

/* Moves the unread bytes to the front of a buffer of this size. */
static int resize(Input *input, size_t capacity) {
    if (input->start > 0) {
        input->end -= input->start;
        memmove(input->bytes, input->bytes + input->start, input->end);
        input->start = 0;
    }
    char *bytes = capacity > INPUT_MAX_UNREAD ? NULL : realloc(input->bytes, capacity);
    if (bytes == NULL) {
        return ENOMEM;
    }
    input->bytes = bytes;
    input->capacity = capacity;
    return 0;
}

static int make_room(Input *input) {
    if (input->capacity - input->end >= INPUT_BLOCK / 2) {
        return 0;
    }
    size_t unread = input->end - input->start;
    return resize(input, unread < INPUT_BLOCK / 2 ? INPUT_BLOCK : 2 * unread);
}

static int read_once(Input *input) {
    ssize_t count =
        read(input->descriptor, input->bytes + input->end, input->capacity - input->end);
    if (count < 0) {
        return errno == EINTR || errno == EAGAIN ? 0 : errno;
    }
    input->end += (size_t)count;
    if (count == 0) {
        descriptor_close(&input->descriptor);
        resize(input, input->end - input->start + 1);
    }
    return 0;
}

int input_fill(Input *input) {
    int error = make_room(input);
    if (error == 0) {
        error = read_once(input);
    }
    /* Seeing the end at once closes a short file, even if the program never reads that far. */
    bool may_have_ended = input->descriptor != DESCRIPTOR_NONE && input->end < input->capacity;
    if (error == 0 && may_have_ended && !input->may_block) {
        error = read_once(input);
    }
    return error;
}

size_t input_ready(const Input *input, size_t most) {
    size_t unread = input->end - input->start;
    size_t length = unread < most ? unread : most;
    bool is_last = input->descriptor == DESCRIPTOR_NONE && length == unread;
    if (length == 0 || is_last || input->encoding == TEXT_BYTES) {
        return length;
    }
    return text_complete_length(input->bytes + input->start, length);
}

void input_consume(Input *input, size_t length) {
    input->start += length;
    if (input->start == input->end && input->descriptor == DESCRIPTOR_NONE) {
        resize(input, 1);
    }
}

bool input_is_starved(const Input *input) {
    return input->descriptor != DESCRIPTOR_NONE && input_ready(input, TEXT_MAX_SEQUENCE) == 0;
}
