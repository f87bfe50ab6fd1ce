/* Equations, with their guards and local definitions. */
#include "compiler/miranda/parser.h"

/* Whether the token is placed as the start of another declaration would be. */
static bool leaves_declaration(const Parser *p, const Token *token) {
    TokenKind kind = parser_kind(p, token);
    if (kind == TOKEN_END || kind == TOKEN_OFFSIDE) {
        return true;
    }
    if (token == p->next || !token->starts_line || token[-1].kind == TOKEN_COMMA ||
        kind == TOKEN_COMMA || parser_is_divider(kind)) {
        return false;
    }
    bool is_operand = kind == TOKEN_OPEN || kind == TOKEN_OPEN_LIST || kind == TOKEN_LITERAL ||
                      kind == TOKEN_CONSTRUCTOR;
    return token->column + is_operand <= p->next->column;
}

const Token *parse_find_divider(Parser *p) {
    const Token *token = p->next;
    while (!leaves_declaration(p, token) && !parser_is_divider(token->kind)) {
        token++;
    }
    p->divider = token;
    if (leaves_declaration(p, token)) {
        /* Reading on as far as possible finds the most telling error. */
        Token margin = {.column = p->next->column};
        const Token *outer = p->margin;
        p->margin = &margin;
        parse_term(p);
        p->margin = outer;
        if (p->next < token) {
            parser_expected(p, "`=`");
        }
        parser_fail(p, p->declaration->span, "this definition has no `=`");
    }
    return token;
}

void parse_begin_declaration(Parser *p, const Token *previous) {
    const Token *start = p->declaration = p->next;
    bool indented = previous != NULL && start->column > previous->column;
    bool continues = start->kind == TOKEN_WHERE || token_info[start->kind].power > 0;
    p->suspect = p->crossed != NULL && (indented || continues) ? start : NULL;
}

static void parse_locals(Parser *p, Block *block) {
    const Token *enclosing = p->declaration;
    const Token *previous = NULL;
    TokenKind kind = parser_peek(p);
    if (kind == TOKEN_END || kind == TOKEN_OFFSIDE) {
        parser_expected(p, "a definition");
    }
    parser_nest(p);
    p->crossed = NULL;
    do {
        parse_begin_declaration(p, previous);
        previous = p->next;
        const Token *divider = parse_find_divider(p);
        if (divider->kind == TOKEN_HAS_TYPE || divider->kind == TOKEN_CONSISTS_OF) {
            diagnostic_hint(parser_fail(p, divider->span, "types cannot be declared under `where`"),
                            "a local definition has its type inferred: make this a `||` comment");
        }
        parse_equation(p, divider, &block->definitions, true);
        kind = parser_peek(p);
    } while (kind != TOKEN_END && kind != TOKEN_OFFSIDE && kind != TOKEN_SEMICOLON &&
             kind != TOKEN_CLOSE_BRACE);
    p->nesting--;
    p->declaration = enclosing;
}

/* alternative := term [, (otherwise | [if] term)] */
static Guarded parse_alternative(Parser *p) {
    Guarded alternative = {parse_term(p), NULL};
    if (parser_accept(p, TOKEN_COMMA) && !parser_accept(p, TOKEN_OTHERWISE)) {
        parser_accept(p, TOKEN_IF);
        alternative.guard = parse_term(p);
    } else if (parser_peek(p) == TOKEN_IF && p->next[-1].kind != TOKEN_OTHERWISE) {
        parser_fail(p, p->next->span, "a guard needs a comma before its `if`");
    }
    return alternative;
}

/* The `=` of a further alternative is offside, or follows a semicolon. */
static bool accept_alternative(Parser *p, const Token *outer) {
    bool separated = parser_peek(p) == TOKEN_SEMICOLON;
    const Token *token = p->next + separated;
    if ((!separated && parser_peek(p) != TOKEN_OFFSIDE) || token->kind != TOKEN_EQUAL ||
        (outer != NULL && token->column < outer->column)) {
        return false;
    }
    p->next = token + 1;
    p->margin = outer;
    parser_open_margin(p);
    return true;
}

/* right side := alternative {= alternative} [where definitions] */
static void parse_right_side(Parser *p, Equation *equation) {
    const Token *outer = parser_open_margin(p);
    for (bool more = true; more;) {
        Guarded alternative = parse_alternative(p);
        VECTOR_PUSH(p->arena, &equation->alternatives, alternative);
        parser_limit(p, equation->span, equation->alternatives.count, LIMIT_CHAIN, "guards");
        more = accept_alternative(p, outer);
        if (more && alternative.guard == NULL) {
            Diagnostic *error =
                parser_fail(p, p->next[-1].span, "this alternative is never reached");
            diagnostic_place(error, alternative.value->span,
                             "this one always applies, so it must be the last");
        }
    }
    if (parser_accept(p, TOKEN_WHERE)) {
        parse_locals(p, &equation->locals);
        if (accept_alternative(p, outer)) {
            diagnostic_hint(parser_fail(p, p->next[-1].span, "an alternative follows `where`"),
                            "one `where`, after the last alternative, serves them all");
        }
    }
    parser_close_margin(p, outer, "the definition");
}

void parse_equation(Parser *p, const Token *divider, Definitions *block, bool may_continue) {
    p->divider = divider;
    const Term *left = parse_term(p);
    if (parser_peek(p) != TOKEN_EQUAL) {
        parser_expected(p, "`=`");
    }
    Definition *definition = parse_as_left_side(p, left);
    parser_take(p);
    p->divider = NULL;
    Equation *equation = definition->equations.items[0];
    parse_right_side(p, equation);

    Definition *last = may_continue && block->count > 0 ? block->items[block->count - 1] : NULL;
    if (last != NULL && last->pattern == NULL && last->name.symbol == definition->name.symbol) {
        VECTOR_PUSH(p->arena, &last->equations, equation);
    } else {
        VECTOR_PUSH(p->arena, block, definition);
    }
}

Definition *parse_command(Diagnostics *diagnostics, Tokens tokens) {
    Parser p = parser_start(diagnostics, tokens);
    Definition *definition = ARENA_NEW(p.arena, Definition);
    Equation *equation = ARENA_NEW(p.arena, Equation);
    equation->span = definition->name.span = p.next->span;
    VECTOR_PUSH(p.arena, &definition->equations, equation);
    parse_right_side(&p, equation);
    if (parser_peek(&p) != TOKEN_END) {
        parser_expected(&p, "the end of the expression");
    }
    return definition;
}
