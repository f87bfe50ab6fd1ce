#include "compiler/miranda/lexer.h"

#include "compiler/miranda/limits.h"
#include "compiler/miranda/literal.h"
#include "compiler/support/load.h"
#include "compiler/support/unicode.h"

#include <string.h>

enum {
    TAB_WIDTH = 8
};

/* The kinds of punctuation, chained by their first character. TOKEN_END ends a chain. */
typedef struct Spellings {
    uint8_t first[UINT8_MAX + 1];
    uint8_t next[TOKEN_COUNT];
} Spellings;

typedef struct Lexer {
    Arena *arena;
    const Spellings *spellings;
    Symbols *symbols;
    Tokens *tokens;
    Files *files;
    const Source *source;
    const char *next;
    uint32_t line;
    uint32_t character; /* how many precede `next` on its line */
    uint32_t width;     /* the same, with tabs expanded */
    uint32_t indent;    /* of the %insert that this text replaces */
    uint32_t depth;     /* of %insert */
    bool literate;
    bool line_has_token;
    bool in_directive; /* where <name> is a library */
} Lexer;

static void scan_source(Lexer lexer);

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_letter(char c) {
    return is_upper(c) || (c >= 'a' && c <= 'z');
}

static const char *skip_name(const char *text) {
    while (is_letter(*text) || is_digit(*text) || *text == '_' || *text == '\'') {
        text++;
    }
    return text;
}

void lexer_reserve_words(Symbols *symbols) {
    for (int kind = 0; kind < TOKEN_COUNT; kind++) {
        const char *spelling = token_info[kind].spelling;
        if (spelling != NULL && (is_letter(spelling[0]) || spelling[0] == '%')) {
            symbol_named(symbols, spelling)->keyword = kind;
        }
    }
}

static void advance_to(Lexer *lexer, const char *end) {
    for (; lexer->next < end; lexer->next++) {
        if (*lexer->next == '\n') {
            lexer->line++;
            lexer->character = lexer->width = 0;
            lexer->line_has_token = false;
        } else if (!unicode_is_continuation(*lexer->next)) {
            lexer->character++;
            lexer->width += *lexer->next == '\t' ? TAB_WIDTH - lexer->width % TAB_WIDTH : 1;
        }
    }
}

/* Whether the line that starts here is prose that touches code, and so may have lost its `>`. */
static bool at_doubtful_prose(const Lexer *lexer) {
    const char *text = lexer->next;
    if (!lexer->literate || lexer->character > 0 || *text == '>') {
        return false;
    }
    const char *end = text + strcspn(text, "\n");
    const char *above = text - (text > lexer->source->text);
    while (above > lexer->source->text && above[-1] != '\n') {
        above--;
    }
    return text + strspn(text, " \t\f") < end && (*above == '>' || (*end != '\0' && end[1] == '>'));
}

static void skip_layout(Lexer *lexer) {
    while (!at_doubtful_prose(lexer)) {
        const char *text = lexer->next;
        bool marked = lexer->literate && lexer->character == 0;
        if (*text == '\n' || (marked ? *text == '>' : *text == ' ' || *text == '\t')) {
            advance_to(lexer, text + 1);
        } else if ((marked && *text != '\0') || (text[0] == '|' && text[1] == '|')) {
            advance_to(lexer, text + strcspn(text, "\n"));
        } else if (*text == '\f' || *text == '\v') {
            lexer->next++;
        } else {
            return;
        }
    }
}

static const char *flawed(Lexer *lexer, Token *token, const char *end, Flaw flaw) {
    token->kind = TOKEN_ERROR;
    token->flaw = arena_copy(lexer->arena, &flaw, sizeof flaw);
    return end;
}

/* Advice on a character that means something in other languages. */
static const char *foreign_hint(const char *text) {
    switch (*text) {
    case '_':
        return "Miranda has no wildcard, and a name starts with a letter: use a name such as `any`";
    case '\\':
        return "Miranda has no lambda: name the function under `where`, or use a section such as "
               "`(+ 1)`";
    case '`':
        return "a function is made infix by a `$` before its name: `a $max2 b`; `div` and `mod` "
               "need nothing";
    case '@':
        return "Miranda has no as-patterns: take the value apart under `where`";
    case '%':
        return is_letter(text[1])
                   ? "the directives are %include, %export, %free and %insert"
                   : "the remainder is written `mod`, and a comment starts with `||`";
    case '$':
        return "`$` makes an infix of the name just after it; to apply a function, use brackets";
    default:
        return NULL;
    }
}

