#include "cli/lab/trial.h"

#include "cli/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    BLOCK_BYTES = 64 << 10,
    STREAM_COUNT = 3,
    SHOWING_MILLISECONDS = 100, /* between looks for Ctrl-C, while the output is not taken */
};

/* One of a trial's outputs. It is digested in whole blocks, so how it arrives makes no difference.
 */
typedef struct Capture {
    Digest digest;
    size_t filled;
    char block[BLOCK_BYTES];
} Capture;

typedef struct Supervisor {
    const Trial *trial;
    TrialInput *input;
    TrialOutcome *outcome;
    pid_t child;
    int ours[STREAM_COUNT]; /* the ends of the pipes, by the stream's descriptor; or -1 */
    int theirs[STREAM_COUNT];
    int signals;
    size_t fed;
    bool interrupted;
    Capture captures[STREAM_COUNT];
} Supervisor;

TrialInput trial_input_open(void) {
    struct stat status;
    bool is_stream = fstat(STDIN_FILENO, &status) == 0 && !S_ISREG(status.st_mode) &&
                     !S_ISDIR(status.st_mode) &&
                     (fcntl(STDIN_FILENO, F_GETFL) & O_ACCMODE) != O_WRONLY;
    off_t start = is_stream ? -1 : lseek(STDIN_FILENO, 0, SEEK_CUR);
    return (TrialInput){.start = is_stream || start >= 0 ? start : 0};
}

void trial_input_close(TrialInput *input) {
    free(input->bytes);
}

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
        *end = -1;
    }
}

static bool open_pipes(Supervisor *s) {
    for (int stream = s->input->start < 0 ? STDIN_FILENO : STDOUT_FILENO; stream < STREAM_COUNT;
         stream++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0) {
            return false;
        }
        s->ours[stream] = ends[stream == STDIN_FILENO];
        s->theirs[stream] = ends[stream != STDIN_FILENO];
        fcntl(s->ours[stream], F_SETFL, O_NONBLOCK);
    }
    return true;
}

static _Noreturn void be_child(Supervisor *s, void *result, const sigset_t *mask) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int terminal = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STREAM_COUNT);
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        if (s->theirs[stream] >= 0) {
            dup2(s->theirs[stream], stream);
        }
        close_end(&s->theirs[stream]);
        close_end(&s->ours[stream]);
    }
    close_end(&s->signals);
    signal(SIGPIPE, SIG_DFL);
    sigprocmask(SIG_SETMASK, mask, NULL);
    int status = s->trial->body(s->trial->context, result, terminal);
    fflush(NULL);
    _exit(status);
}

/* Input */

/* False if the system refuses the memory. */
static bool read_input(TrialInput *input) {
    if (input->count + BLOCK_BYTES > input->capacity) {
        size_t capacity = 2 * input->capacity + BLOCK_BYTES;
        char *bytes = realloc(input->bytes, capacity);
        if (bytes == NULL) {
            return false;
        }
        input->bytes = bytes;
        input->capacity = capacity;
    }
    ssize_t count = read(STDIN_FILENO, input->bytes + input->count, BLOCK_BYTES);
    input->count += count > 0 ? count : 0;
    input->ended = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    return true;
}

static void feed(Supervisor *s) {
    ssize_t count =
        write(s->ours[STDIN_FILENO], s->input->bytes + s->fed, s->input->count - s->fed);
    s->fed += count > 0 ? count : 0;
    if (count < 0 && errno != EAGAIN) {
        close_end(&s->ours[STDIN_FILENO]);
    }
}

/* What to wait for, so as to go on with the input. */
static struct pollfd next_for_input(Supervisor *s) {
    bool has_more = s->fed < s->input->count;
    if (!has_more && s->input->ended) {
        close_end(&s->ours[STDIN_FILENO]);
    }
    if (has_more || s->ours[STDIN_FILENO] < 0) {
        return (struct pollfd){.fd = s->ours[STDIN_FILENO], .events = POLLOUT};
    }
    return (struct pollfd){.fd = STDIN_FILENO, .events = POLLIN};
}

/* Output */

/* It writes no more at once than a pipe that is ready takes, so Ctrl-C is always seen. */
static bool show(const Supervisor *s, int stream, const char *bytes, size_t count) {
    while (count > 0) {
        struct pollfd wait = {.fd = stream, .events = POLLOUT};
        if (poll(&wait, 1, SHOWING_MILLISECONDS) == 0) {
            sigset_t pending;
            sigpending(&pending);
            if (s->interrupted || sigismember(&pending, SIGINT)) {
                return true;
            }
            continue;
        }
        ssize_t written = write(stream, bytes, count < PIPE_BUF ? count : PIPE_BUF);
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            return false;
        }
        bytes += written > 0 ? written : 0;
        count -= written > 0 ? written : 0;
    }
    return true;
}

static void keep_last_error(TrialOutcome *outcome, const char *bytes, size_t count) {
    size_t room = sizeof outcome->last_error - 1;
    size_t taken = count < room ? count : room;
    size_t held = strlen(outcome->last_error);
    size_t kept = held < room - taken ? held : room - taken;
    memmove(outcome->last_error, outcome->last_error + held - kept, kept);
    memcpy(outcome->last_error + kept, bytes + count - taken, taken);
    outcome->last_error[kept + taken] = '\0';
}

