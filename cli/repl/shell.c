#include "cli/repl/shell.h"

#include "cli/message.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STATUS_NOT_FOUND = 127
};

/* Returns the shell's status, or -1. */
static int run(const char *const *arguments) {
    posix_spawnattr_t attributes;
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    pid_t child = 0;
    int error =
        posix_spawn(&child, "/bin/sh", NULL, &attributes, (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    if (error != 0) {
        message_error("cannot run /bin/sh: %s", strerror(error));
        return -1;
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void shell_run(const char *command) {
    run((const char *[]){"sh", "-c", command, NULL});
}

/* The path is an argument, so the shell never reads it as text. */
void shell_edit(Arena *arena, const char *path, uint32_t line) {
    const char *file = *path == '-' || *path == '+' ? arena_format(arena, "./%s", path) : path;
    const char *arguments[] = {
        "sh",
        "-c",
        "eval \"exec ${VISUAL:-${EDITOR:-vi}}\" '\"$@\"'",
        "sh",
        line > 0 ? arena_format(arena, "+%u", line) : file,
        line > 0 ? file : NULL,
        NULL,
    };
    if (run(arguments) == STATUS_NOT_FOUND) {
        message_error("the editor was not found: EDITOR chooses it");
    }
}
