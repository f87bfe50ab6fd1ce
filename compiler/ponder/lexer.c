#include "compiler/ponder/lexer.h"

#include "compiler/support/unicode.h"

#include <string.h>

enum {
    CROSS = 0x00D7,
    EN_DASH = 0x2013,
    EM_DASH = 0x2014,
    LEFT_APOSTROPHE = 0x2018,
    RIGHT_APOSTROPHE = 0x2019,
    LEFT_QUOTE = 0x201C,
    RIGHT_QUOTE = 0x201D,
    SUBSCRIPT_ZERO = 0x2080,
};

void pon_reserve_words(Symbols *symbols) {
    static const char *const words[TOKEN_COUNT] = {
        [TOKEN_OPEN] = "(",
        [TOKEN_CLOSE] = ")",
        [TOKEN_SEMICOLON] = ";",
        [TOKEN_COLON] = ":",
        [TOKEN_DEFINE] = "==",
        [TOKEN_ARROW] = "->",
        [TOKEN_FORALL] = "!",
        [TOKEN_HOLE] = "HOLE",
        [TOKEN_LET] = "Let",
        [TOKEN_LETREC] = "Letrec",
        [TOKEN_TYPE] = "Type",
        [TOKEN_RECTYPE] = "Rectype",
        [TOKEN_CAPSULE] = "Capsule",
        [TOKEN_SEAL] = "Seal",
        [TOKEN_INFIX] = "Infix",
        [TOKEN_PREFIX] = "Prefix",
        [TOKEN_BRACKET] = "Bracket",
        [TOKEN_TYPEINFIX] = "Typeinfix",
        [TOKEN_PRIORITY] = "Priority",
    };
    for (int kind = TOKEN_OPEN; kind < TOKEN_COUNT; kind++) {
        symbol_named(symbols, words[kind])->keyword = kind;
    }
}

/* NULL if the character is not one of the thesis's symbols. */
static const char *ascii_spelling(uint32_t code) {
    static const struct {
        uint32_t code;
        const char *ascii;
    } spellings[] = {
        {0x225C, "=="}, {0x2259, "=="},  {0x225D, "=="},  {0x2192, "->"},   {0x2200, "!"},
        {CROSS, "*"},   {0x00F7, "/"},   {0x2212, "-"},   {0x2264, "<="},   {0x2265, ">="},
        {0x2260, "~="}, {0x2227, "/\\"}, {0x2228, "\\/"}, {0x228E, "\\+/"}, {0x2218, "."},
        {0x21D2, "=>"}, {0x2588, "|"},   {0x25A0, "|"},   {0x25AE, "|"},    {0x25C1, "<|"},
        {0x22B2, "<|"}, {0x25B7, "|>"},  {0x22B3, "|>"},  {0x2237, "::"},
    };
    for (size_t i = 0; code >= 0x80 && i < sizeof spellings / sizeof *spellings; i++) {
        if (spellings[i].code == code) {
            return spellings[i].ascii;
        }
    }
    return NULL;
}

static bool is_one_of(uint32_t code, const char *characters) {
    return code != 0 && code < 0x80 && strchr(characters, (int)code) != NULL;
}

static bool is_digit(uint32_t code) {
    return code >= '0' && code <= '9';
}

static bool is_subscript(uint32_t code) {
    return code >= SUBSCRIPT_ZERO && code <= SUBSCRIPT_ZERO + 9;
}

static bool is_layout(uint32_t code) {
    const Lookalike *lookalike = code >= 0x80 ? unicode_lookalike(code) : NULL;
    return is_one_of(code, " \t\n\r\f\v") || (lookalike != NULL && lookalike->plain[0] <= ' ');
}

static bool is_letter(uint32_t code) {
    if (code < 0x80) {
        return code == '_' || ((code | ' ') >= 'a' && (code | ' ') <= 'z');
    }
    return code >= 0xC0 && code != CROSS && code != 0xF7 && (code < 0x2000 || code > 0x303F) &&
           !is_layout(code);
}

static bool continues_word(uint32_t code) {
    return is_letter(code) || is_digit(code) || is_subscript(code);
}

/* The characters that run together into an operator. */
static bool is_special(uint32_t code) {
    if (code < 0x80) {
        return is_one_of(code, "!#$%&*+-./:<=>?@\\^`|~");
    }
    bool is_sign = (code >= 0xA1 && code <= 0xBF) || (code >= 0x2020 && code <= 0x2027) ||
                   (code >= 0x2100 && code <= 0x303F);
    return is_sign && !is_layout(code) && ascii_spelling(code) == NULL;
}

