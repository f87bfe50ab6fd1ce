/* The streams of a run, as the I/O primitives share them. Private to prts/io.
 *
 * A program knows a stream by its number. Those of output are 1 and 2 for the standard ones, and
 * higher for files. Those of input are apart, and are never used twice.
 */
#ifndef PRTS_IO_STREAMS_H
#define PRTS_IO_STREAMS_H

#include "prts/io/input.h"
#include "prts/io/io.h"
#include "prts/io/output.h"

enum {
    STREAM_OUTPUT = 1,
    STREAM_ERROR = 2,
    STREAM_FIRST_FILE = 3,
};

/* Pointers by number, NULL where a stream has gone. */
typedef struct StreamTable {
    void **items;
    size_t count, capacity;
} StreamTable;

struct Io {
    int alarm;
    Output *standard_output;
    Output *standard_error;

    pthread_mutex_t files_lock; /* for changing `files`, and for io_finish on another thread */
    StreamTable files;          /* of Output, from STREAM_FIRST_FILE */

    StreamTable inputs;
    bool has_opened_standard_input;
    struct Command *commands; /* that have a process or a pipe left */
};

/* False for want of memory. */
bool streams_add(StreamTable *table, void *stream);

/* Fails the task with "cannot ACTION NAME: CAUSE", or ends the run if it was interrupted. */
Value streams_fail(Machine *m, int error, const char *action, const char *name);

/* Outside the runtime: descriptor_wait, but if that means waiting, standard output is written
 * first, so that a prompt is seen. */
struct pollfd;
int streams_wait(Io *io, struct pollfd *watched, unsigned count, int milliseconds);

/* Whether this failure only means that whoever reads the program's output has seen enough. */
bool streams_reader_has_left(const Io *io, const Output *output, int error);

#endif
