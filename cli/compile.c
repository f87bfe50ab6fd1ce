#include "cli/compile.h"

#include "cli/big_stack.h"
#include "cli/identity.h"
#include "cli/message.h"
#include "cli/native/plan.h"
#include "compiler/backend/backend.h"
#include "compiler/core/print.h"
#include "compiler/gcode/gcode.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Compilation {
    Arena *arena;
    const Script *script;
    const Options *options;
    LoadLog *sources;
    LanguageSession *session;
    const Image *lower;
    LanguageResult front;
    const Image *image;
    bool succeeded;
} Compilation;

enum {
    SHALLOW_LINE_BYTES = 1000
};

/* A call of the front end's reader, on its way to the big stack. */
typedef struct Reading {
    const LanguageResult *front;
    int64_t site;
    const char *line;
    size_t *count;
    char **message;
    int64_t *result;
} Reading;

static bool stderr_takes_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (refusal == NULL || *refusal == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0) && isatty(STDERR_FILENO);
}

static bool run_front_end(Compilation *compilation) {
    const Options *options = compilation->options;
    LanguageRequest request = {
        .arena = compilation->arena,
        .path = compilation->script->path,
        .expression = options->expression,
        .log = compilation->sources,
        .types = options->action == ACTION_CHECK ? stdout : NULL,
        .steps = options->action == ACTION_STEP ? stdout : NULL,
        .session = compilation->session,
        .diagnostics = stderr,
        .colour = stderr_takes_colour(),
    };
    compilation->front = compilation->script->compile(&request);
    return compilation->front.program != NULL;
}

static bool dumps(const Options *options, DumpStage stage) {
    return options->action == ACTION_DUMP && options->dump == stage;
}

static bool runs_core(const Options *options) {
    return options->action == ACTION_RUN && options_choose_reducer(options);
}

static bool run_optimiser(Program *program, const Options *options) {
    OptOptions optimiser = options->optimiser;
    if (dumps(options, DUMP_CORE) || runs_core(options)) {
        optimiser.stop = OPT_STAGE_CORE;
    } else if (dumps(options, DUMP_STRICTNESS)) {
        optimiser.stop = OPT_STAGE_STRICTNESS;
    } else if (options->action == ACTION_EXPLAIN) {
        optimiser.explain = stdout;
    }
    const char *fault = opt_run(program, &optimiser);
    if (fault != NULL) {
        message_error("the compiler has made invalid Core, which is a bug in prun: %s", fault);
    }
    return fault == NULL;
}

static bool run_code_generator(Compilation *compilation) {
    const char *error = NULL;
    const Image *image = gcode_extend(compilation->lower, compilation->front.program, &error);
    if (image == NULL) {
        fprintf(stderr, "%s\n", error);
        return false;
    }
    if (dumps(compilation->options, DUMP_GCODE)) {
        gcode_print(stdout, image);
    } else if (dumps(compilation->options, DUMP_C)) {
        Plan plan = plan_for_image(compilation->arena, image);
        FunctionSet all = plan_whole(compilation->arena, &plan);
        backend_write_unit(stdout, image, all.functions, all.count);
    } else {
        compilation->image = image;
    }
    return true;
}

static bool run_stages(Compilation *compilation) {
    const Options *options = compilation->options;
    if (!run_front_end(compilation)) {
        return false;
    }
    if (options->action == ACTION_CHECK || options->action == ACTION_STEP) {
        return true;
    }
    if (!run_optimiser(compilation->front.program, options)) {
        return false;
    }
    if (options->action == ACTION_EXPLAIN || runs_core(options)) {
        return true;
    }
    if (options->action == ACTION_DUMP && options->dump < DUMP_GCODE) {
        core_print_program(stdout, compilation->front.program);
        return true;
    }
    return run_code_generator(compilation);
}

static void *compile_on_big_stack(void *argument) {
    Compilation *compilation = argument;
    compilation->succeeded = run_stages(compilation);
    return NULL;
}

static void *read_on_big_stack(void *argument) {
    Reading *reading = argument;
    reading->result = reading->front->reader(reading->front->reader_context, reading->site,
                                             reading->line, reading->count, reading->message);
    return NULL;
}

/* A worker's own stack is too small for a deeply nested line, but a thread for each line is slow.
 * A short line without definitions can nest neither its terms nor its types deeply. */
// NOLINTNEXTLINE(readability-non-const-parameter): written through `reading`
static int64_t *read_line(void *context, int64_t site, const char *line, size_t *count,
                          char **message) {
    Reading reading = {context, site, line, count, message, NULL};
    if (strlen(line) <= SHALLOW_LINE_BYTES && strchr(line, '=') == NULL) {
        read_on_big_stack(&reading);
    } else {
        big_stack_call(read_on_big_stack, &reading);
    }
    return reading.result;
}

Compiled compile_script(Arena *arena, const Script *script, const Options *options,
                        LoadLog *sources) {
    return compile_in_session(arena, script, options, sources, NULL, NULL);
}

Compiled compile_in_session(Arena *arena, const Script *script, const Options *options,
                            LoadLog *sources, LanguageSession *session, const Image *lower) {
    Compilation compilation = {.arena = arena,
                               .script = script,
                               .options = options,
                               .sources = sources,
                               .session = session,
                               .lower = lower};
    big_stack_call(compile_on_big_stack, &compilation);
    Compiled compiled = {.failed = !compilation.succeeded, .image = compilation.image};
    compiled.core = runs_core(options) ? compilation.front.program : NULL;
    if (compiled.image != NULL) {
        compiled.identity = identity_of_program(script->path, options, sources, compiled.image);
    }
    if (compilation.front.reader != NULL) {
        compiled.reader = read_line;
        compiled.reader_context = arena_copy(arena, &compilation.front, sizeof compilation.front);
    }
    return compiled;
}
