/* Expressions.
 *
 * A function and a cast both start with a type, and a type may start with `(` or `!`, as an
 * expression may. So a type that is followed by `)` is returned as a TERM_TYPE, and whoever read
 * the `(` goes on with it.
 */
#include "compiler/ponder/parser.h"

#include "compiler/ponder/limits.h"

#include <string.h>

static const Reach ENCLOSED = {LEVEL_LOOSEST, LEVEL_COMMA, false};
static const Reach TRAILING = {LEVEL_COMMA, LEVEL_COMMA, false};

static Term *parse_application(Parser *p, int level);

Term *pon_term(Parser *p, TermKind kind, Span span) {
    Term *term = ARENA_NEW(p->arena, Term);
    *term = (Term){.kind = kind, .span = span, .depth = 1};
    return term;
}

static Term *with_part(Parser *p, Term *term, const Term *part, uint32_t steps) {
    term->depth = part->depth + steps > term->depth ? part->depth + steps : term->depth;
    if (part->kind == TERM_TYPE) {
        diagnostic_hint(pon_fail(p, part->span, "a type stands where an expression is needed"),
                        "a function is written `Int n -> n + 1`, and a cast `Int: 1`");
    } else if (term->depth > LIMIT_CHAIN) {
        pon_fail(p, term->span, "more than %d operators or declarations lie inside each other",
                 LIMIT_CHAIN);
    }
    return term;
}

static Term *with_body(Parser *p, TermKind kind, Span start, Term *body) {
    Term *term = pon_term(p, kind, pon_span_from(p, start));
    term->body = body;
    return with_part(p, term, body, 1);
}

static Term *add_operand(Parser *p, Term *apply, Term *operand) {
    VECTOR_PUSH(p->arena, &apply->apply.operands, (Operand){.term = operand});
    return with_part(p, apply, operand, 1);
}

static Term *operation(Parser *p, Span sign, const Overload *overloads, Span whole) {
    Term *term = pon_term(p, TERM_APPLY, whole);
    term->apply.function = pon_term(p, TERM_NAME, sign);
    term->apply.function->binder = overloads->binder;
    term->apply.overloads = overloads;
    return term;
}

Binder *pon_parse_binder(Parser *p) {
    Binder *binder = ARENA_NEW(p->arena, Binder);
    *binder = (Binder){.name = "", .span = p->token.span};
    Use use = pon_meaning(p)->use;
    if (p->token.kind != TOKEN_WORD) {
        pon_fail_expecting(p, "a name");
    } else if (use == USE_TYPE || use == USE_OPERATOR) {
        diagnostic_hint(pon_fail(p, p->token.span, "`%s` is %s, and cannot name a value",
                                 p->token.symbol->text, use == USE_TYPE ? "a type" : "an operator"),
                        "start the name with a small letter");
    } else {
        binder->name = pon_advance(p).symbol->text;
    }
    return binder;
}

void pon_declare_values(Parser *p, Binders binders) {
    if (binders.count > LIMIT_OPERANDS) {
        pon_fail(p, binders.items[LIMIT_OPERANDS]->span, "more than %d names are declared together",
                 LIMIT_OPERANDS);
        return;
    }
    for (uint32_t i = 0; i < binders.count; i++) {
        Binder *binder = binders.items[i];
        for (uint32_t k = 0; k < i && !p->has_failed; k++) {
            if (binders.items[k]->name == binder->name && strcmp(binder->name, "_") != 0) {
                diagnostics_error(&p->c->diagnostics, binder->span,
                                  "`%s` names two parts of a pair", binder->name);
            }
        }
        pon_scope_declare(&p->c->scope, symbol_named(&p->c->symbols, binder->name), USE_VALUE)
            ->value = binder;
    }
}

/* function = type name {"," type name} "->" expression */
static Term *parse_function(Parser *p, Span start, Type *type, int level) {
    Binders parameters = {0};
    for (;; type = pon_parse_type(p)) {
        Binder *binder = pon_parse_binder(p);
        binder->type = type;
        VECTOR_PUSH(p->arena, &parameters, binder);
        if (!pon_accept(p, ",")) {
            break;
        }
    }
    pon_expect(p, "->", "`->` after the parameter");
    uint32_t outside = p->c->scope.shadows.count;
    pon_declare_values(p, parameters);
    Term *body = pon_parse_expression(p, (Reach){level, level, false});
    pon_scope_leave(&p->c->scope, outside);
    Term *term = with_body(p, TERM_FUNCTION, start, body);
    term->parameters = parameters;
    return term;
}

