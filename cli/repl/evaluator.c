#include "cli/repl/evaluator.h"

#include "cli/message.h"
#include "cli/native/native.h"
#include "cli/repl/attention.h"
#include "prts/io/io.h"
#include "prts/session.h"
#include "prts/stats.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_LAYERS = 256,
    SITES_IN_A_LAYER = 1 << 24,
    FIRST_ROOM_WORDS = 1 << 18,
    FIRST_ROOM_FRAME_WORDS = 64,

    /* Unloading takes a major collection, so with much live data it waits for several layers. */
    LIVE_BYTES_FOR_A_LAYER = 8 << 20,
    MOST_LAYERS_WAITING = 16,
};

typedef struct Layer {
    Arena *arena; /* NULL for the script's, which is the workspace's */
    Compiled compiled;
    Native *native; /* or NULL */
} Layer;

struct Evaluator {
    const Workspace *workspace;
    const Options *options;
    RuntimeRoom room;
    Runtime *runtime; /* NULL while there are no layers */
    Layer layers[MAX_LAYERS];
    uint32_t count;
    uint32_t waiting; /* layers added since the last unloading */
};

Evaluator *evaluator_create(const Workspace *workspace, const Options *options) {
    Evaluator *evaluator = ARENA_NEW(workspace->arena, Evaluator);
    evaluator->workspace = workspace;
    evaluator->options = options;
    evaluator->room = (RuntimeRoom){FIRST_ROOM_WORDS, FIRST_ROOM_FRAME_WORDS};
    return evaluator;
}

/* Layers */

static int64_t *read_line(void *context, int64_t site, const char *line, size_t *count,
                          char **message) {
    const Evaluator *evaluator = context;
    const Compiled *compiled = &evaluator->layers[site / SITES_IN_A_LAYER].compiled;
    return compiled->reader(compiled->reader_context, site, line, count, message);
}

/* The runtime has the layer's image. */
static Layer *add_layer(Evaluator *evaluator, Arena *arena, Compiled compiled) {
    Layer *layer = &evaluator->layers[evaluator->count++];
    *layer = (Layer){arena, compiled, NULL};
    if (evaluator->options->engine == ENGINE_INTERP) {
        return layer;
    }
    layer->native = native_create(evaluator->runtime, compiled.identity);
    if (evaluator->options->engine == ENGINE_NATIVE) {
        native_compile_now(layer->native);
    } else {
        native_compile_when_hot(layer->native);
    }
    return layer;
}

static void drop_layers(Evaluator *evaluator, uint32_t left) {
    while (evaluator->count > left) {
        Layer *layer = &evaluator->layers[--evaluator->count];
        if (layer->native != NULL) {
            native_destroy(layer->native);
        }
        if (layer->arena != NULL) {
            arena_destroy(layer->arena);
        }
    }
    evaluator->waiting = 0;
}

static void unload(Evaluator *evaluator) {
    const Image *images[MAX_LAYERS];
    for (uint32_t i = 0; i < evaluator->count; i++) {
        images[i] = evaluator->layers[i].compiled.image;
    }
    drop_layers(evaluator, session_unload(evaluator->runtime, images, evaluator->count));
}

static bool start(Evaluator *evaluator) {
    RuntimeOptions options = evaluator->options->runtime;
    options.room = evaluator->room;
    options.reader = read_line;
    options.reader_context = evaluator;
    evaluator->runtime = runtime_create(evaluator->workspace->compiled.image, &options);
    if (evaluator->runtime != NULL) {
        add_layer(evaluator, NULL, evaluator->workspace->compiled);
    }
    return evaluator->runtime != NULL;
}

/* The script's compiler is the only one that works between runs. */
void evaluator_destroy(Evaluator *evaluator) {
    if (evaluator->runtime == NULL) {
        return;
    }
    if (evaluator->layers[0].native != NULL) {
        native_stop(evaluator->layers[0].native, false);
    }
    runtime_destroy(evaluator->runtime);
    evaluator->runtime = NULL;
    drop_layers(evaluator, 0);
}

static void say_forgotten(const Evaluator *evaluator, const char *reason) {
    if (evaluator->workspace->script.path != NULL) {
        message_warning("%s, so the script's constants will be evaluated afresh", reason);
    }
}

/* Running */

static bool has_room(const Evaluator *evaluator, const Image *image) {
    return evaluator->count < MAX_LAYERS && session_has_room(evaluator->runtime, image);
}

