/* Any bytes, as a script, give either diagnostics or Core that passes the checker.
 *
 * A form feed starts the text of the next file that the script includes. No real file is read. */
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

static void compile(Arena *arena, LoadLog log, FILE *out, FILE *types) {
    LanguageRequest request = {
        .arena = arena, .path = "fuzz.m", .log = &log, .types = types, .diagnostics = out};
    long before = ftell(out);
    const Program *program = miranda_compile(&request).program;
    const char *fault = program != NULL       ? core_check(program)
                        : ftell(out) > before ? NULL
                                              : "a script was refused in silence";
    if (fault != NULL) {
        (void)fprintf(stderr, "%s\n", fault);
        abort();
    }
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
        if (parses(arena, log, out)) {
            compile(arena, log, out, size % 8 == 0 ? out : NULL);
        }
    }
    (void)fclose(out);
    free(said);
    arena_destroy(arena);
    return 0;
}
