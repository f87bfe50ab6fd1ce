#include "compiler/ponder/parent.h"

#include "compiler/ponder/limits.h"
#include "compiler/ponder/parse.h"
#include "compiler/support/embedded.h"
#include "compiler/support/load.h"
#include "compiler/support/unicode.h"

#include <string.h>

static const char EXTENSION[] = ".pon";
static const char *const STANDARD[] = {"standard", "terminal", "showers"};
static const char LIBRARY[] = "list-operations";

typedef struct Reader {
    Compilation *c;
    Table is_complete; /* a bool for each file that has been started, by its identity's symbol */
    uint32_t count;
} Reader;

static File read_file(Reader *r, const char *path, bool is_embedded, Span span);

static const char *embedded_path(Arena *arena, const char *name) {
    return arena_format(arena, "prelude/ponder/%s%s", name, EXTENSION);
}

static Diagnostic *fail(Compilation *c, Span span, const char *message) {
    c->has_syntax_errors = true;
    return diagnostics_error(&c->diagnostics, span, "%s", message);
}

static const char *text_of(Arena *arena, Codes codes) {
    char *text = arena_allocate(arena, codes.count * UNICODE_MAX_BYTES + 1);
    size_t length = 0;
    VECTOR_EACH (code, codes) {
        length += unicode_encode(*code, text + length);
    }
    return text;
}

static void read_parent(Reader *r, Token token) {
    Arena *arena = r->c->arena;
    const char *name = text_of(arena, token.codes);
    const char *extension = strrchr(name, '.');
    bool is_library = strcmp(name, LIBRARY) == 0;
    if (extension == NULL || strcmp(extension, EXTENSION) != 0) {
        name = arena_format(arena, "%s%s", name, EXTENSION);
    }
    const char *path =
        is_library ? embedded_path(arena, LIBRARY) : load_path_from(arena, token.span.source, name);
    File parent = read_file(r, path, is_library, token.span);
    if (parent.expression != NULL) {
        Diagnostic *error = fail(r->c, parent.expression->span,
                                 "a parent ends with `HOLE`, not with an expression");
        diagnostic_place(error, token.span, "it is named here");
    }
}

static const Source *load(Reader *r, const char *path, bool is_embedded, Span span) {
    Compilation *c = r->c;
    const char *problem = "too many files have been read";
    Source *source = NULL;
    if (is_embedded) {
        const EmbeddedFile *file = embedded_find(path);
        source = ARENA_NEW(c->arena, Source);
        *source = (Source){file->path, file->text, file->length, true};
    } else if (r->count++ <= LIMIT_PARENTS) {
        source = load_log_file(c->arena, c->log, path, &problem);
    }
    if (source == NULL) {
        Diagnostic *error =
            fail(c, span, arena_format(c->arena, "cannot read `%s`: %s", path, problem));
        if (span.source != NULL) {
            diagnostic_hint(error, "a parent is \"%s\", or a file of your own", LIBRARY);
        }
    }
    return source;
}

/* A file that has been read adds nothing. */
static File read_file(Reader *r, const char *path, bool is_embedded, Span span) {
    Compilation *c = r->c;
    const Symbol *identity =
        symbol_named(&c->symbols, is_embedded ? path : load_log_identity(c->arena, c->log, path));
    bool *is_complete = table_get(&r->is_complete, identity);
    if (is_complete != NULL && !*is_complete) {
        fail(c, span,
             arena_format(c->arena, "`%s` is its own parent, directly or through others", path));
    }
    const Source *source = is_complete == NULL ? load(r, path, is_embedded, span) : NULL;
    if (source == NULL) {
        return (File){0};
    }
    is_complete = ARENA_NEW(c->arena, bool);
    table_put(c->arena, &r->is_complete, identity, is_complete);
    Lexer lexer = pon_lexer(&c->symbols, source);
    for (Token name; (name = pon_scan_parent(&lexer)).kind != TOKEN_END;) {
        if (name.kind == TOKEN_FLAW) {
            fail(c, name.span, name.flaw);
        } else {
            read_parent(r, name);
        }
    }
    /* Without a parent's operators, the text cannot be parsed. */
    File file = {.first_declaration = c->declarations.count};
    file.expression = c->has_syntax_errors ? NULL : pon_parse_file(c, source, &file.end);
    *is_complete = true;
    return file;
}

File pon_read_program(Compilation *c, const char *path) {
    Reader reader = {.c = c};
    for (size_t i = 0; i < sizeof STANDARD / sizeof *STANDARD; i++) {
        read_file(&reader, embedded_path(c->arena, STANDARD[i]), true, (Span){0});
    }
    return path != NULL ? read_file(&reader, path, false, (Span){0})
                        : (File){.first_declaration = c->declarations.count};
}