static const char *scan_stray(Lexer *lexer, Token *token) {
    Arena *arena = lexer->arena;
    uint32_t code = 0;
    int length = (int)unicode_decode(lexer->next, &code);
    const Lookalike *lookalike = unicode_lookalike(code);
    Flaw flaw = {arena_format(arena, "unexpected `%.*s`", length, lexer->next),
                 foreign_hint(lexer->next)};
    if (code == '`') {
        flaw.message = "unexpected backquote";
    } else if (lookalike != NULL) {
        flaw.message = arena_format(arena, "unexpected %s (U+%04X)", lookalike->name, code);
        flaw.hint = unicode_lookalike_advice(arena, lookalike);
    } else if (code < ' ' || code > '~') {
        flaw.message = arena_format(arena, "unexpected character U+%04X", code);
        flaw.hint = "outside strings, characters and comments, a script is plain ASCII";
    }
    return flawed(lexer, token, lexer->next + length, flaw);
}

static const char *scan_word(Lexer *lexer, Token *token) {
    const char *text = lexer->next;
    const char *start = text + (*text == '$');
    const char *end = skip_name(text + 1);
    token->name = symbol_intern(lexer->symbols, start, end - start);
    if (token->name->keyword != 0) {
        token->kind = (TokenKind)token->name->keyword;
        bool infix = token->kind == TOKEN_DIV || token->kind == TOKEN_MOD;
        return *text == '$' && !infix ? scan_stray(lexer, token) : end;
    }
    if (*text == '$') {
        token->kind = is_upper(*start) ? TOKEN_INFIX_CONSTRUCTOR : TOKEN_INFIX_NAME;
    } else {
        token->kind = is_upper(*start) ? TOKEN_CONSTRUCTOR : TOKEN_NAME;
    }
    return *text == '%' ? scan_stray(lexer, token) : end;
}

static const char *scan_punctuation(Lexer *lexer, Token *token) {
    size_t longest = 0;
    const Spellings *spellings = lexer->spellings;
    for (int kind = spellings->first[(unsigned char)*lexer->next]; kind != TOKEN_END;
         kind = spellings->next[kind]) {
        const char *spelling = token_info[kind].spelling;
        if (strlen(spelling) > longest && strncmp(spelling, lexer->next, strlen(spelling)) == 0) {
            longest = strlen(spelling);
            token->kind = (TokenKind)kind;
        }
    }
    return longest > 0 ? lexer->next + longest : scan_stray(lexer, token);
}

static const char *take_literal(Lexer *lexer, Token *token, Scanned scanned) {
    token->kind = TOKEN_LITERAL;
    token->literal = scanned.literal;
    return scanned.literal != NULL ? scanned.end : flawed(lexer, token, scanned.end, scanned.flaw);
}

/* Fills in the kind and the value of the token, and returns its end. */
static const char *scan_value(Lexer *lexer, Token *token) {
    const char *text = lexer->next;
    if (at_doubtful_prose(lexer)) {
        return flawed(
            lexer, token, text + strcspn(text, "\n"),
            (Flaw){
                "this line of prose touches a line of code",
                "in a literate script, code starts with `>`, and a blank line sets prose apart"});
    }
    if (is_letter(text[text[0] == '$' || text[0] == '%'])) {
        return scan_word(lexer, token);
    }
    if (text[0] == '$' && text[1] == '$' && lexer->files == NULL) {
        token->kind = TOKEN_NAME;
        token->name = symbol_intern(lexer->symbols, text, 2);
        return text + 2;
    }
    if (is_digit(text[text[0] == '.'])) {
        return take_literal(lexer, token, literal_scan_numeral(lexer->arena, text));
    }
    if (*text == '"' || *text == '\'') {
        return take_literal(lexer, token, literal_scan_quoted(lexer->arena, text, lexer->literate));
    }
    if (text[0] == '*' && text[1] == '*') {
        token->kind = TOKEN_STARS;
        return text + strspn(text, "*");
    }
    const char *close = *text == '<' && lexer->in_directive ? text + strcspn(text, ">\n") : text;
    if (*text == '<' && *close == '>') {
        token->kind = TOKEN_LIBRARY;
        token->name = symbol_intern(lexer->symbols, text + 1, close - text - 1);
        return close + 1;
    }
    return scan_punctuation(lexer, token);
}

