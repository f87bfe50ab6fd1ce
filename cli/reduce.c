#include "cli/reduce.h"

#include "cli/big_stack.h"
#include "cli/clock.h"
#include "cli/message.h"
#include "cli/output_file.h"
#include "cli/version.h"
#include "prts/gc/budget.h"
#include "prts/number/memory.h"
#include "reducers/reducers.h"

#include <inttypes.h>

#define MEBIBYTE 0x1p20

typedef struct Reduction {
    Program *program;
    ReducersOptions options;
    ReducersStats stats;
    double seconds;
    int status;
} Reduction;

static void *reduce_on_big_stack(void *argument) {
    Reduction *run = argument;
    double start = clock_wall_seconds();
    run->status = reducers_run(run->program, &run->options, &run->stats);
    run->seconds = clock_wall_seconds() - start;
    return NULL;
}

static void print_text(FILE *out, const Reduction *run) {
    const ReducersStats *stats = &run->stats;
    fprintf(out,
            "engine       %s\n"
            "reductions   %" PRIu64 ", of which %" PRIu64 " of %scombinators\n"
            "time         %.3f s wall\n"
            "memory       %.1f MiB allocated, %.1f MiB live at most\n"
            "collections  %" PRIu64 "\n",
            reducers_name(run->options.kind), stats->reductions, stats->combinator_reductions,
            run->options.kind == REDUCERS_TEMPLATE ? "super" : "", run->seconds,
            (double)stats->allocated_bytes / MEBIBYTE, (double)stats->max_live_bytes / MEBIBYTE,
            stats->collections);
}

static bool write_json(const char *path, const Reduction *run) {
    const ReducersStats *stats = &run->stats;
    FILE *file = output_file_open(path);
    if (file == NULL) {
        return false;
    }
    fprintf(file,
            "{\n  \"version\": \"%s\",\n  \"engine\": \"%s\",\n  \"threads\": 1,\n"
            "  \"reductions\": %" PRIu64 ",\n  \"combinator_reductions\": %" PRIu64 ",\n"
            "  \"wall_seconds\": %.6f,\n  \"allocated_bytes\": %" PRIu64 ",\n"
            "  \"max_live_bytes\": %" PRIu64 ",\n  \"major_collections\": %" PRIu64 "\n}\n",
            version_number, reducers_name(run->options.kind), stats->reductions,
            stats->combinator_reductions, run->seconds, stats->allocated_bytes,
            stats->max_live_bytes, stats->collections);
    return output_file_close(file, path);
}

int reduce_program(Program *program, const Options *options) {
    Budget budget = budget_plan(&options->runtime, 1, budget_memory(), budget_address_space());
    Reduction run = {
        .program = program,
        .options = {options->engine == ENGINE_SKI ? REDUCERS_SKI : REDUCERS_TEMPLATE,
                    budget.heap_bytes, budget.stack_bytes, options->runtime.argument_count,
                    options->runtime.arguments},
    };
    number_guard_memory(NULL);
    big_stack_call(reduce_on_big_stack, &run);
    if (options->stats) {
        print_text(stderr, &run);
    }
    bool reported = options->stats_json == NULL || write_json(options->stats_json, &run);
    return reported || run.status != STATUS_SUCCESS ? run.status : STATUS_FAILURE;
}
