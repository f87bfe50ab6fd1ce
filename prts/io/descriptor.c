#include "prts/io/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

int descriptor_wait(int alarm, struct pollfd *watched, unsigned count, int milliseconds) {
    struct pollfd all[DESCRIPTOR_MAX_WATCHED + 1] = {{.fd = alarm, .events = POLLIN}};
    for (unsigned i = 0; i < count; i++) {
        all[i + 1] = (struct pollfd){.fd = watched[i].fd, .events = watched[i].events};
    }
    int ready = poll(all, count + 1, milliseconds);
    for (unsigned i = 0; i < count; i++) {
        watched[i].revents = all[i + 1].revents;
    }
    if (ready < 0) {
        return errno == EINTR ? 0 : errno;
    }
    return ready == 1 && all[0].revents != 0 ? ECANCELED : 0;
}

bool descriptor_may_block(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return false;
    }
    return S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode) || isatty(descriptor);
}

/* A program cannot close a file that it has stopped reading, so it may need every descriptor that
 * the system allows. Keeps errno. */
static bool gain_descriptors(void) {
    int error = errno;
    struct rlimit limit;
    bool gained =
        error == EMFILE && getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < limit.rlim_max;
    if (gained) {
        limit.rlim_cur = limit.rlim_max;
        gained = setrlimit(RLIMIT_NOFILE, &limit) == 0;
    }
    errno = error;
    return gained;
}

static bool is_named_pipe(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

int descriptor_open(int alarm, const char *path, int flags, int *descriptor) {
    for (;;) {
        *descriptor = open(path, flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666);
        if (*descriptor >= 0) {
            return 0;
        }
        if (errno == EINTR || gain_descriptors()) {
            continue;
        }
        int error = errno;
        if (error == ENXIO && is_named_pipe(path)) {
            /* It has no reader yet. */
            error = descriptor_wait(alarm, NULL, 0, DESCRIPTOR_RETRY_MILLISECONDS);
        }
        if (error != 0) {
            return error;
        }
    }
}

int descriptor_open_pipe(int ends[2]) {
    while (pipe2(ends, O_CLOEXEC) != 0) {
        if (!gain_descriptors()) {
            return errno;
        }
    }
    return 0;
}

int descriptor_close(int *descriptor) {
    int closing = *descriptor;
    *descriptor = DESCRIPTOR_NONE;
    return closing > STDERR_FILENO && close(closing) != 0 && errno != EINTR ? errno : 0;
}
