#include "cli/compile.h"
#include "cli/help.h"
#include "cli/message.h"
#include "cli/run.h"
#include "cli/version.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* A closed standard stream would become the next file opened. Its stand-in is open the wrong way
 * round, so using it still fails. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

static int finish_printing(void) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        message_error("cannot write to standard output: %s", strerror(errno));
        return STATUS_FAILURE;
    }
    return STATUS_SUCCESS;
}

static int obey(Arena *arena, const Options *options) {
    if (options->action == ACTION_HELP) {
        help_print(stdout);
        return finish_printing();
    }
    if (options->action == ACTION_VERSION) {
        printf("prun %s\n", version_number);
        return finish_printing();
    }

    Script script;
    if (!script_locate(arena, options->script, &script) || !run_check_outputs(options, &script)) {
        return STATUS_USAGE;
    }
    Compiled compiled = compile_script(arena, &script, options);
    if (compiled.failed) {
        return STATUS_FAILURE;
    }
    return options->action == ACTION_RUN ? run_program(&compiled, options) : finish_printing();
}

int main(int argc, char **argv) {
    occupy_closed_streams();
    /* If it were inherited as ignored, no child's status could be collected. */
    signal(SIGCHLD, SIG_DFL);

    Arena *arena = arena_create();
    Options options;
    const char *error = options_parse(arena, argc, argv, &options);
    int status = STATUS_USAGE;
    if (error != NULL) {
        message_error("%s", error);
        help_print_reminder(stderr);
    } else {
        status = obey(arena, &options);
    }
    arena_destroy(arena);
    return status;
}
