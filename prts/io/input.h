/* A buffered source: a file, standard input, or an output of a command. Private to prts/io, and
 * for one thread at a time. */
#ifndef PRTS_IO_INPUT_H
#define PRTS_IO_INPUT_H

#include "prts/text.h"

enum {
    INPUT_BLOCK = 1 << 16,
    INPUT_MAX_UNREAD = 1 << 30,
};

typedef struct Input {
    char *name;
    int descriptor; /* DESCRIPTOR_NONE once the end has been seen */
    bool may_block;
    TextEncoding encoding;
    struct Command *command; /* that writes it, if any */

    char *bytes; /* those from `start` to `end` are unread */
    size_t start, end, capacity;
} Input;

/* It owns the descriptor, unless it returns NULL for want of memory. */
Input *input_create(int descriptor, const char *name, TextEncoding encoding);
void input_destroy(Input *input);

/* Adds to the unread bytes, or sees the end. If it may block, the descriptor must be ready. */
int input_fill(Input *input);

/* The length of the whole characters among the first `most` unread bytes. */
size_t input_ready(const Input *input, size_t most);

void input_consume(Input *input, size_t length);

/* Whether it takes input_fill to learn if there is another character. */
bool input_is_starved(const Input *input);

#endif
