#include "prts/io/io.h"

#include "prts/io/command.h"
#include "prts/io/descriptor.h"
#include "prts/io/streams.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* A standard descriptor that is closed would go to the next file opened. Its stand-in is open the
 * wrong way, so that using it fails just the same. */
static void reserve_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            (void)open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

static bool open_outputs(Io *io) {
    io->standard_output = output_create(STDOUT_FILENO, "standard output");
    io->standard_error = output_create(STDERR_FILENO, "standard error");
    return io->standard_output != NULL && io->standard_error != NULL;
}

static void destroy_outputs(Io *io) {
    for (; io->files.count > 0; io->files.count--) {
        output_destroy(io->files.items[io->files.count - 1]);
    }
    output_destroy(io->standard_output);
    output_destroy(io->standard_error);
}

Io *io_create(void) {
    Io *io = calloc(1, sizeof *io);
    if (io == NULL) {
        return NULL;
    }
    reserve_standard_descriptors();
    pthread_mutex_init(&io->files_lock, NULL);
    io->alarm = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (io->alarm < 0 || !open_outputs(io)) {
        io_destroy(io);
        return NULL;
    }
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return io;
}

void io_destroy(Io *io) {
    command_end_all(io);
    for (size_t i = 0; i < io->inputs.count; i++) {
        input_destroy(io->inputs.items[i]);
    }
    destroy_outputs(io);
    descriptor_close(&io->alarm);
    pthread_mutex_destroy(&io->files_lock);
    free(io->inputs.items);
    free(io->files.items);
    free(io);
}

void io_interrupt(Io *io) {
    int saved = errno;
    uint64_t one = 1;
    /* It can fail only when the alarm is sounding already. */
    ssize_t written = write(io->alarm, &one, sizeof one);
    (void)written;
    errno = saved;
}

void io_flush_if_stale(Io *io) {
    output_offer(io->standard_output);
    output_offer(io->standard_error);
}

static bool finish_output(Io *io, Output *output) {
    int error = output == NULL ? 0 : output_close(output, io->alarm);
    if (error == 0 || error == ECANCELED || streams_reader_has_left(io, output, error) ||
        !output_settle(output)) {
        return true;
    }
    (void)fprintf(stderr, "prun: cannot write to %s: %s\n", output->name, strerror(error));
    return false;
}

bool io_finish(Io *io) {
    bool written = finish_output(io, io->standard_output);
    written = finish_output(io, io->standard_error) && written;
    pthread_mutex_lock(&io->files_lock);
    for (size_t i = 0; i < io->files.count; i++) {
        written = finish_output(io, io->files.items[i]) && written;
    }
    pthread_mutex_unlock(&io->files_lock);
    return written;
}

int io_last_byte(const Io *io) {
    return io->standard_output->last_sent;
}

bool io_reopen(Io *io) {
    eventfd_t count = 0;
    (void)eventfd_read(io->alarm, &count);
    io->has_opened_standard_input = false;
    destroy_outputs(io);
    return open_outputs(io);
}
