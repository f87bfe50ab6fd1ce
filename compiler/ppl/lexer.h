/* Text to tokens, one at a time. */
#ifndef COMPILER_PPL_LEXER_H
#define COMPILER_PPL_LEXER_H

#include "compiler/support/source.h"
#include "compiler/support/symbol.h"

typedef enum PplTokenKind {
    PPL_TOKEN_NAME,
    PPL_TOKEN_INTEGER,
    PPL_TOKEN_PROJECT, /* pi1/2 */
    PPL_TOKEN_INJECT,  /* in1/2 */
    PPL_TOKEN_TRUE,
    PPL_TOKEN_FALSE,
    PPL_TOKEN_LET,
    PPL_TOKEN_REC,
    PPL_TOKEN_IN,
    PPL_TOKEN_CASE,
    PPL_TOKEN_OF,
    PPL_TOKEN_LAMBDA,
    PPL_TOKEN_DOT,
    PPL_TOKEN_EQUALS,
    PPL_TOKEN_ARROW,
    PPL_TOKEN_BAR,
    PPL_TOKEN_COMMA,
    PPL_TOKEN_OPEN,
    PPL_TOKEN_CLOSE,
    PPL_TOKEN_END,
    PPL_TOKEN_ERROR,
} PplTokenKind;

typedef struct PplToken {
    PplTokenKind kind;
    Span span;
    const Symbol *name; /* of a name or a keyword */
    uint32_t index;     /* these two: of a projection or an injection */
    uint32_t width;
    const char *message; /* these two: of an error. The hint may be NULL. */
    const char *hint;
} PplToken;

typedef struct PplLexer {
    Symbols *symbols;
    Span place; /* empty, and just after the last token */
} PplLexer;

PplLexer ppl_lexer(Symbols *symbols, const Source *source);
PplToken ppl_scan(PplLexer *lexer);

#endif
