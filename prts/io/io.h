/* A run's files, streams and child processes, which the I/O primitives work on.
 *
 * Only a needed task performs effects, so the primitives run one at a time. The functions here may
 * be called from any thread. None of them may be called by a worker that is inside the runtime,
 * since writing can block.
 *
 * A primitive that has to wait does so outside the runtime (task_leave_runtime), and wakes when
 * io_interrupt is called. It then ends the run with task_exit. So does a write to a closed pipe.
 */
#ifndef PRTS_IO_IO_H
#define PRTS_IO_IO_H

#include <stdbool.h>

typedef struct Io Io;

enum {
    IO_FLUSH_MILLISECONDS = 50, /* how often to call io_flush_if_stale */
    IO_STATUS_INTERRUPTED = 130,
};

/* NULL if the system refuses. From here on the process ignores SIGPIPE and SIGXFSZ, so that they
 * arrive as failed writes. */
Io *io_create(void);

/* Ends the child processes that still run, and closes every file. The workers have stopped. */
void io_destroy(Io *io);

/* Makes every wait end, now and later. Safe in a signal handler. Call it on Ctrl-C, so that no
 * worker stays in a read, a write or a wait for a child. Output that can be written without
 * waiting is still written by io_finish. */
void io_interrupt(Io *io);

/* For a timer: passes on the standard output that is waiting in the buffer, as far as that needs
 * no waiting, so that text streams while the program computes. It never blocks. */
void io_flush_if_stale(Io *io);

/* Writes all buffered output and closes the output files. False, after a message on stderr, if a
 * write failed that no primitive has reported; a closed pipe is no failure. Call it once the main
 * task has ended, before reporting its failure. */
bool io_finish(Io *io);

/* After io_finish: the last byte that went to standard output, or EOF if none did. */
int io_last_byte(const Io *io);

/* For another run, while no worker runs: output starts afresh, and an interruption is forgotten.
 * Inputs and commands stay, since thunks may name them. False if the system refuses the memory. */
bool io_reopen(Io *io);

#endif
