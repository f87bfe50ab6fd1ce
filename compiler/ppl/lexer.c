#include "compiler/ppl/lexer.h"

#include "compiler/ppl/limits.h"
#include "compiler/support/unicode.h"

#include <stdlib.h>
#include <string.h>

typedef struct Spelt {
    const char *text;
    PplTokenKind kind;
} Spelt;

static const Spelt keywords[] = {
    {"true", PPL_TOKEN_TRUE}, {"false", PPL_TOKEN_FALSE}, {"let", PPL_TOKEN_LET},
    {"rec", PPL_TOKEN_REC},   {"in", PPL_TOKEN_IN},       {"case", PPL_TOKEN_CASE},
    {"of", PPL_TOKEN_OF},
};

/* A spelling comes before any that is a prefix of it. */
static const Spelt punctuation[] = {
    {"\\", PPL_TOKEN_LAMBDA}, {"\u03BB", PPL_TOKEN_LAMBDA}, {".", PPL_TOKEN_DOT},
    {"=>", PPL_TOKEN_ARROW},  {"\u21D2", PPL_TOKEN_ARROW},  {"->", PPL_TOKEN_ARROW},
    {"=", PPL_TOKEN_EQUALS},  {"|", PPL_TOKEN_BAR},         {",", PPL_TOKEN_COMMA},
    {"(", PPL_TOKEN_OPEN},    {")", PPL_TOKEN_CLOSE},
};

#define PREFIX(call) "PPL has no infix operators: write `" call "`"
#define COMMENTS "a comment starts with `--`, or lies between `(*` and `*)`"

/* What means something in other languages. These are tried before the punctuation. */
static const struct {
    const char *text;
    const char *hint;
} habits[] = {
    {"||", PREFIX("or a b") "; " COMMENTS},
    {"&&", PREFIX("and a b")},
    {"==", PREFIX("equal a b")},
    {"!=", PREFIX("neq a b")},
    {"<>", PREFIX("neq a b")},
    {"<=", PREFIX("leq a b")},
    {">=", PREFIX("geq a b")},
    {"//", COMMENTS},
    {"/*", COMMENTS},
    {"*)", "no comment is open here"},
    {"#", COMMENTS},
    {"<", PREFIX("less a b")},
    {">", PREFIX("greater a b")},
    {"+", PREFIX("plus a b")},
    {"*", PREFIX("mult a b")},
    {"/", PREFIX("divide a b")},
    {"%", PREFIX("mod a b")},
    {";", "a program is one term: join definitions with `in`"},
    {":", "types are inferred, and never written"},
    {"[", "PPL has no lists; its data are integers, truth values, tuples and sums"},
    {"\"", "PPL has no strings; its data are integers, truth values, tuples and sums"},
};

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool starts_name(char c) {
    return c == '_' || ((c | ' ') >= 'a' && (c | ' ') <= 'z');
}

static bool continues_name(char c) {
    return starts_name(c) || is_digit(c) || c == '\'';
}

static size_t run_length(const char *text, bool (*test)(char)) {
    size_t length = 0;
    while (test(text[length])) {
        length++;
    }
    return length;
}

static const char *rest_of(const PplLexer *lexer) {
    return lexer->place.source->text + lexer->place.start;
}

static void advance(PplLexer *lexer, size_t length) {
    Span *place = &lexer->place;
    for (const char *text = rest_of(lexer); length > 0; text++, length--) {
        place->line += *text == '\n';
        place->column = *text == '\n' ? 1 : place->column + !unicode_is_continuation(*text);
        place->end = ++place->start;
    }
}

PplLexer ppl_lexer(Symbols *symbols, const Source *source) {
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        symbol_named(symbols, keywords[i].text)->keyword = keywords[i].kind;
    }
    PplLexer lexer = {symbols, {.source = source, .line = 1, .column = 1}};
    advance(&lexer, starts_with(source->text, "#!") ? strcspn(source->text, "\n") : 0);
    return lexer;
}

/* Comments nest. 0 if this one is never closed. */
static size_t comment_length(const char *text) {
    size_t length = 0;
    for (size_t depth = 0; text[length] != '\0';) {
        bool opens = starts_with(text + length, "(*");
        bool closes = starts_with(text + length, "*)");
        length += opens || closes ? 2 : 1;
        depth = depth + opens - closes;
        if (depth == 0) {
            return length;
        }
    }
    return 0;
}

static size_t layout_length(const char *text) {
    if (starts_with(text, "--")) {
        return strcspn(text, "\n");
    }
    return starts_with(text, "(*") ? comment_length(text) : strspn(text, " \t\n\f\v\r");
}

/* Each function from here on fills in the token, and returns its length. */

static size_t refuse(PplToken *token, size_t length, const char *message, const char *hint) {
    token->kind = PPL_TOKEN_ERROR;
    token->message = message;
    token->hint = hint;
    return length;
}