/* typed = type ":" expression | function */
static Term *parse_typed(Parser *p, Span start, Type *type, int level) {
    Term *term = NULL;
    if (pon_accept(p, ":")) {
        bool is_pair = pon_layout(&p->c->typer, type) == LAYOUT_PAIR;
        term = with_body(p, TERM_CAST, start,
                         pon_parse_expression(p, (Reach){level, level, !is_pair}));
    } else if (p->token.kind == TOKEN_WORD && pon_meaning(p)->use != USE_OPERATOR) {
        return parse_function(p, start, type, level);
    } else {
        term = pon_term(p, TERM_TYPE, pon_span_from(p, start));
        if (p->token.kind != TOKEN_CLOSE) {
            pon_fail_expecting(p, "a parameter's name or `:` after the type");
        }
    }
    term->type = type;
    return term;
}

/* quantified = quantifier expression */
static Term *parse_quantified(Parser *p, int level) {
    Span start = p->token.span;
    uint32_t outside = p->c->scope.shadows.count;
    Types variables = pon_parse_quantifier(p);
    Term *body = pon_parse_expression(p, (Reach){level, level, false});
    pon_scope_leave(&p->c->scope, outside);
    if (body->kind == TERM_TYPE) {
        body->type = pon_close_all(&p->c->typer, body->type, variables);
        return body;
    }
    Term *term = with_body(p, TERM_FORALL, start, body);
    term->variables = variables;
    return term;
}

/* block = declaration ";" {declaration ";"} expression */
static Term *parse_block(Parser *p) {
    Term *term = pon_term(p, TERM_BLOCK, p->token.span);
    uint32_t outside = p->c->scope.shadows.count;
    uint32_t age = p->block_age;
    p->block_age = p->c->typer.age;
    while (p->token.kind >= TOKEN_LET) {
        pon_parse_declaration(p, &term->declarations);
        pon_expect(p, ";", "`;` after the declaration");
    }
    term->body = pon_parse_expression(p, TRAILING);
    term->span = pon_span_from(p, term->span);
    p->block_age = age;
    pon_scope_leave(&p->c->scope, outside);
    uint32_t steps = 1;
    VECTOR_EACH (declaration, term->declarations) {
        if ((*declaration)->value != NULL) {
            with_part(p, term, (*declaration)->value, steps);
            steps += (*declaration)->binders.count;
        }
    }
    return with_part(p, term, term->body, steps);
}

static bool closes(const Parser *p, const Overload *brackets) {
    for (; brackets != NULL && pon_meaning(p)->opener != NULL; brackets = brackets->older) {
        if (brackets->closer == p->token.symbol) {
            return true;
        }
    }
    return false;
}

/* What lies in parentheses if `brackets` is NULL. Stops at the closer. */
static Term *parse_enclosed(Parser *p, const Overload *brackets) {
    const Overload *outside = p->brackets;
    Token opener = pon_advance(p);
    p->brackets = brackets;
    Term *inside = pon_parse_expression(p, ENCLOSED);
    if (brackets != NULL ? !closes(p, brackets) : p->token.kind != TOKEN_CLOSE) {
        const char *closer = brackets != NULL ? brackets->closer->text : ")";
        diagnostic_place(pon_fail_expecting(p, arena_format(p->arena, "`%s`", closer)), opener.span,
                         "this `%s` needs it", opener.symbol->text);
    }
    p->brackets = outside;
    return inside;
}

/* The meanings that have this closer. */
static const Overload *closed_by(Parser *p, const Overload *brackets, const Symbol *closer) {
    const Overload *first = NULL;
    const Overload **next = &first;
    for (; brackets != NULL; brackets = brackets->older) {
        if (brackets->closer == closer) {
            Overload *copy = ARENA_NEW(p->arena, Overload);
            copy->binder = brackets->binder;
            *next = copy;
            next = &copy->older;
        }
    }
    return first;
}

static Term *parse_bracketed(Parser *p, const Overload *brackets) {
    Span start = p->token.span;
    Term *inside = parse_enclosed(p, brackets);
    const Overload *overloads = closed_by(p, brackets, pon_advance(p).symbol);
    return overloads != NULL
               ? add_operand(p, operation(p, start, overloads, pon_span_from(p, start)), inside)
               : inside;
}

static Term *parse_parenthesised(Parser *p, int level) {
    Span start = p->token.span;
    Term *inside = parse_enclosed(p, NULL);
    pon_advance(p);
    if (inside->kind == TERM_TYPE) {
        return parse_typed(p, start, pon_parse_type_after(p, inside->type), level);
    }
    return inside;
}

static Term *parse_literal(Parser *p, TermKind kind) {
    Token token = pon_advance(p);
    Term *term = pon_term(p, kind, token.span);
    if (kind == TERM_INTEGER) {
        term->text = token.symbol->text;
    } else {
        term->codes = token.codes;
    }
    return term;
}