/* False if there was nothing to read. */
static bool capture(Supervisor *s, int stream) {
    Capture *capture = &s->captures[stream];
    char *bytes = capture->block + capture->filled;
    ssize_t count = read(s->ours[stream], bytes, BLOCK_BYTES - capture->filled);
    if (count <= 0) {
        if (count == 0) {
            close_end(&s->ours[stream]);
        }
        return false;
    }
    if (stream == STDERR_FILENO) {
        keep_last_error(s->outcome, bytes, count);
    }
    if (s->trial->shown && !show(s, stream, bytes, count) && stream == STDOUT_FILENO) {
        s->outcome->output_error = errno;
        close_end(&s->ours[stream]);
    }
    capture->filled += count;
    if (capture->filled == BLOCK_BYTES) {
        digest_add(&capture->digest, capture->block, BLOCK_BYTES);
        capture->filled = 0;
    }
    return true;
}

static Digest finish_capture(Supervisor *s, int stream) {
    while (s->ours[stream] >= 0 && capture(s, stream)) {
    }
    digest_add(&s->captures[stream].digest, s->captures[stream].block, s->captures[stream].filled);
    return s->captures[stream].digest;
}

/* The process */

/* A terminal sends Ctrl-C to the child as well, and a second would end it before its reports. */
static bool heed_signal(Supervisor *s) {
    struct signalfd_siginfo signal;
    if (read(s->signals, &signal, sizeof signal) == sizeof signal && signal.ssi_signo == SIGINT) {
        s->interrupted = true;
        if (signal.ssi_code != SI_KERNEL) {
            kill(s->child, SIGINT);
        }
    }
    int status = 0;
    if (waitpid(s->child, &status, WNOHANG) == 0) {
        return false;
    }
    s->outcome->status = WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_FAILURE;
    s->outcome->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return true;
}

/* Until the child has ended. Its own children may keep the pipes open for longer. */
static bool supervise(Supervisor *s) {
    for (;;) {
        struct pollfd waits[] = {next_for_input(s),
                                 {.fd = s->ours[STDOUT_FILENO], .events = POLLIN},
                                 {.fd = s->ours[STDERR_FILENO], .events = POLLIN},
                                 {.fd = s->signals, .events = POLLIN}};
        poll(waits, sizeof waits / sizeof *waits, -1);
        if (waits[STDIN_FILENO].revents != 0 && waits[STDIN_FILENO].events == POLLOUT) {
            feed(s);
        } else if (waits[STDIN_FILENO].revents != 0 && !read_input(s->input)) {
            kill(s->child, SIGKILL);
            waitpid(s->child, NULL, 0);
            errno = ENOMEM;
            return false;
        }
        for (int stream = STDOUT_FILENO; stream < STREAM_COUNT; stream++) {
            if (waits[stream].revents != 0) {
                capture(s, stream);
            }
        }
        if (waits[STREAM_COUNT].revents != 0 && heed_signal(s)) {
            s->outcome->output = finish_capture(s, STDOUT_FILENO);
            s->outcome->errors = finish_capture(s, STDERR_FILENO);
            return true;
        }
    }
}

static bool run_child(Supervisor *s, void *result, const sigset_t *mask) {
    if (s->input->start >= 0) {
        lseek(STDIN_FILENO, s->input->start, SEEK_SET);
    }
    fflush(NULL);
    s->child = fork();
    if (s->child == 0) {
        be_child(s, result, mask);
    }
    for (int stream = 0; s->child > 0 && stream < STREAM_COUNT; stream++) {
        close_end(&s->theirs[stream]);
    }
    return s->child > 0 && supervise(s);
}

static sigset_t watched_signals(void) {
    sigset_t watched;
    struct sigaction action;
    sigemptyset(&watched);
    sigaddset(&watched, SIGCHLD);
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
        sigaddset(&watched, SIGINT);
    }
    return watched;
}

bool trial_run(const Trial *trial, TrialInput *input, TrialOutcome *outcome) {
    *outcome = (TrialOutcome){0};
    Supervisor s = {.trial = trial,
                    .input = input,
                    .outcome = outcome,
                    .ours = {-1, -1, -1},
                    .theirs = {-1, -1, -1}};
    sigset_t watched = watched_signals();
    sigset_t mask;
    signal(SIGPIPE, SIG_IGN);
    sigprocmask(SIG_BLOCK, &watched, &mask);
    s.signals = signalfd(-1, &watched, SFD_CLOEXEC);
    void *result =
        mmap(NULL, trial->result_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    bool ran =
        s.signals >= 0 && result != MAP_FAILED && open_pipes(&s) && run_child(&s, result, &mask);
    if (ran) {
        memcpy(trial->result, result, trial->result_bytes);
    } else {
        message_error("+scale cannot repeat the program: %s", strerror(errno));
    }
    if (result != MAP_FAILED) {
        munmap(result, trial->result_bytes);
    }
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        close_end(&s.ours[stream]);
        close_end(&s.theirs[stream]);
    }
    close_end(&s.signals);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    if (s.interrupted) {
        raise(SIGINT);
    }
    return ran;
}
