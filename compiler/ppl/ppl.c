/* The front end as a whole: see compiler/language.h. */
#include "compiler/language.h"
#include "compiler/ppl/infer.h"
#include "compiler/ppl/parse.h"
#include "compiler/ppl/print.h"
#include "compiler/ppl/step.h"
#include "compiler/ppl/translate.h"
#include "compiler/support/load.h"

#include <string.h>

static PplTerm *read_text(Symbols *symbols, PplScope *scope, const char *name, const Source *source,
                          const char *problem) {
    if (source == NULL) {
        diagnostics_error(scope->diagnostics, (Span){0}, "cannot read %s: %s", name, problem);
        return NULL;
    }
    return ppl_parse(symbols, scope, source);
}

/* An expression takes the place of what follows the script's outermost definitions. */
static PplTerm *read_program(const LanguageRequest *request, Symbols *symbols,
                             Diagnostics *diagnostics) {
    PplScope scope = {.diagnostics = diagnostics};
    const char *problem = NULL;
    const Source *source = load_log_file(request->arena, request->log, request->path, &problem);
    PplTerm *program = read_text(symbols, &scope, request->path, source, problem);
    if (program == NULL || request->expression == NULL) {
        return program;
    }
    PplTerm **body = &program;
    while (ppl_is_let(*body)) {
        body = &(*body)->parts.items[1];
    }
    source = load_bytes(request->arena, "<eval>", request->expression, strlen(request->expression),
                        &problem);
    *body = read_text(symbols, &scope, "<eval>", source, problem);
    return *body != NULL ? program : NULL;
}

LanguageResult ppl_compile(const LanguageRequest *request) {
    Arena *arena = request->arena;
    Symbols symbols = {.arena = arena};
    Diagnostics diagnostics = {.arena = arena};
    const PplTerm *term = read_program(request, &symbols, &diagnostics);
    Type *type = diagnostics.error_count == 0 ? ppl_infer(&diagnostics, term) : NULL;
    diagnostics_print(&diagnostics, request->diagnostics, request->colour);
    if (type == NULL) {
        return (LanguageResult){0};
    }
    if (request->types == NULL && request->steps == NULL) {
        return (LanguageResult){.program = ppl_translate(arena, term, type)};
    }
    if (request->types != NULL) {
        PplNotation notation = {.arena = arena, .in_full = true};
        fprintf(request->types, "%s\n", ppl_type_text(&notation, type));
    } else {
        diagnostics = (Diagnostics){.arena = arena};
        ppl_step(&symbols, &diagnostics, term, request->steps);
        fflush(request->steps);
        diagnostics_print(&diagnostics, request->diagnostics, request->colour);
    }
    return (LanguageResult){.program = diagnostics.error_count == 0 ? core_program(arena) : NULL};
}