/* A library keeps the names that start with an underscore to itself. */
static Term *parse_name(Parser *p) {
    Binder *binder = pon_meaning(p)->value;
    Token name = pon_advance(p);
    bool in_library = name.span.source->library;
    if (in_library && strcmp(name.symbol->text, "builtin") == 0) {
        Term *term = pon_term(p, TERM_BUILTIN, name.span);
        term->text = pon_advance(p).symbol->text;
        return term;
    }
    if (binder == NULL || (binder->name[0] == '_' && binder->span.source->library && !in_library)) {
        pon_report_undeclared(p, &name, USE_VALUE);
        return pon_term(p, TERM_ERROR, name.span);
    }
    Term *term = pon_term(p, TERM_NAME, name.span);
    term->binder = binder;
    return term;
}

static bool is_name(const Parser *p) {
    if (p->token.kind != TOKEN_WORD) {
        return false;
    }
    char initial = p->token.symbol->text[0];
    Use use = pon_meaning(p)->use;
    return use == USE_VALUE || (use == USE_NONE && (initial < 'A' || initial > 'Z'));
}

/* `level` is for the body of a function, a cast or a quantifier. */
static Term *parse_primary(Parser *p, int level) {
    const Meaning *meaning = pon_meaning(p);
    Span start = p->token.span;
    switch (p->token.kind) {
    case TOKEN_INTEGER:
        return parse_literal(p, TERM_INTEGER);
    case TOKEN_CHARACTER:
        return parse_literal(p, TERM_CHARACTER);
    case TOKEN_STRING:
        return parse_literal(p, TERM_STRING);
    case TOKEN_OPEN:
        return parse_parenthesised(p, level);
    case TOKEN_FORALL:
        return parse_quantified(p, level);
    default:
        break;
    }
    if (p->token.kind >= TOKEN_LET) {
        return parse_block(p);
    }
    if (meaning->use == USE_TYPE) {
        return parse_typed(p, start, pon_parse_type(p), level);
    }
    if (meaning->bracket != NULL) {
        return parse_bracketed(p, meaning->bracket);
    }
    if (meaning->prefix != NULL) {
        pon_advance(p);
        Term *operand = parse_application(p, LEVEL_COMMA);
        return add_operand(p, operation(p, start, meaning->prefix, pon_span_from(p, start)),
                           operand);
    }
    if (is_name(p)) {
        return parse_name(p);
    }
    pon_fail_expecting(p, "an expression");
    return pon_term(p, TERM_ERROR, start);
}

static bool starts_argument(const Parser *p) {
    TokenKind kind = p->token.kind;
    const Meaning *meaning = pon_meaning(p);
    if (meaning->use == USE_OPERATOR) {
        return (meaning->bracket != NULL || meaning->prefix != NULL) && meaning->infix == NULL &&
               !closes(p, p->brackets);
    }
    return kind == TOKEN_INTEGER || kind == TOKEN_CHARACTER || kind == TOKEN_STRING ||
           kind == TOKEN_OPEN || kind == TOKEN_FORALL || meaning->use == USE_TYPE || is_name(p);
}

/* application = primary {primary} */
static Term *parse_application(Parser *p, int level) {
    Span start = p->token.span;
    if (!pon_nest(p)) {
        return pon_term(p, TERM_ERROR, start);
    }
    Term *term = parse_primary(p, level);
    if (starts_argument(p)) {
        Term *function = term;
        term = with_part(p, pon_term(p, TERM_APPLY, start), function, 1);
        term->apply.function = function;
        while (starts_argument(p)) {
            if (term->apply.operands.count == LIMIT_OPERANDS) {
                pon_fail(p, p->token.span, "a function is given more than %d arguments",
                         LIMIT_OPERANDS);
            }
            add_operand(p, term, parse_primary(p, LEVEL_COMMA));
        }
        term->span = pon_span_from(p, start);
    }
    p->nesting--;
    return term;
}

static bool type_follows(const Parser *p) {
    Lexer lexer = p->lexer;
    Token token = pon_scan(&lexer);
    while (token.kind == TOKEN_OPEN) {
        token = pon_scan(&lexer);
    }
    return token.kind == TOKEN_FORALL ||
           pon_scope_find(&p->c->scope, token.symbol)->use == USE_TYPE;
}

static const Meaning *infix(Parser *p, Reach reach) {
    const Meaning *meaning = pon_meaning(p);
    bool ends = meaning->infix == NULL || closes(p, p->brackets) ||
                (reach.stops_at_cast && pon_is(p, ",") && type_follows(p));
    return ends ? NULL : meaning;
}

static void *parse_operand(Parser *p) {
    return parse_application(p, LEVEL_COMMA);
}

static void *join_terms(Parser *p, const Token *token, const Meaning *meaning, void *left,
                        void *right) {
    Span whole = span_join(((Term *)left)->span, ((Term *)right)->span);
    return add_operand(p, add_operand(p, operation(p, token->span, meaning->infix, whole), left),
                       right);
}

/* expression = application {operator application} */
Term *pon_parse_expression(Parser *p, Reach reach) {
    static const Grammar grammar = {infix, parse_operand, join_terms};
    return pon_parse_operators(p, &grammar, reach, parse_application(p, reach.inner_level));
}