static Token scan_token(Lexer *lexer) {
    skip_layout(lexer);
    uint32_t start = (uint32_t)(lexer->next - lexer->source->text);
    Token token = {.starts_line = !lexer->line_has_token,
                   .span = {lexer->source, start, start, lexer->line, lexer->character + 1}};
    if (*lexer->next != '\0') {
        token.column = lexer->indent + lexer->width + 1;
        advance_to(lexer, scan_value(lexer, &token));
        token.span.end = (uint32_t)(lexer->next - lexer->source->text);
        lexer->line_has_token = true;
    }
    TokenKind kind = token.kind;
    bool continues = kind == TOKEN_NAME || kind == TOKEN_LITERAL || kind == TOKEN_LIBRARY ||
                     kind == TOKEN_PLUS || kind == TOKEN_MINUS;
    lexer->in_directive =
        kind == TOKEN_INCLUDE || kind == TOKEN_EXPORT || (lexer->in_directive && continues);
    return token;
}

Source *lexer_read_file(Arena *arena, Files *files, const char *path, const char **problem) {
    if (++files->count > LIMIT_FILES) {
        *problem = arena_format(arena, "a program may read at most %d files", LIMIT_FILES);
        return NULL;
    }
    Source *source = load_log_file(arena, files->log, path, problem);
    files->bytes += source != NULL ? source->length : 0;
    if (source != NULL && files->bytes > LOAD_MAX_BYTES) {
        *problem =
            arena_format(arena, "a program's files may hold at most %d MB", LOAD_MAX_BYTES >> 20);
        return NULL;
    }
    return source;
}

/* Returns what went wrong, or NULL. */
static const char *insert(Lexer *lexer, const Token *directive) {
    Token name = scan_token(lexer);
    bool is_string = name.kind == TOKEN_LITERAL && name.literal->kind == LITERAL_STRING;
    const char *path = is_string ? literal_text(lexer->arena, name.literal) : NULL;
    if (path == NULL) {
        return "%insert needs the name of a file, in double quotes";
    }
    if (lexer->depth == LIMIT_INSERT_DEPTH) {
        return arena_format(lexer->arena, "`%s` inserts itself, or %%insert is nested over %d deep",
                            path, LIMIT_INSERT_DEPTH);
    }
    const char *problem = NULL;
    Lexer inner = *lexer;
    path = load_path_from(lexer->arena, lexer->source, path);
    inner.source = lexer_read_file(lexer->arena, lexer->files, path, &problem);
    if (inner.source == NULL) {
        return arena_format(lexer->arena, "cannot insert `%s`: %s", path, problem);
    }
    inner.indent = directive->column - 1;
    inner.depth++;
    scan_source(inner);
    return NULL;
}

static bool is_literate(const Source *source) {
    const char *suffix = ".lit.m";
    size_t length = strlen(source->path);
    return source->text[0] == '>' || (length >= strlen(suffix) &&
                                      strcmp(source->path + length - strlen(suffix), suffix) == 0);
}

static void scan_source(Lexer lexer) {
    lexer.next = lexer.source->text;
    lexer.line = 1;
    lexer.character = lexer.width = 0;
    lexer.line_has_token = false;
    lexer.literate = lexer.files != NULL && is_literate(lexer.source);
    if (lexer.files != NULL && strncmp(lexer.next, "#!", 2) == 0) {
        advance_to(&lexer, lexer.next + strcspn(lexer.next, "\n"));
    }
    for (bool more = true; more;) {
        Token token = scan_token(&lexer);
        more = token.kind != TOKEN_END;
        if (token.kind == TOKEN_INSERT && lexer.files != NULL) {
            const char *problem = insert(&lexer, &token);
            if (problem == NULL) {
                continue;
            }
            flawed(&lexer, &token, NULL, (Flaw){problem, NULL});
        }
        if (token.kind != TOKEN_LIST && token.kind != TOKEN_NOLIST && (more || lexer.depth == 0)) {
            VECTOR_PUSH(lexer.arena, lexer.tokens, token);
        }
    }
}

Tokens lexer_scan(Symbols *symbols, const Source *source, Files *files) {
    Spellings spellings = {0};
    for (int kind = TOKEN_COUNT - 1; kind > TOKEN_END; kind--) {
        const char *spelling = token_info[kind].spelling;
        if (spelling != NULL && spelling[0] != '%') {
            spellings.next[kind] = spellings.first[(unsigned char)spelling[0]];
            spellings.first[(unsigned char)spelling[0]] = (uint8_t)kind;
        }
    }
    Tokens tokens = {0};
    Lexer lexer = {
        .arena = symbols->arena, .spellings = &spellings, .symbols = symbols, .tokens = &tokens};
    lexer.source = source;
    lexer.files = files;
    scan_source(lexer);
    return tokens;
}
