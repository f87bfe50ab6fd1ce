/* Tokens, read one at a time. The thesis's symbols arrive in their ASCII spellings. */
#ifndef COMPILER_PONDER_LEXER_H
#define COMPILER_PONDER_LEXER_H

#include "compiler/support/source.h"
#include "compiler/support/symbol.h"
#include "compiler/support/vector.h"

typedef enum TokenKind {
    TOKEN_WORD = 0,
    TOKEN_SYMBOL,
    TOKEN_INTEGER,
    TOKEN_CHARACTER,
    TOKEN_STRING,
    TOKEN_FLAW,
    TOKEN_END,

    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_SEMICOLON,
    TOKEN_COLON,
    TOKEN_DEFINE,
    TOKEN_ARROW,
    TOKEN_FORALL,
    TOKEN_HOLE,

    /* Those that start a declaration. */
    TOKEN_LET,
    TOKEN_LETREC,
    TOKEN_TYPE,
    TOKEN_RECTYPE,
    TOKEN_CAPSULE,
    TOKEN_SEAL,
    TOKEN_INFIX,
    TOKEN_PREFIX,
    TOKEN_BRACKET,
    TOKEN_TYPEINFIX,
    TOKEN_PRIORITY,
    TOKEN_COUNT,
} TokenKind;

typedef VECTOR(uint32_t) Codes;

typedef struct Token {
    TokenKind kind;
    Span span;
    Symbol *symbol; /* the text of any but a character, a string, a flaw and the end */
    bool is_cross;  /* the multiplication sign, which is `*` in an expression and `><` in a type */
    Codes codes;
    const char *flaw;
    const char *hint;
} Token;

/* A place in a source. It may be copied, to look ahead. */
typedef struct Lexer {
    Symbols *symbols;
    const Source *source;
    uint32_t offset;
    uint32_t line;
    uint32_t column;
} Lexer;

void pon_reserve_words(Symbols *symbols);
Lexer pon_lexer(Symbols *symbols, const Source *source);
Token pon_scan(Lexer *lexer);
/* Shortens the ASCII symbol that was scanned last to so many characters, and goes on after them. */
void pon_cut_symbol(Lexer *lexer, Token *token, uint32_t length);
/* At the start of a source: the string of the next comment `-- PARENT "name"`, a flaw, or the end
 * if there is no such comment before the first token. */
Token pon_scan_parent(Lexer *lexer);

#endif