static size_t scan_number(const char *text, PplToken *token) {
    size_t length = 1 + run_length(text + 1, is_digit);
    token->kind = PPL_TOKEN_INTEGER;
    if (text[length] == '.' && is_digit(text[length + 1])) {
        return refuse(token, length + 1 + run_length(text + length + 1, is_digit),
                      "this number has a fraction", "the numbers of PPL are integers");
    }
    size_t letters = run_length(text + length, continues_name);
    return letters == 0 ? length
                        : refuse(token, length + letters, "this number is malformed",
                                 "an integer is made of decimal digits; put a space after it");
}

/* `slash` is the offset of the / in a word such as pi1/2. */
static size_t scan_component(Arena *arena, const char *text, size_t slash, PplToken *token) {
    size_t length = slash + 1 + run_length(text + slash + 1, is_digit);
    unsigned long long index = strtoull(text + 2, NULL, 10);
    unsigned long long width = length > slash + 1 ? strtoull(text + slash + 1, NULL, 10) : 0;
    const char *whole = text[0] == 'p' ? "tuple" : "sum";
    const char *hint = arena_format(arena, "`%.2s1/3` is for the first of three components", text);
    if (width < 2 || width > PPL_LIMIT_WIDTH) {
        const char *message =
            arena_format(arena, "a %s has from 2 to %d components", whole, PPL_LIMIT_WIDTH);
        return refuse(token, length, message, hint);
    }
    if (index < 1 || index > width) {
        const char *message =
            arena_format(arena, "the components of this %s count from 1 to %llu", whole, width);
        return refuse(token, length, message, hint);
    }
    token->kind = text[0] == 'p' ? PPL_TOKEN_PROJECT : PPL_TOKEN_INJECT;
    token->index = (uint32_t)index;
    token->width = (uint32_t)width;
    return length;
}

static size_t scan_word(Symbols *symbols, const char *text, PplToken *token) {
    size_t length = run_length(text, continues_name);
    if ((starts_with(text, "pi") || starts_with(text, "in")) && length > 2 &&
        2 + run_length(text + 2, is_digit) == length && text[length] == '/') {
        return scan_component(symbols->arena, text, length, token);
    }
    token->name = symbol_intern(symbols, text, length);
    token->kind = (PplTokenKind)token->name->keyword;
    return length;
}

static size_t scan_stray(Arena *arena, const char *text, PplToken *token) {
    uint32_t code = 0;
    size_t length = unicode_decode(text, &code);
    const Lookalike *lookalike = unicode_lookalike(code);
    if (lookalike != NULL) {
        return refuse(token, length,
                      arena_format(arena, "unexpected %s (U+%04X)", lookalike->name, code),
                      unicode_lookalike_advice(arena, lookalike));
    }
    if (code > ' ' && code <= '~') {
        return refuse(token, 1, arena_format(arena, "unexpected `%c`", *text),
                      code == '-' ? PREFIX("minus a b") : NULL);
    }
    return refuse(token, length + (length == 0),
                  arena_format(arena, "unexpected character U+%04X", code),
                  "a name is made of ASCII letters, digits, `_` and `'`");
}

static size_t scan_symbol(Arena *arena, const char *text, PplToken *token) {
    if (starts_with(text, "(*")) {
        return refuse(token, 2, "this comment is never closed",
                      "comments nest, so each `(*` needs a `*)` of its own");
    }
    for (size_t i = 0; i < sizeof habits / sizeof *habits; i++) {
        if (starts_with(text, habits[i].text)) {
            return refuse(token, strlen(habits[i].text),
                          arena_format(arena, "unexpected `%s`", habits[i].text), habits[i].hint);
        }
    }
    for (size_t i = 0; i < sizeof punctuation / sizeof *punctuation; i++) {
        if (starts_with(text, punctuation[i].text)) {
            token->kind = punctuation[i].kind;
            return strlen(punctuation[i].text);
        }
    }
    return scan_stray(arena, text, token);
}

PplToken ppl_scan(PplLexer *lexer) {
    for (size_t length = 0; (length = layout_length(rest_of(lexer))) > 0;) {
        advance(lexer, length);
    }
    const char *text = rest_of(lexer);
    PplToken token = {.kind = PPL_TOKEN_END, .span = lexer->place};
    /* n-1 is meant as a subtraction, and not as n applied to -1. */
    bool follows_term = token.span.start > 0 && (continues_name(text[-1]) || text[-1] == ')');
    if (is_digit(text[0]) || (text[0] == '-' && is_digit(text[1]) && !follows_term)) {
        advance(lexer, scan_number(text, &token));
    } else if (starts_name(text[0])) {
        advance(lexer, scan_word(lexer->symbols, text, &token));
    } else if (token.span.start < token.span.source->length) {
        advance(lexer, scan_symbol(lexer->symbols->arena, text, &token));
    }
    token.span.end = lexer->place.start;
    return token;
}