static bool is_apostrophe(uint32_t code) {
    return code == '\'' || code == LEFT_APOSTROPHE || code == RIGHT_APOSTROPHE;
}

static const char *here(const Lexer *lexer) {
    return lexer->source->text + lexer->offset;
}

/* 0 at the end. */
static uint32_t peek(const Lexer *lexer) {
    uint32_t code = (unsigned char)*here(lexer);
    return code < 0x80 || unicode_decode(here(lexer), &code) > 0 ? code : UNICODE_REPLACEMENT;
}

static uint32_t take(Lexer *lexer) {
    uint32_t code = peek(lexer);
    if (code != 0) {
        do {
            lexer->offset++;
        } while (unicode_is_continuation(*here(lexer)));
        lexer->line += code == '\n';
        lexer->column = code == '\n' ? 1 : lexer->column + 1;
    }
    return code;
}

static uint32_t peek_second(Lexer lexer) {
    take(&lexer);
    return peek(&lexer);
}

static bool at_comment(const Lexer *lexer) {
    uint32_t code = peek(lexer);
    return code == EN_DASH || code == EM_DASH || (code == '-' && here(lexer)[1] == '-') ||
           (lexer->offset == 0 && code == '#' && here(lexer)[1] == '!');
}

static void skip_line(Lexer *lexer) {
    while (peek(lexer) != 0 && peek(lexer) != '\n') {
        take(lexer);
    }
}

static void skip_layout(Lexer *lexer) {
    while (is_layout(peek(lexer))) {
        take(lexer);
    }
}

static Span span_here(const Lexer *lexer) {
    return (Span){lexer->source, lexer->offset, lexer->offset, lexer->line, lexer->column};
}

/* Only the first flaw of a token counts. */
static void flaw(Token *token, Span span, const char *message, const char *hint) {
    if (token->kind != TOKEN_FLAW) {
        *token = (Token){TOKEN_FLAW, span, .flaw = message, .hint = hint};
    }
}

static void set_text(Lexer *lexer, Token *token, TokenKind kind, const char *text, size_t length) {
    token->symbol = symbol_intern(lexer->symbols, text, length);
    token->kind = token->symbol->keyword != 0 ? (TokenKind)token->symbol->keyword : kind;
}

static void set_scanned_text(Lexer *lexer, Token *token, TokenKind kind) {
    uint32_t start = token->span.start;
    set_text(lexer, token, kind, lexer->source->text + start, lexer->offset - start);
}

static void scan_word(Lexer *lexer, Token *token) {
    bool has_subscript = false;
    while (continues_word(peek(lexer)) ||
           (peek(lexer) == '-' && continues_word(peek_second(*lexer)))) {
        has_subscript |= is_subscript(take(lexer));
    }
    set_scanned_text(lexer, token, TOKEN_WORD);
    if (has_subscript) {
        char *plain = arena_allocate(lexer->symbols->arena, token->symbol->length + 1);
        size_t length = 0;
        uint32_t code = 0;
        for (const char *text = token->symbol->text; *text != '\0';) {
            size_t bytes = unicode_decode(text, &code);
            text += bytes > 0 ? bytes : 1;
            length += unicode_encode(is_subscript(code) ? code - SUBSCRIPT_ZERO + '0' : code,
                                     plain + length);
        }
        set_text(lexer, token, TOKEN_WORD, plain, length);
    }
}

static void scan_integer(Lexer *lexer, Token *token) {
    while (is_digit(peek(lexer))) {
        take(lexer);
    }
    set_scanned_text(lexer, token, TOKEN_INTEGER);
    if (peek(lexer) == '.' && is_digit(peek_second(*lexer))) {
        flaw(token, token->span, "Ponder's numbers are integers", NULL);
    } else if (is_letter(peek(lexer))) {
        flaw(token, token->span, "a letter follows the digits of this number",
             "numbers are decimal, and a name starts with a letter");
    }
}

/* What an apostrophe and this character stand for, or 0. */
static uint32_t escape(uint32_t code) {
    static const char letters[] = "nlrte";
    if (is_one_of(code, letters)) {
        return (uint32_t) "\n\n\r\t\033"[strchr(letters, (int)code) - letters];
    }
    return code == '\'' || code == '"' || code == RIGHT_QUOTE ? code : 0;
}

