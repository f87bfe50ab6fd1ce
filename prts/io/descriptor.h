/* File descriptors, and waits that Ctrl-C can end. Private to prts/io.
 *
 * Throughout this folder a function that can fail returns 0 or an errno value, and ECANCELED says
 * that the run was interrupted. An `alarm` is a descriptor that becomes readable at that moment.
 */
#ifndef PRTS_IO_DESCRIPTOR_H
#define PRTS_IO_DESCRIPTOR_H

#include <poll.h>
#include <stdbool.h>

enum {
    DESCRIPTOR_NONE = -1,
    DESCRIPTOR_MAX_WATCHED = 3,
    DESCRIPTOR_FOREVER = -1,
    DESCRIPTOR_RETRY_MILLISECONDS = 2, /* where the system offers nothing to wait on */
};

/* Waits until a descriptor is ready or the time has passed, and sets each `revents`. It may return
 * early. Interruption counts only if nothing is ready. */
int descriptor_wait(int alarm, struct pollfd *watched, unsigned count, int milliseconds);

/* Whether reading or writing can wait on another process or a person. */
bool descriptor_may_block(int descriptor);

/* The descriptor is not inherited by commands. */
int descriptor_open(int alarm, const char *path, int flags, int *descriptor);
int descriptor_open_pipe(int ends[2]);

/* Leaves DESCRIPTOR_NONE behind. The three standard descriptors stay open. */
int descriptor_close(int *descriptor);

#endif
