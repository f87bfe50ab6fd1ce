#include "compiler/miranda/parser.h"

Parser parser_start(Diagnostics *diagnostics, Tokens tokens) {
    return (Parser){.arena = diagnostics->arena,
                    .diagnostics = diagnostics,
                    .first = tokens.items,
                    .next = tokens.items,
                    .declaration = tokens.items};
}

TokenKind parser_kind(const Parser *p, const Token *token) {
    if (p->failed || token->kind == TOKEN_END) {
        return TOKEN_END;
    }
    return p->margin != NULL && token->column < p->margin->column ? TOKEN_OFFSIDE : token->kind;
}

bool parser_is_divider(TokenKind kind) {
    return kind == TOKEN_EQUAL || kind == TOKEN_SAME_AS || kind == TOKEN_HAS_TYPE ||
           kind == TOKEN_CONSISTS_OF;
}

TokenKind parser_peek(const Parser *p) {
    return parser_kind(p, p->next);
}

TokenKind parser_peek_second(const Parser *p) {
    return parser_kind(p, p->next + (p->next->kind != TOKEN_END));
}

const Token *parser_take(Parser *p) {
    return parser_peek(p) == TOKEN_END ? p->next : p->next++;
}

bool parser_accept(Parser *p, TokenKind kind) {
    bool found = parser_peek(p) == kind;
    if (found) {
        parser_take(p);
    }
    return found;
}

static Diagnostic *expect(Parser *p, TokenKind kind) {
    if (parser_accept(p, kind) || p->failed) {
        return NULL;
    }
    return parser_expected(p, arena_format(p->arena, "`%s`", token_info[kind].spelling));
}

void parser_expect(Parser *p, TokenKind kind) {
    expect(p, kind);
}

void parser_close_bracket(Parser *p, const Token *open) {
    TokenKind close = open->kind == TOKEN_OPEN        ? TOKEN_CLOSE
                      : open->kind == TOKEN_OPEN_LIST ? TOKEN_CLOSE_LIST
                                                      : TOKEN_CLOSE_BRACE;
    Diagnostic *error = expect(p, close);
    if (p->next->kind != TOKEN_ERROR) {
        diagnostic_place(error, open->span, "the bracket opens here");
    }
}

Name parser_name(Parser *p, TokenKind kind, const char *what) {
    const Token *token = p->next;
    if (!parser_accept(p, kind)) {
        parser_expected(p, what);
        return (Name){NULL, token->span};
    }
    return (Name){token->name, token->span};
}

Span parser_span_from(const Parser *p, const Token *start) {
    return p->next > start ? span_join(start->span, p->next[-1].span) : start->span;
}

const Token *parser_open_margin(Parser *p) {
    const Token *outer = p->margin;
    if (outer == NULL || p->next->column > outer->column) {
        p->margin = p->next;
    }
    return outer;
}

void parser_close_margin(Parser *p, const Token *outer, const char *what) {
    TokenKind kind = parser_peek(p);
    if (kind == TOKEN_OFFSIDE) {
        p->crossed = p->margin;
    } else if (kind == TOKEN_SEMICOLON) {
        parser_take(p);
        p->crossed = NULL;
    } else if (kind != TOKEN_END && kind != TOKEN_CLOSE_BRACE) {
        parser_expected(p, arena_format(p->arena, "the end of %s", what));
    }
    p->margin = outer;
}

void parser_limit(Parser *p, Span span, uint32_t count, uint32_t limit, const char *what) {
    if (count > limit && !p->failed) {
        parser_fail(p, span, arena_format(p->arena, "too many %s: the limit is %u", what, limit));
    }
}

void parser_nest(Parser *p) {
    parser_limit(p, p->next->span, ++p->nesting, LIMIT_NESTING, "levels of nesting");
}

void parser_chain(Parser *p) {
    parser_limit(p, p->next->span, ++p->chain, LIMIT_CHAIN, "operators inside each other");
}
