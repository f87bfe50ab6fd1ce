#include "prts/io/command.h"

#include "prts/io/descriptor.h"
#include "prts/io/streams.h"
#include "prts/primitive.h"
#include "prts/runtime.h"
#include "prts/task.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PIPES = 2,
    STATUS_UNKNOWN = -1,
    STATUS_OF_SIGNAL = 128, /* plus its number, as in the shell */
    GRACE_MILLISECONDS = 100,
};

struct Command {
    pid_t process; /* 0 once it has been waited for */
    int ending;    /* becomes readable when the process ends, if the system has such descriptors */
    int status;
    Input *pipes[PIPES]; /* NULL if it shares the program's streams */
    Command *next;
};

/* The shell gets the signal handling that any program would expect. */
static int spawn_shell(Command *command, char *line, const posix_spawn_file_actions_t *actions) {
    sigset_t blocked;
    sigset_t ignored;
    sigemptyset(&blocked);
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    sigaddset(&ignored, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    char *arguments[] = {"sh", "-c", "--", line, NULL};
    pid_t process = 0;
    int error = posix_spawn(&process, "/bin/sh", actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    if (error == 0) {
        command->process = process;
        command->ending = (int)syscall(SYS_pidfd_open, process, 0);
    }
    return error;
}

static void reap(Command *command) {
    int status = 0;
    pid_t ended = command->process == 0 ? 0 : waitpid(command->process, &status, WNOHANG);
    if (ended == 0 || (ended < 0 && errno == EINTR)) {
        return;
    }
    if (ended > 0) {
        command->status =
            WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_OF_SIGNAL + WTERMSIG(status);
    }
    command->process = 0;
    descriptor_close(&command->ending);
}

static void watch(const Command *command, struct pollfd watched[PIPES + 1]) {
    for (int i = 0; i < PIPES; i++) {
        const Input *pipe = command->pipes[i];
        watched[i] = (struct pollfd){.fd = pipe == NULL ? DESCRIPTOR_NONE : pipe->descriptor,
                                     .events = POLLIN};
    }
    watched[PIPES] = (struct pollfd){.fd = command->ending, .events = POLLIN};
}

int command_listen(Io *io, Command *command) {
    struct pollfd watched[PIPES + 1];
    watch(command, watched);
    bool is_blind = command->process != 0 && command->ending == DESCRIPTOR_NONE;
    int error = streams_wait(io, watched, PIPES + 1,
                             is_blind ? DESCRIPTOR_RETRY_MILLISECONDS : DESCRIPTOR_FOREVER);
    for (int i = 0; i < PIPES && error == 0; i++) {
        error = watched[i].revents != 0 ? input_fill(command->pipes[i]) : 0;
    }
    reap(command);
    return error;
}

static int await_end(Io *io, Command *command) {
    int error = 0;
    while (error == 0 && command->process != 0) {
        error = command_listen(io, command);
    }
    return error;
}

static void end_process(Command *command) {
    reap(command);
    if (command->process != 0) {
        kill(command->process, SIGTERM);
    }
    for (int waited = 0; command->process != 0; waited += DESCRIPTOR_RETRY_MILLISECONDS) {
        if (waited >= GRACE_MILLISECONDS) {
            kill(command->process, SIGKILL);
        }
        descriptor_wait(DESCRIPTOR_NONE, NULL, 0, DESCRIPTOR_RETRY_MILLISECONDS);
        reap(command);
    }
}

void command_end_all(Io *io) {
    for (size_t i = 0; i < io->inputs.count; i++) {
        Input *input = io->inputs.items[i];
        if (input != NULL && input->command != NULL) {
            descriptor_close(&input->descriptor);
            /* The second pipe is the last to name its command. */
            if (input == input->command->pipes[PIPES - 1]) {
                end_process(input->command);
                free(input->command);
            }
        }
    }
}

/* Gives up the process and the pipes of a command that has finished, though the program may never
 * ask about it. Returns whether none is left. */
static bool retire(Command *command) {
    reap(command);
    struct pollfd watched[PIPES + 1];
    watch(command, watched);
    bool retired =
        command->process == 0 && descriptor_wait(DESCRIPTOR_NONE, watched, PIPES, 0) == 0;
    for (int i = 0; i < PIPES && retired; i++) {
        Input *pipe = command->pipes[i];
        bool has_no_writer = (watched[i].revents & POLLHUP) != 0;
        while (has_no_writer && pipe->descriptor != DESCRIPTOR_NONE && input_fill(pipe) == 0) {
        }
        retired = pipe->descriptor == DESCRIPTOR_NONE;
    }
    return retired;
}

static void retire_finished(Io *io) {
    for (Command **link = &io->commands; *link != NULL;) {
        if (retire(*link)) {
            *link = (*link)->next;
        } else {
            link = &(*link)->next;
        }
    }
}

/* Makes the two inputs of a command, with no descriptors yet. NULL for want of memory. */
static Command *add_command(Io *io) {
    static const char *const names[PIPES] = {"the output of a command",
                                             "the error output of a command"};
    Command *command = malloc(sizeof *command);
    if (command == NULL) {
        return NULL;
    }
    *command = (Command){.ending = DESCRIPTOR_NONE, .status = STATUS_UNKNOWN, .next = io->commands};
    for (int i = 0; i < PIPES; i++) {
        command->pipes[i] = input_create(DESCRIPTOR_NONE, names[i], TEXT_UTF8);
        if (command->pipes[i] == NULL || !streams_add(&io->inputs, command->pipes[i])) {
            input_destroy(command->pipes[i]);
            free(command);
            return NULL;
        }
    }
    for (int i = 0; i < PIPES; i++) {
        command->pipes[i]->command = command;
        command->pipes[i]->may_block = true;
    }
    io->commands = command;
    return command;
}

/* If no shell can be started, the reason becomes the command's error output. */
static int start_with_pipes(Command *command, char *line) {
    int ends[PIPES][2] = {{DESCRIPTOR_NONE, DESCRIPTOR_NONE}, {DESCRIPTOR_NONE, DESCRIPTOR_NONE}};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (int i = 0; i < PIPES && error == 0; i++) {
        error = descriptor_open_pipe(ends[i]);
        if (error == 0) {
            command->pipes[i]->descriptor = ends[i][0];
            error = posix_spawn_file_actions_adddup2(&actions, ends[i][1], STDOUT_FILENO + i);
        }
    }
    int refusal = error == 0 ? spawn_shell(command, line, &actions) : 0;
    if (refusal != 0) {
        const char *reason = strerror(refusal);
        error = write(ends[1][1], reason, strlen(reason)) < 0 ? refusal : 0;
    }
    posix_spawn_file_actions_destroy(&actions);
    for (int i = 0; i < PIPES; i++) {
        descriptor_close(&ends[i][1]);
    }
    return error;
}

/* Gives the stream of the command's output. The next stream is its error output. */
Value primitive_start_command(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    char *line = text_encode_name(m, operands[0]);
    if (line == NULL) {
        return VALUE_NONE;
    }
    task_leave_runtime(m);
    retire_finished(io);
    Command *command = add_command(io);
    int error = command == NULL ? ENOMEM : start_with_pipes(command, line);
    task_enter_runtime(m);
    free(line);
    return error == 0 ? value_from_small((int64_t)io->inputs.count - PIPES)
                      : streams_fail(m, error, "start", "a command");
}

Value primitive_command_status(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    const Input *output = io->inputs.items[value_to_small(operands[0])];
    task_leave_runtime(m);
    int error = await_end(io, output->command);
    task_enter_runtime(m);
    return error == 0 ? value_from_small(output->command->status)
                      : streams_fail(m, error, "keep", "the output of a command");
}

/* The command shares the program's streams, and its status is ignored. */
Value primitive_run_command(Machine *m, const Value *operands) {
    Io *io = runtime_io(m->runtime);
    char *line = text_encode_name(m, operands[0]);
    if (line == NULL) {
        return VALUE_NONE;
    }
    Command command = {.ending = DESCRIPTOR_NONE};
    task_leave_runtime(m);
    int error = spawn_shell(&command, line, NULL);
    if (error == 0) {
        error = await_end(io, &command);
    }
    end_process(&command);
    task_enter_runtime(m);
    free(line);
    return error == 0 ? VALUE_TRUE : streams_fail(m, error, "run", "a command");
}