static void scan_character(Lexer *lexer, Token *token) {
    take(lexer);
    if (peek(lexer) == 0 || peek(lexer) == '\n') {
        flaw(token, token->span, "no character follows this apostrophe", "a newline is `''n`");
        return;
    }
    uint32_t code = take(lexer);
    if (code == '\'' && escape(peek(lexer)) != 0) {
        code = escape(take(lexer));
    }
    token->kind = TOKEN_CHARACTER;
    VECTOR_PUSH(lexer->symbols->arena, &token->codes, code);
    if (continues_word(code) && continues_word(peek(lexer))) {
        flaw(token, token->span, "an apostrophe is followed by one character",
             "a string stands in double quotes");
    } else if (code == '\\' && is_letter(peek(lexer))) {
        flaw(token, token->span, "a backslash is no escape", "a newline is `''n`");
    } else if (is_apostrophe(peek(lexer))) {
        take(lexer);
    }
}

static void scan_string(Lexer *lexer, Token *token) {
    uint32_t closer = take(lexer) == '"' ? '"' : RIGHT_QUOTE;
    token->kind = TOKEN_STRING;
    while (peek(lexer) != closer) {
        Span place = span_here(lexer);
        uint32_t code = take(lexer);
        if (code == 0 || code == '\n') {
            flaw(token, token->span, "this string is not closed",
                 "an apostrophe at the end of a line continues a string, and `'n` is a newline");
            return;
        }
        if (code == '\'' && is_layout(peek(lexer))) {
            skip_layout(lexer);
        } else if (code == '\'' && escape(peek(lexer)) == 0) {
            flaw(token, place, "in a string, an apostrophe starts an escape",
                 "write `''` for an apostrophe, `'\"` for a quote and `'n` for a newline");
        } else {
            VECTOR_PUSH(lexer->symbols->arena, &token->codes,
                        code == '\'' ? escape(take(lexer)) : code);
        }
    }
    take(lexer);
}

static void scan_symbol(Lexer *lexer, Token *token) {
    uint32_t code = take(lexer);
    const char *ascii = ascii_spelling(code);
    if (ascii != NULL) {
        token->is_cross = code == CROSS;
        set_text(lexer, token, TOKEN_SYMBOL, ascii, strlen(ascii));
    } else if (is_special(code) || is_one_of(code, "()[]{},;")) {
        while (is_special(code) && is_special(peek(lexer)) && !at_comment(lexer)) {
            take(lexer);
        }
        set_scanned_text(lexer, token, TOKEN_SYMBOL);
    } else {
        Arena *arena = lexer->symbols->arena;
        const Lookalike *lookalike = unicode_lookalike(code);
        flaw(token, token->span, arena_format(arena, "unexpected character U+%04X", code),
             lookalike != NULL ? unicode_lookalike_advice(arena, lookalike) : NULL);
    }
}

Lexer pon_lexer(Symbols *symbols, const Source *source) {
    return (Lexer){symbols, source, .line = 1, .column = 1};
}

Token pon_scan(Lexer *lexer) {
    for (skip_layout(lexer); at_comment(lexer); skip_layout(lexer)) {
        skip_line(lexer);
    }
    Token token = {TOKEN_END, .span = span_here(lexer)};
    uint32_t code = peek(lexer);
    if (is_letter(code)) {
        scan_word(lexer, &token);
    } else if (is_digit(code)) {
        scan_integer(lexer, &token);
    } else if (is_apostrophe(code)) {
        scan_character(lexer, &token);
    } else if (code == '"' || code == LEFT_QUOTE) {
        scan_string(lexer, &token);
    } else if (code != 0) {
        scan_symbol(lexer, &token);
    }
    token.span.end = lexer->offset;
    return token;
}

void pon_cut_symbol(Lexer *lexer, Token *token, uint32_t length) {
    lexer->offset = token->span.end = token->span.start + length;
    lexer->column = token->span.column + length;
    set_scanned_text(lexer, token, TOKEN_SYMBOL);
}

Token pon_scan_parent(Lexer *lexer) {
    static const char word[] = "PARENT";
    for (skip_layout(lexer); at_comment(lexer); skip_layout(lexer)) {
        do {
            take(lexer);
        } while (is_one_of(peek(lexer), "- \t"));
        Lexer rest = *lexer;
        skip_line(lexer);
        if (strncmp(here(&rest), word, strlen(word)) == 0) {
            Token keyword = pon_scan(&rest);
            Token name = pon_scan(&rest);
            if (keyword.symbol->length == strlen(word)) {
                if (name.kind != TOKEN_STRING || name.span.line != keyword.span.line) {
                    flaw(&name, keyword.span, "PARENT needs a name in double quotes", NULL);
                }
                return name;
            }
        }
    }
    return (Token){.kind = TOKEN_END};
}
