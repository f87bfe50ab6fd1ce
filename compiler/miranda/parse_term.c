/* Expressions. */
#include "compiler/miranda/parser.h"

#include <string.h>

static Term *parse_operators(Parser *p, int least_power);

static Term *new_term(Parser *p, TermKind kind, Span span) {
    Term *term = ARENA_NEW(p->arena, Term);
    term->kind = kind;
    term->span = span;
    return term;
}

static void stand_above(Parser *p, Term *term, uint32_t height) {
    term->height = height >= term->height ? height + 1 : term->height;
    parser_limit(p, term->span, term->height, LIMIT_CHAIN, "operators inside each other");
}

static void add_part(Parser *p, Term *term, Term *part) {
    VECTOR_PUSH(p->arena, &term->parts, part);
    term->span = span_join(term->span, part->span);
    stand_above(p, term, part->height);
}

static Term *named(Parser *p, const Token *token) {
    Term *term = new_term(p, TERM_NAME, token->span);
    term->name = token->name;
    return term;
}

static Term *operation(Parser *p, const Token *token, TokenKind kind) {
    if (kind == TOKEN_INFIX_NAME || kind == TOKEN_INFIX_CONSTRUCTOR) {
        return named(p, token);
    }
    Term *term = new_term(p, TERM_OPERATOR, token->span);
    term->operation = kind == TOKEN_SAME_AS ? TOKEN_EQUAL : kind;
    return term;
}

static Term *take_operator(Parser *p) {
    const Token *token = parser_take(p);
    return operation(p, token, token->kind);
}

static Term *applied(Parser *p, Span start, Term *function, Term *operand) {
    Term *term = new_term(p, TERM_APPLY, start);
    term->infix = true;
    add_part(p, term, function);
    add_part(p, term, operand);
    return term;
}

/* NULL unless the next token is an infix operator. */
static const TokenInfo *next_infix(const Parser *p) {
    TokenKind kind = parser_peek(p);
    const TokenInfo *info = &token_info[kind == TOKEN_SAME_AS ? TOKEN_EQUAL : kind];
    return info->power > 0 && info->grouping != GROUPING_PREFIX && p->next != p->divider ? info
                                                                                         : NULL;
}

static bool starts_simple(TokenKind kind) {
    return kind == TOKEN_NAME || kind == TOKEN_CONSTRUCTOR || kind == TOKEN_LITERAL ||
           kind == TOKEN_OPEN || kind == TOKEN_OPEN_LIST || kind == TOKEN_SHOW ||
           kind == TOKEN_READVALS || kind == TOKEN_READ_INPUT || kind == TOKEN_ARGUMENTS ||
           kind == TOKEN_INPUT || kind == TOKEN_INPUT_BYTES;
}

static bool ends_term(TokenKind kind) {
    return kind == TOKEN_CLOSE || kind == TOKEN_CLOSE_LIST || kind == TOKEN_CLOSE_BRACE ||
           kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_WHERE ||
           kind == TOKEN_OFFSIDE || kind == TOKEN_END;
}

/* generator := pattern {, pattern} <- term | pattern <- term , term .. */
static void parse_generator(Parser *p, Term *comprehension, Term *first) {
    Patterns patterns = {0};
    VECTOR_PUSH(p->arena, &patterns, parse_as_pattern(p, first));
    while (parser_accept(p, TOKEN_COMMA)) {
        VECTOR_PUSH(p->arena, &patterns, parse_as_pattern(p, parse_term(p)));
    }
    parser_expect(p, TOKEN_FROM);
    const Token *source = p->next;
    for (uint32_t i = 0; i < patterns.count && !p->failed; i++) {
        /* Each pattern has its own copy of the source, in the scope of the patterns before it. */
        p->copied_tokens += (uint32_t)(p->next - source);
        parser_limit(p, first->span, p->copied_tokens, LIMIT_COPIED_TOKENS,
                     "tokens in the lists that several patterns share");
        p->next = source;
        Qualifier generator = {patterns.items[i], parse_term(p), NULL};
        if (patterns.count == 1 && parser_accept(p, TOKEN_COMMA)) {
            generator.step = parse_term(p);
            stand_above(p, comprehension, generator.step->height);
            bool unfinished = parser_peek(p) != TOKEN_DOTS;
            diagnostic_hint(unfinished ? parser_expected(p, "`..`") : NULL,
                            "qualifiers are separated by `;`, not by commas");
            parser_take(p);
        }
        VECTOR_PUSH(p->arena, &comprehension->qualifiers, generator);
    }
}

