/* What the files of the parser share: a cursor over the tokens, and the offside rule.
 *
 * A token left of the margin is seen as TOKEN_OFFSIDE. After an error every token is seen as
 * TOKEN_END, so the rules return, with whatever they have, to the loop over declarations.
 */
#ifndef COMPILER_MIRANDA_PARSER_H
#define COMPILER_MIRANDA_PARSER_H

#include "compiler/miranda/limits.h"
#include "compiler/miranda/parse.h"

typedef struct Parser {
    Arena *arena;
    Diagnostics *diagnostics;
    const Token *first;
    const Token *next;
    const Token *margin;      /* the token that set it; NULL if there is none */
    const Token *declaration; /* where the current one, perhaps local, starts */
    const Token *divider;     /* the `=` that ends the left hand side being read */
    const Token *suspect;     /* starts a declaration, yet is indented like part of the last one */
    const Token *crossed;     /* the margin that the suspect is left of */
    uint32_t nesting;
    uint32_t chain;
    uint32_t copied_tokens;
    bool failed;
} Parser;

/* parser.c */
Parser parser_start(Diagnostics *diagnostics, Tokens tokens);
/* What ends the left hand side of a declaration: `=`, `==`, `::` or `::=`. */
bool parser_is_divider(TokenKind kind);
/* How the token is seen from here. */
TokenKind parser_kind(const Parser *p, const Token *token);
TokenKind parser_peek(const Parser *p);
/* The token after the next. */
TokenKind parser_peek_second(const Parser *p);
const Token *parser_take(Parser *p);
bool parser_accept(Parser *p, TokenKind kind);
void parser_expect(Parser *p, TokenKind kind);
/* Expects the bracket that matches `open`. */
void parser_close_bracket(Parser *p, const Token *open);
Name parser_name(Parser *p, TokenKind kind, const char *what);
/* From this token to the last one taken. */
Span parser_span_from(const Parser *p, const Token *start);

/* Sets the margin at the next token, and returns the one to restore. */
const Token *parser_open_margin(Parser *p);
/* Expects the end of what the margin is for, which `what` names. */
void parser_close_margin(Parser *p, const Token *outer, const char *what);

/* Each is paired with a decrement of its counter. */
void parser_nest(Parser *p);
void parser_chain(Parser *p);
void parser_limit(Parser *p, Span span, uint32_t count, uint32_t limit, const char *what);

/* syntax_error.c. Both return NULL if this declaration already has an error. */
Diagnostic *parser_fail(Parser *p, Span span, const char *message);
/* The next token is not `what`. */
Diagnostic *parser_expected(Parser *p, const char *what);

/* parse_term.c */
Term *parse_term(Parser *p);

/* parse_pattern.c. Patterns are read as terms, because only what follows tells them apart. */
Pattern *parse_as_pattern(Parser *p, const Term *term);
/* A definition with one equation, of which only the left hand side is filled in. */
Definition *parse_as_left_side(Parser *p, const Term *term);

/* parse_type.c */
TypeTerm *parse_type(Parser *p);
TypeDefinition *parse_type_form(Parser *p);
/* A type form, then `==` or `::=` and the rest. */
TypeDefinition *parse_type_definition(Parser *p);
/* Names or type forms, then `::` and the rest. */
void parse_specification(Parser *p, Signatures *signatures, TypeDefinitions *placeholders);

/* parse_definition.c */
/* The first divider from here on. Fails if this declaration has none. */
const Token *parse_find_divider(Parser *p);
/* Adds to the block's last definition if `may_continue` and the name is the same. */
void parse_equation(Parser *p, const Token *divider, Definitions *block, bool may_continue);
/* Notes whether the declaration that starts here looks like a part of the one before. */
void parse_begin_declaration(Parser *p, const Token *previous);

#endif
