#include "cli/run.h"

#include "cli/interrupt.h"
#include "cli/message.h"

#include <signal.h>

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

static Runtime *create_runtime(const Subject *subject) {
    RuntimeOptions options = subject->options->runtime;
    options.reader = subject->compiled->reader;
    options.reader_context = subject->compiled->reader_context;
    return runtime_create(subject->compiled->image, &options);
}

bool run_compile_natively(const Subject *subject) {
    Runtime *runtime = create_runtime(subject);
    if (runtime == NULL) {
        return false;
    }
    Native *native =
        start_engine(runtime, subject->compiled->identity, ENGINE_NATIVE, subject->built);
    bool complete = native_stop(native, false).complete;
    runtime_destroy(runtime);
    native_destroy(native);
    return complete;
}

int run_observed(const Subject *subject, RunObserver *observer, void *context) {
    Runtime *runtime = create_runtime(subject);
    if (runtime == NULL) {
        return STATUS_FAILURE;
    }
    Native *native = start_engine(runtime, subject->compiled->identity, subject->options->engine,
                                  subject->built);

    interrupt_watch(runtime);
    int status = runtime_run(runtime);
    bool interrupted = interrupt_unwatch();

    Summary summary = {.runtime = runtime};
    if (native != NULL) {
        summary.native = native_stop(native, !interrupted && status == STATUS_SUCCESS);
    }
    if (!observer(context, &summary) && status == STATUS_SUCCESS) {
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