/* qualifiers := (term | generator) {; qualifiers} */
static void parse_qualifiers(Parser *p, Term *term) {
    term->kind = TERM_COMPREHENSION;
    term->diagonal = parser_take(p)->kind == TOKEN_DIAGONAL;
    do {
        Term *first = parse_term(p);
        if (parser_peek(p) == TOKEN_FROM || parser_peek(p) == TOKEN_COMMA) {
            parse_generator(p, term, first);
        } else {
            VECTOR_PUSH(p->arena, &term->qualifiers, ((Qualifier){NULL, first, NULL}));
        }
    } while (parser_accept(p, TOKEN_SEMICOLON));
    parser_limit(p, term->span, p->nesting + term->qualifiers.count, LIMIT_NESTING, "qualifiers");
    VECTOR_EACH (qualifier, term->qualifiers) {
        stand_above(p, term, qualifier->term->height);
    }
    stand_above(p, term, term->height + term->qualifiers.count);
}

/* After `[`: terms, a range or a comprehension. */
static Term *parse_list(Parser *p, const Token *open) {
    Term *term = new_term(p, TERM_LIST, open->span);
    if (parser_peek(p) == TOKEN_CLOSE_LIST) {
        return term;
    }
    do {
        add_part(p, term, parse_term(p));
    } while (parser_accept(p, TOKEN_COMMA));
    TokenKind kind = parser_peek(p);
    if (term->parts.count == 1 && (kind == TOKEN_BAR || kind == TOKEN_DIAGONAL)) {
        parse_qualifiers(p, term);
    } else if (term->parts.count <= 2 && parser_accept(p, TOKEN_DOTS)) {
        term->kind = TERM_RANGE;
        term->stepped = term->parts.count == 2;
        term->bounded = parser_peek(p) != TOKEN_CLOSE_LIST;
        if (term->bounded) {
            add_part(p, term, parse_term(p));
        }
    }
    return term;
}

static Term *parse_left_section(Parser *p, Term *operand) {
    const Term *inner = operand->infix && !operand->bracketed ? operand->parts.items[0] : NULL;
    if (inner != NULL && inner->kind == TERM_OPERATOR &&
        token_info[inner->operation].power < next_infix(p)->power) {
        diagnostic_hint(parser_fail(p, p->next->span, "this operator lacks its right operand"),
                        "for a section, put brackets around the whole left operand");
    }
    return applied(p, operand->span, take_operator(p), operand);
}

/* After `(`: a term, a section or a tuple. */
static Term *parse_bracketed(Parser *p, const Token *open) {
    Term *term = new_term(p, TERM_TUPLE, open->span);
    if (parser_peek(p) == TOKEN_CLOSE) {
        return term;
    }
    if (next_infix(p) && parser_peek(p) != TOKEN_MINUS && !ends_term(parser_peek_second(p))) {
        term->kind = TERM_SECTION;
        add_part(p, term, take_operator(p));
        add_part(p, term, parse_operators(p, 1));
        return term;
    }
    Term *first = parse_term(p);
    if (next_infix(p) != NULL) {
        return parse_left_section(p, first);
    }
    if (parser_peek(p) != TOKEN_COMMA) {
        return first;
    }
    add_part(p, term, first);
    while (parser_accept(p, TOKEN_COMMA)) {
        add_part(p, term, parse_term(p));
    }
    parser_limit(p, open->span, term->parts.count, LIMIT_FIELDS, "fields in a tuple");
    return term;
}

static Term *parse_simple(Parser *p) {
    if (!starts_simple(parser_peek(p))) {
        parser_expected(p, p->divider != NULL ? "a name or a pattern" : "an expression");
        return new_term(p, TERM_TUPLE, p->next->span);
    }
    const Token *token = parser_take(p);
    Term *term = NULL;
    switch (token->kind) {
    case TOKEN_NAME:
    case TOKEN_CONSTRUCTOR:
        return named(p, token);
    case TOKEN_LITERAL:
        term = new_term(p, TERM_LITERAL, token->span);
        term->literal = token->literal;
        return term;
    case TOKEN_SHOW:
        return new_term(p, TERM_SHOW, token->span);
    case TOKEN_READVALS:
        return new_term(p, TERM_READVALS, token->span);
    case TOKEN_READ_INPUT:
        return new_term(p, TERM_READ_INPUT, token->span);
    case TOKEN_OPEN:
    case TOKEN_OPEN_LIST:
        parser_nest(p);
        term = token->kind == TOKEN_OPEN ? parse_bracketed(p, token) : parse_list(p, token);
        p->nesting--;
        parser_close_bracket(p, token);
        term->span = parser_span_from(p, token);
        term->bracketed = true;
        return term;
    default:
        return operation(p, token, token->kind);
    }
}

