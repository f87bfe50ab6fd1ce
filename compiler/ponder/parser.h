/* What the files of the parser share.
 *
 * Declarations change the grammar, so tokens are read on demand and looked up as they come. After
 * a syntax error the parser sees only the end of the text, and so returns to the top level, which
 * goes on at the next declaration that starts a line.
 */
#ifndef COMPILER_PONDER_PARSER_H
#define COMPILER_PONDER_PARSER_H

#include "compiler/ponder/compilation.h"

typedef struct Parser {
    Compilation *c;
    Arena *arena;
    Lexer lexer; /* after the token */
    Token token;
    Token previous;
    bool has_failed;
    Token failed_at;
    uint32_t nesting;
    uint32_t block_age;          /* the typer's, where the innermost declarations started */
    const Overload *brackets;    /* the meanings of the innermost bracket that is open, if any */
    const Declaration *defining; /* the innermost that is not recursive */
    const char *defining_type;
} Parser;

/* How far an expression extends. */
typedef struct Reach {
    int level;          /* the loosest operator that it takes in */
    int inner_level;    /* the same for the body of a function or a cast that it starts with */
    bool stops_at_cast; /* a comma before a type ends it */
} Reach;

/* Types and expressions both have operators. */
typedef struct Grammar {
    /* What the token means as an infix operator here, or NULL. */
    const Meaning *(*infix)(Parser *p, Reach reach);
    void *(*operand)(Parser *p);
    void *(*join)(Parser *p, const Token *token, const Meaning *meaning, void *left, void *right);
} Grammar;

/* parser.c */
const Meaning *pon_meaning(const Parser *p);
/* Returns the token that it leaves. */
Token pon_advance(Parser *p);
/* The same before a symbol that is being declared, which is therefore never split. */
void pon_advance_to_new_symbol(Parser *p);
bool pon_is(const Parser *p, const char *text);
bool pon_accept(Parser *p, const char *text);
/* `wanted` completes "expected ...". */
bool pon_expect(Parser *p, const char *text, const char *wanted);
Span pon_span_from(const Parser *p, Span start);
/* False, after an error, if the nesting is too deep. Otherwise the caller decrements it. */
bool pon_nest(Parser *p);
/* Operands with operators between them, after the first operand. */
void *pon_parse_operators(Parser *p, const Grammar *grammar, Reach reach, void *first);

/* syntax_error.c. Each returns NULL if the parser has failed already. */
Diagnostic *pon_fail(Parser *p, Span span, const char *format, ...) DIAGNOSTICS_FORMAT(3);
Diagnostic *pon_fail_expecting(Parser *p, const char *wanted);
/* Reports the token as not declared, and lets the parser go on. */
void pon_report_undeclared(Parser *p, const Token *token, Use use);

/* parse_type.c */
Type *pon_parse_type(Parser *p);
/* The rest of a type that starts with `first`, in parentheses. */
Type *pon_parse_type_after(Parser *p, Type *first);
/* `!A, B.`: declares the variables. */
Types pon_parse_quantifier(Parser *p);
/* A word for a new type, or NULL after an error. */
const Symbol *pon_parse_type_name(Parser *p);
Type *pon_declare_variable(Parser *p, const Symbol *name);
/* The operator that the token stands for in a type. */
const Symbol *pon_type_operator(Parser *p, const Token *token);

/* parse_term.c */
Term *pon_parse_expression(Parser *p, Reach reach);
Term *pon_term(Parser *p, TermKind kind, Span span);
/* A word for a new value, which is not in scope yet. */
Binder *pon_parse_binder(Parser *p);
void pon_declare_values(Parser *p, Binders binders);

/* parse_declaration.c */
/* Parses it up to its semicolon, and declares what it declares. */
void pon_parse_declaration(Parser *p, Declarations *declarations);

#endif
