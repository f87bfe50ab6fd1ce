/* Tokens, and what is fixed about each kind. */
#ifndef COMPILER_MIRANDA_TOKEN_H
#define COMPILER_MIRANDA_TOKEN_H

#include "compiler/support/source.h"
#include "compiler/support/symbol.h"
#include "compiler/support/vector.h"

typedef enum TokenKind {
#define TOKEN(id, spelling) TOKEN_##id,
#define OPERATOR(id, spelling, power, grouping, type) TOKEN_##id,
#include "compiler/miranda/tokens.def"
#undef TOKEN
#undef OPERATOR
    TOKEN_COUNT,
} TokenKind;

typedef enum Grouping {
    GROUPING_NONE,
    GROUPING_PREFIX,
    GROUPING_LEFT,
    GROUPING_RIGHT,
    GROUPING_RELATION, /* a < b < c */
} Grouping;

typedef struct TokenInfo {
    const char *spelling;
    int power;
    Grouping grouping;
    const char *type;
} TokenInfo;

extern const TokenInfo token_info[TOKEN_COUNT];

typedef enum LiteralKind {
    LITERAL_INTEGER,
    LITERAL_FLOAT,
    LITERAL_CHARACTER,
    LITERAL_STRING,
} LiteralKind;

typedef struct Literal {
    LiteralKind kind;
    union {
        const char *digits; /* decimal, without leading zeros, after an optional '-' */
        double real;
        uint32_t code;
        VECTOR(uint32_t) codes;
    };
} Literal;

/* What is wrong with a TOKEN_ERROR. The parser reports it, if it gets that far. */
typedef struct Flaw {
    const char *message;
    const char *hint; /* may be NULL */
} Flaw;

typedef struct Token {
    TokenKind kind;
    uint32_t column; /* for the offside rule: with tabs expanded, and 0 at the end of the text */
    bool starts_line;
    Span span;
    union {
        Symbol *name; /* also of an infix, without the $, and of a library, without the <> */
        const Literal *literal;
        const Flaw *flaw;
    };
} Token;

typedef VECTOR(Token) Tokens;

#endif
