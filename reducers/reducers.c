/* A run from start to end. */
#include "compiler/opt/passes.h"
#include "reducers/builtins.h"
#include "reducers/lambda.h"
#include "reducers/unwind.h"

#include <stdlib.h>
#include <string.h>

const char *reducers_name(ReducersKind kind) {
    return kind == REDUCERS_SKI ? "ski" : "template";
}

void reduction_end(Graph *g, int status) {
    g->status = status;
    longjmp(g->end, 1);
}

void reduction_report(Graph *g, const char *heading, const char *text, size_t length) {
    fflush(stdout);
    fprintf(stderr, "\n%s: ", heading);
    fwrite(text, 1, length, stderr);
    fputc('\n', stderr);
    const Origin *origin = g->rule != NULL ? g->rule->origin : NULL;
    if (origin != NULL && origin->function != NULL && origin->source->library) {
        fprintf(stderr, "  in the library function %s\n", origin->function);
    } else if (origin != NULL && origin->function != NULL) {
        fprintf(stderr, "  in %s, at %s:%u\n", origin->function, origin->source->path,
                origin->line);
    }
    reduction_end(g, 1);
}

void reduction_fail(Graph *g, const char *format, ...) {
    /* Not in the arena, since the cause may be a lack of memory. */
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    reduction_report(g, "run-time error", text, strlen(text));
}

void reduction_exceed(Graph *g, const char *what, size_t limit, const char *option) {
    bool small = limit < 16 << 20 && limit % (1 << 20) != 0;
    g->rule = NULL;
    reduction_fail(g, "%s %zu%c; %s raises the limit", what, limit >> (small ? 10 : 20),
                   small ? 'K' : 'M', option);
}

static void run(Graph *g) {
    if (setjmp(g->end) != 0) {
        return;
    }
    world_open(g);
    g->cons = data_constructor(g, g->program->cons);
    /* The book's chapter 6: a letrec is only as large as it must be. */
    pass_dependencies(&(Optimiser){.program = g->program});
    LambdaProgram program = lambda_from_core(g);
    (g->options->kind == REDUCERS_SKI ? ski_compile : template_compile)(g, program);
    g->status = (uint8_t)unwind_evaluate(g, program.entry)->integer;
}

int reducers_run(Program *program, const ReducersOptions *options, ReducersStats *stats) {
    Graph *g = ARENA_NEW(program->arena, Graph);
    g->program = program;
    g->arena = program->arena;
    g->options = options;
    mpz_inits(g->scratch[0], g->scratch[1], g->scratch[2], NULL);
    run(g);
    bool written = world_close(g);
    mpz_clears(g->scratch[0], g->scratch[1], g->scratch[2], NULL);
    free(g->text);
    cells_release(g);
    *stats = g->stats;
    return written || g->status != 0 ? g->status : 1;
}