static void make_room(Evaluator *evaluator) {
    if (evaluator->waiting > 0) {
        unload(evaluator);
        return;
    }
    say_forgotten(evaluator, "the expression needs more room for its code");
    evaluator_destroy(evaluator);
    evaluator->room.words *= 4;
    evaluator->room.frame_words *= 4;
}

/* NULL after a message. The image depends on what is below it, so making room means compiling
 * again. */
static Layer *load(Evaluator *evaluator, const char *expression, LanguageSession *session) {
    Options options = *evaluator->options;
    options.expression = expression;
    while (evaluator->runtime != NULL || start(evaluator)) {
        Arena *arena = arena_create();
        session->first_site = (int64_t)evaluator->count * SITES_IN_A_LAYER;
        Compiled compiled = workspace_compile(evaluator->workspace, arena, &options, session,
                                              runtime_image(evaluator->runtime));
        bool fits = !compiled.failed && has_room(evaluator, compiled.image);
        if (fits && session_begin(evaluator->runtime, compiled.image)) {
            evaluator->waiting++;
            return add_layer(evaluator, arena, compiled);
        }
        if (fits) {
            message_error("out of memory: the system refused the room for another run");
            evaluator_destroy(evaluator);
        }
        arena_destroy(arena);
        if (fits || compiled.failed) {
            break;
        }
        make_room(evaluator);
    }
    return NULL;
}

/* A failure's message begins a new line of its own, but only a terminal shows it on this one. */
static void end_line(const Runtime *runtime, bool must_print, bool reported) {
    int last = io_last_byte(runtime_io(runtime));
    bool is_open = last == EOF ? must_print : last != '\n';
    if (is_open && !(reported && isatty(STDOUT_FILENO))) {
        putchar('\n');
    }
}

static const char *engine_used(const Evaluator *evaluator, NativeStats own) {
    const Native *constants = evaluator->layers[0].native;
    if (own.complete) {
        return "native";
    }
    bool any = own.cached_units + own.compiled_units > 0 ||
               (constants != NULL && native_has_installed(constants));
    return any ? "partly native" : "interpreted";
}

static void print_counts(const Runtime *runtime, HeapStats before, const char *engine) {
    RuntimeStats run = runtime_stats(runtime);
    uint64_t collections = run.heap.minor_collections + run.heap.major_collections -
                           before.minor_collections - before.major_collections;
    fprintf(stderr,
            "||%.3f s, %.3f s CPU, %.1f MiB allocated, %" PRIu64 " collections, %" PRIu64
            " sparks stolen, %u thread%s, %s\n",
            run.wall_seconds, run.cpu_seconds,
            (double)(run.heap.allocated_bytes - before.allocated_bytes) / (1 << 20), collections,
            run.total.counts.sparks_stolen, run.threads, run.threads == 1 ? "" : "s", engine);
}

static bool unloading_is_due(const Evaluator *evaluator, bool complete) {
    return !complete || evaluator->waiting >= MOST_LAYERS_WAITING ||
           session_live_bytes(evaluator->runtime) / LIVE_BYTES_FOR_A_LAYER <= evaluator->waiting;
}

/* Returns the number that was noted, if any. */
static char *settle(Evaluator *evaluator, bool complete) {
    SessionEnd end = session_end(evaluator->runtime);
    if (end.released) {
        say_forgotten(evaluator, "the heap was full");
    } else if (!end.sound) {
        say_forgotten(evaluator, "this has left part of a constant without a value");
    }
    if (!end.sound) {
        evaluator_destroy(evaluator);
    } else if (unloading_is_due(evaluator, complete)) {
        unload(evaluator);
    }
    return end.noted;
}

Evaluation evaluator_run(Evaluator *evaluator, const char *expression, LanguageSession session,
                         bool counts) {
    Layer *layer = load(evaluator, expression, &session);
    if (layer == NULL) {
        return (Evaluation){VERDICT_REJECTED, NULL};
    }
    Runtime *runtime = evaluator->runtime;
    HeapStats before = runtime_stats(runtime).heap;
    int status = attention_run(runtime);
    bool interrupted = attention_take() && status == IO_STATUS_INTERRUPTED;
    if (interrupted) {
        fputs("\ninterrupted\n", stderr);
    }
    bool complete = !interrupted && !session_has_failed(runtime);
    end_line(runtime, complete && !session.obeys, !complete);

    NativeStats native =
        layer->native != NULL ? native_stop(layer->native, false) : (NativeStats){0};
    if (counts) {
        print_counts(runtime, before, engine_used(evaluator, native));
    }
    return (Evaluation){complete ? VERDICT_COMPLETE : VERDICT_STOPPED, settle(evaluator, complete)};
}