/* application := simple {simple} */
static Term *parse_application(Parser *p) {
    bool constructs = parser_peek(p) == TOKEN_CONSTRUCTOR;
    Term *function = parse_simple(p);
    if (!starts_simple(parser_peek(p))) {
        return function;
    }
    Term *term = new_term(p, TERM_APPLY, function->span);
    add_part(p, term, function);
    while (starts_simple(parser_peek(p))) {
        add_part(p, term, parse_simple(p));
        parser_limit(p, function->span, term->parts.count - 1,
                     constructs ? LIMIT_FIELDS : LIMIT_PARAMETERS,
                     p->divider != NULL ? "parameters" : "arguments");
    }
    return term;
}

static Term *negative_literal(Parser *p, const Token *minus, const Literal *positive) {
    Literal *literal = arena_copy(p->arena, positive, sizeof *positive);
    if (literal->kind == LITERAL_FLOAT) {
        literal->real = -literal->real;
    } else if (strcmp(literal->digits, "0") != 0) {
        literal->digits = arena_format(p->arena, "-%s", literal->digits);
    }
    Term *term = new_term(p, TERM_LITERAL, parser_span_from(p, minus));
    term->literal = literal;
    return term;
}

/* operand := application | prefix operators */
static Term *parse_operand(Parser *p) {
    TokenKind kind = parser_peek(p) == TOKEN_MINUS ? TOKEN_NEGATE : parser_peek(p);
    if (token_info[kind].grouping != GROUPING_PREFIX) {
        return parse_application(p);
    }
    const Token *token = parser_take(p);
    Term *operand = parse_operators(p, token_info[kind].power + 1);
    if (kind == TOKEN_NEGATE && p->next == token + 2 && token[1].kind == TOKEN_LITERAL &&
        token[1].literal->kind <= LITERAL_FLOAT) {
        return negative_literal(p, token, token[1].literal);
    }
    return applied(p, token->span, operation(p, token, kind), operand);
}

/* An infix operator that is not the end of a section. */
static const TokenInfo *next_joining(const Parser *p, int least_power) {
    const TokenInfo *info = next_infix(p);
    return info != NULL && info->power >= least_power && parser_peek_second(p) != TOKEN_CLOSE
               ? info
               : NULL;
}

static Term *parse_continued_relation(Parser *p, const Term *first, int power) {
    Term *term = new_term(p, TERM_RELATION, first->span);
    add_part(p, term, first->parts.items[1]);
    add_part(p, term, first->parts.items[0]);
    add_part(p, term, first->parts.items[2]);
    while (next_joining(p, power) != NULL) {
        add_part(p, term, take_operator(p));
        add_part(p, term, parse_operators(p, power + 1));
        stand_above(p, term, term->height);
    }
    return term;
}

/* operators := operand {infix operand}, of the operators that bind at least so tightly. */
static Term *parse_operators(Parser *p, int least_power) {
    parser_chain(p);
    Term *left = parse_operand(p);
    for (const TokenInfo *info; (info = next_joining(p, least_power)) != NULL;) {
        left = applied(p, left->span, take_operator(p), left);
        add_part(p, left, parse_operators(p, info->power + (info->grouping != GROUPING_RIGHT)));
        if (info->grouping == GROUPING_RELATION && next_joining(p, info->power) != NULL) {
            left = parse_continued_relation(p, left, info->power);
        }
    }
    p->chain--;
    return left;
}

/* term := operators | an operator alone */
Term *parse_term(Parser *p) {
    bool is_operator = next_infix(p) || token_info[parser_peek(p)].grouping == GROUPING_PREFIX;
    if (is_operator && ends_term(parser_peek_second(p))) {
        return take_operator(p);
    }
    return parse_operators(p, 1);
}
