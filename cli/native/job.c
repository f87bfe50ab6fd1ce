#include "cli/native/job.h"

#include "compiler/support/arena.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    /* How often to look for a leader that has ended. The end of its output is usually sooner. */
    LOOK_MILLISECONDS = 100,
    LOOK_SOON_MILLISECONDS = 1,
};

/* The ends that the child gets. */
typedef struct ChildEnds {
    int input, output, lifeline;
} ChildEnds;

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
        *end = -1;
    }
}

static void close_ends(int *input, int *output, int *lifeline) {
    close_end(input);
    close_end(output);
    close_end(lifeline);
}

/* Input goes through a socket, where a reader that has gone raises no SIGPIPE. */
static int open_ends(Job *job, ChildEnds *child) {
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};
    int lifeline[2] = {-1, -1};
    bool opened = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input) == 0 &&
                  pipe2(output, O_CLOEXEC) == 0 && pipe2(lifeline, O_CLOEXEC) == 0 &&
                  fcntl(output[0], F_SETFL, O_NONBLOCK) == 0;
    *child = (ChildEnds){input[0], output[1], lifeline[0]};
    job->input = input[1];
    job->output = output[0];
    job->lifeline = lifeline[1];
    return opened ? 0 : errno;
}

static char **environment_with_scratch(Arena *arena, const char *scratch) {
    size_t count = 0;
    while (environ[count] != NULL) {
        count++;
    }
    char **environment = ARENA_ARRAY(arena, char *, count + 2);
    char **next = environment;
    *next++ = arena_format(arena, "TMPDIR=%s", scratch);
    for (size_t i = 0; i < count; i++) {
        if (strncmp(environ[i], "TMPDIR=", strlen("TMPDIR=")) != 0) {
            *next++ = environ[i];
        }
    }
    return environment;
}

static int spawn(pid_t *leader, const JobRequest *request, const ChildEnds *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, child->input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child->output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child->output, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, child->lifeline, child->lifeline);

    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &signals);

    Arena *arena = arena_create();
    int error = posix_spawn(leader, request->program, &actions, &attributes,
                            (char *const *)request->arguments,
                            environment_with_scratch(arena, request->scratch));
    arena_destroy(arena);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void set_lifeline(int end, pid_t group) {
    fcntl(end, F_SETOWN, -group);
    fcntl(end, F_SETSIG, SIGKILL);
    fcntl(end, F_SETFL, O_ASYNC);
}

int job_start(Job *job, const JobRequest *request) {
    *job = (Job){.unsent = request->input, .unsent_bytes = request->input_bytes};
    ChildEnds child;
    pid_t leader = 0;
    int error = open_ends(job, &child);
    if (error == 0) {
        error = spawn(&leader, request, &child);
    }
    if (error == 0) {
        job->leader = leader;
        /* Under an emulator, posix_spawn can return before the child has made its group. */
        setpgid(leader, leader);
        set_lifeline(child.lifeline, leader);
        setpriority(PRIO_PGRP, leader, getpriority(PRIO_PROCESS, 0) + request->niceness);
    } else {
        close_ends(&job->input, &job->output, &job->lifeline);
    }
    close_ends(&child.input, &child.output, &child.lifeline);
    return error;
}

static void send_input(Job *job) {
    if (job->input < 0) {
        return;
    }
    ssize_t sent = send(job->input, job->unsent, job->unsent_bytes, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0) {
        job->unsent += sent;
        job->unsent_bytes -= sent;
    }
    if (job->unsent_bytes == 0 || (sent < 0 && errno != EAGAIN && errno != EINTR)) {
        close_end(&job->input);
    }
}

static void read_output(Job *job) {
    if (job->output < 0) {
        return;
    }
    char text[JOB_LOG_BYTES];
    ssize_t count = read(job->output, text, sizeof text);
    if (count > 0) {
        size_t room = JOB_LOG_BYTES - 1 - job->log_bytes;
        size_t kept = (size_t)count < room ? (size_t)count : room;
        memcpy(job->log + job->log_bytes, text, kept);
        job->log_bytes += kept;
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_end(&job->output);
    }
}

/* The leader stays a zombie, so that its group's number cannot pass to another process. */
static bool leader_has_ended(const Job *job) {
    siginfo_t ended = {0};
    return waitid(P_PID, job->leader, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ended.si_pid != 0;
}

void job_kill(Job *job) {
    if (job_is_over(job)) {
        return;
    }
    /* For as long as it takes, the leader's orphans become our children, to be waited for. */
    static pthread_mutex_t reaping = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&reaping);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    kill(-job->leader, SIGKILL);
    for (;;) {
        int status = 0;
        pid_t ended = waitpid(-job->leader, &status, 0);
        if (ended == job->leader) {
            job->status = status;
        } else if (ended < 0 && errno != EINTR) {
            break;
        }
    }
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    pthread_mutex_unlock(&reaping);
    read_output(job);
    close_ends(&job->input, &job->output, &job->lifeline);
    job->leader = 0;
}

void job_wait(Job *const *jobs, size_t count, int alarm, int milliseconds) {
    struct pollfd ends[2 * JOB_WAIT_MOST + 1] = {{.fd = alarm, .events = POLLIN}};
    for (size_t i = 0; i < count; i++) {
        ends[2 * i + 1] = (struct pollfd){.fd = jobs[i]->input, .events = POLLOUT};
        ends[2 * i + 2] = (struct pollfd){.fd = jobs[i]->output, .events = POLLIN};
        int look = jobs[i]->output < 0 ? LOOK_SOON_MILLISECONDS : LOOK_MILLISECONDS;
        if (milliseconds < 0 || milliseconds > look) {
            milliseconds = look;
        }
    }
    poll(ends, 2 * count + 1, milliseconds);
    for (size_t i = 0; i < count; i++) {
        send_input(jobs[i]);
        read_output(jobs[i]);
        if (!job_is_over(jobs[i]) && leader_has_ended(jobs[i])) {
            job_kill(jobs[i]);
        }
    }
}
