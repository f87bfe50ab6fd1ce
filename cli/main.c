#include "cli/build.h"
#include "cli/bundle.h"
#include "cli/compile.h"
#include "cli/help.h"
#include "cli/lab/scale.h"
#include "cli/message.h"
#include "cli/reduce.h"
#include "cli/repl/repl.h"
#include "cli/reports.h"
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

/* Returns the exit status if the command line leaves nothing to compile, and otherwise -1. */
static int answer_at_once(const char *error, const Options *options) {
    if (error != NULL) {
        message_error("%s", error);
        help_print_reminder(stderr, options->built_as);
        return STATUS_USAGE;
    }
    if (options->action == ACTION_HELP) {
        help_print(stdout, options->built_as);
        return finish_printing();
    }
    if (options->action == ACTION_VERSION) {
        printf("prun %s\n", version_number);
        return finish_printing();
    }
    return -1;
}

static bool write_reports(void *subject, const Summary *summary) {
    return reports_write(subject, summary, NULL);
}

static int run_program(const Compiled *compiled, Options *options, const LoadLog *sources,
                       const NativeCode *built) {
    Subject subject = {compiled, options, sources, built};
    if (compiled->core != NULL) {
        return reduce_program(compiled->core, options);
    }
    if (options->scale.count > 0) {
        return scale_program(&subject);
    }
    reports_ask_for_records(options);
    return run_observed(&subject, write_reports, &subject);
}

static int be_prun(Arena *arena, int argc, char **argv) {
    Options options;
    int status = answer_at_once(options_parse(arena, argc, argv, &options), &options);
    if (status >= 0) {
        return status;
    }
    if (options.action == ACTION_REPL) {
        return repl_run(arena, &options);
    }
    Script script;
    if (!script_locate(arena, options.script, &script)) {
        return STATUS_USAGE;
    }
    if (options.action == ACTION_STEP && script.compile != ppl_compile) {
        message_error("+step takes a PPL program, whose name ends in .ppl");
        return STATUS_USAGE;
    }
    if (options.action == ACTION_BUILD) {
        return build_executable(arena, &script, &options, argc, argv);
    }
    LoadLog sources = {0};
    Compiled compiled = compile_script(arena, &script, &options, &sources);
    if (compiled.failed) {
        return STATUS_FAILURE;
    }
    if (options.action != ACTION_RUN) {
        return finish_printing();
    }
    return reports_check(&options, &sources) ? run_program(&compiled, &options, &sources, NULL)
                                             : STATUS_USAGE;
}

static int be_built_executable(Arena *arena, int argc, char **argv) {
    Bundle bundle;
    if (!bundle_read(arena, &bundle)) {
        return STATUS_FAILURE;
    }
    Options built;
    options_parse(arena, bundle.argc, bundle.argv, &built);
    Options options = built;
    int status = answer_at_once(options_parse_built(arena, argc, argv, &options), &options);
    if (status >= 0) {
        return status;
    }
    if (!reports_check(&options, &(LoadLog){0})) {
        return STATUS_USAGE;
    }
    Script script = script_for_path(bundle.script);
    Compiled compiled = compile_script(arena, &script, &built, &bundle.sources);
    return compiled.failed ? STATUS_FAILURE
                           : run_program(&compiled, &options, &bundle.sources, &bundle.code);
}

int main(int argc, char **argv) {
    occupy_closed_streams();
    /* If it were inherited as ignored, no child's status could be collected. */
    signal(SIGCHLD, SIG_DFL);

    Arena *arena = arena_create();
    int status =
        bundle_is_present() ? be_built_executable(arena, argc, argv) : be_prun(arena, argc, argv);
    arena_destroy(arena);
    return status;
}
