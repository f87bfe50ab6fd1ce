/* Any bytes, as a program in each language, give either diagnostics or Core that passes the
 * checker.
 *
 * A form feed starts the text of the next file that the program names. No real file is read. */
#include "compiler/core/check.h"
#include "compiler/language.h"
#include "compiler/miranda/lexer.h"
#include "compiler/miranda/parse.h"
#include "compiler/support/load.h"

#include <stdlib.h>
#include <string.h>

static LoadLog files_of(Arena *arena, const char *text) {
    LoadLog log = {.replaying = true};
    const char *end = NULL;
    do {
        end = text + strcspn(text, "\f");
        const char *identity = arena_format(arena, "%u", log.records.count);
        VECTOR_PUSH(arena, &log.records, ((LoadRecord){.text = identity, strlen(identity)}));
        VECTOR_PUSH(arena, &log.records,
                    ((LoadRecord){.text = arena_string(arena, text, end - text), end - text}));
        text = end + 1;
    } while (*end != '\0');
    return log;
}

/* Most inputs end here, without the cost of checking the prelude. */
static bool parses(Arena *arena, LoadLog log, FILE *out) {
    Symbols symbols = {.arena = arena};
    Diagnostics diagnostics = {.arena = arena};
    Files files = {.log = &log};
    const char *problem = NULL;
    lexer_reserve_words(&symbols);
    const Source *source =
        lexer_read_file(arena, &files, load_log_identity(arena, &log, "fuzz.m"), &problem);
    parse_script(&diagnostics, lexer_scan(&symbols, source, &files));
    diagnostics_print(&diagnostics, out, true);
    return diagnostics.error_count == 0;
}

static void compile(LanguageResult (*front_end)(const LanguageRequest *), LanguageRequest request,
                    LoadLog log) {
    FILE *out = request.diagnostics;
    request.log = &log;
    long before = ftell(out);
    const Program *program = front_end(&request).program;
    const char *fault = program != NULL       ? core_check(program)
                        : ftell(out) > before ? NULL
                                              : "a script was refused in silence";
    if (fault != NULL) {
        (void)fprintf(stderr, "%s\n", fault);
        abort();
    }
}

/* A reduction sequence may be endless, and stops when its buffer is full. */
static void compile_ppl(LanguageRequest request, const Source *source, bool step) {
    char steps[4096];
    LoadRecord text = {.text = source->text, source->length};
    request.path = "fuzz.ppl";
    request.steps = step ? fmemopen(steps, sizeof steps, "w") : NULL;
    compile(ppl_compile, request, (LoadLog){.records = {&text, 1, 1}, .replaying = true});
    if (request.steps != NULL) {
        (void)fclose(request.steps);
    }
}

static void compile_ponder(LanguageRequest request, LoadLog log, bool evaluate) {
    request.path = evaluate ? NULL : "fuzz.pon";
    request.expression = evaluate ? log.records.items[1].text : NULL;
    compile(ponder_compile, request, log);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena *arena = arena_create();
    char *said = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&said, &length);
    const char *problem = NULL;
    const Source *source = load_bytes(arena, "fuzz.m", (const char *)data, size, &problem);
    if (source != NULL) {
        LoadLog log = files_of(arena, source->text);
        LanguageRequest request = {.arena = arena,
                                   .path = "fuzz.m",
                                   .types = size % 8 == 0 ? out : NULL,
                                   .diagnostics = out};
        if (parses(arena, log, out)) {
            compile(miranda_compile, request, log);
        }
        compile_ppl(request, source, size % 4 == 1);
        compile_ponder(request, log, size % 4 == 2);
    }
    (void)fclose(out);
    free(said);
    arena_destroy(arena);
    return 0;
}
