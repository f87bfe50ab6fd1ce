#include "cli/run.h"

#include "cli/interrupt.h"
#include "cli/message.h"
#include "cli/output_file.h"
#include "cli/reduce.h"
#include "cli/stats.h"

#include <signal.h>

bool run_check_outputs(const Options *options, const LoadLog *sources) {
    return options->stats_json == NULL ||
           output_file_check("+stats-json", options->stats_json, sources);
}

static bool report(const Summary *summary, const Options *options) {
    if (options->stats) {
        stats_print_text(stderr, summary);
    }
    if (options->stats_json == NULL) {
        return true;
    }
    FILE *file = output_file_open(options->stats_json);
    if (file == NULL) {
        return false;
    }
    stats_print_json(file, summary);
    return output_file_close(file, options->stats_json);
}

static Native *start_engine(Runtime *runtime, Digest program, EngineKind engine,
                            const NativeCode *built) {
    if (engine == ENGINE_INTERP) {
        return NULL;
    }
    if (built != NULL) {
        return native_adopt(runtime, program, built);
    }
    Native *native = native_create(runtime, program);
    if (engine == ENGINE_NATIVE) {
        native_compile_now(native);
    } else {
        native_compile_beside(native);
    }
    return native;
}

int run_program(const Compiled *compiled, const Options *options, const NativeCode *built) {
    if (compiled->core != NULL) {
        return reduce_program(compiled->core, options);
    }
    RuntimeOptions runtime_options = options->runtime;
    runtime_options.reader = compiled->reader;
    runtime_options.reader_context = compiled->reader_context;
    Runtime *runtime = runtime_create(compiled->image, &runtime_options);
    if (runtime == NULL) {
        return STATUS_FAILURE;
    }
    Native *native = start_engine(runtime, compiled->identity, options->engine, built);

    interrupt_watch(runtime);
    int status = runtime_run(runtime);
    bool interrupted = interrupt_unwatch();

    Summary summary = {.runtime = runtime};
    if (native != NULL) {
        summary.native = native_stop(native, !interrupted && status == STATUS_SUCCESS);
    }
    if (!report(&summary, options) && status == STATUS_SUCCESS) {
        status = STATUS_FAILURE;
    }
    if (interrupted) {
        raise(SIGINT);
    }
    runtime_destroy(runtime);
    if (native != NULL) {
        native_destroy(native);
    }
    return status;
}
