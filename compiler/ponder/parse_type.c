/* Types, which are built as they are read. */
#include "compiler/ponder/parser.h"

const Symbol *pon_parse_type_name(Parser *p) {
    if (p->token.kind != TOKEN_WORD) {
        pon_fail_expecting(p, "a name for the type");
        return NULL;
    }
    const char *text = p->token.symbol->text;
    if (text[0] >= 'a' && text[0] <= 'z') {
        pon_fail(p, p->token.span, "the name of a type starts with a capital, unlike `%s`", text);
        return NULL;
    }
    return pon_advance(p).symbol;
}

Type *pon_declare_variable(Parser *p, const Symbol *name) {
    return pon_scope_declare(&p->c->scope, name, USE_TYPE)->variable =
               pon_fixed(&p->c->typer, name->text);
}

/* quantifier = "!" name {"," name} "." */
Types pon_parse_quantifier(Parser *p) {
    Types variables = {0};
    pon_advance(p);
    do {
        const Symbol *name = pon_parse_type_name(p);
        if (name != NULL) {
            VECTOR_PUSH(p->arena, &variables, pon_declare_variable(p, name));
        }
    } while (pon_accept(p, ","));
    if (p->token.kind == TOKEN_SYMBOL && p->token.span.source->text[p->token.span.start] == '.') {
        pon_cut_symbol(&p->lexer, &p->token, 1);
    }
    pon_expect(p, ".", "`.` after the quantified variables");
    return variables;
}

/* In its own definition, a recursive generator has exactly its own parameters. */
static Type *recursive_use(Parser *p, const Generator *generator, Types arguments, Span span) {
    for (uint32_t i = 0; i < arguments.count; i++) {
        if (arguments.items[i] != generator->parameters.items[i] &&
            !arguments.items[i]->has_error) {
            diagnostic_hint(diagnostics_error(&p->c->diagnostics, span,
                                              "`%s` is applied to other types than its own "
                                              "parameters in its definition",
                                              generator->name),
                            "a recursive type must be a finite cycle");
            return p->c->typer.error;
        }
    }
    return generator->self;
}

static Type *generate(Parser *p, Generator *generator, Types arguments, Span span) {
    if (arguments.count != generator->arity) {
        diagnostic_place(diagnostics_error(&p->c->diagnostics, span,
                                           "`%s` takes %u type%s in square brackets, not %u",
                                           generator->name, generator->arity,
                                           generator->arity == 1 ? "" : "s", arguments.count),
                         generator->span, "it is declared here");
        return p->c->typer.error;
    }
    if (generator->self != NULL && generator->body == NULL) {
        return recursive_use(p, generator, arguments, span);
    }
    return generator->body != NULL && generator->body->has_error
               ? generator->body
               : pon_generated(&p->c->typer, generator, arguments);
}

/* named = name ["[" type {"," type} "]"] */
static Type *parse_named(Parser *p) {
    const Meaning *meaning = pon_meaning(p);
    Token name = pon_advance(p);
    Types arguments = {0};
    if (pon_accept(p, "[")) {
        do {
            VECTOR_PUSH(p->arena, &arguments, pon_parse_type(p));
        } while (pon_accept(p, ","));
        pon_expect(p, "]", "`,` or `]`");
    }
    Span span = pon_span_from(p, name.span);
    if (p->has_failed) {
        return p->c->typer.error;
    }
    if (meaning->generator != NULL) {
        return generate(p, meaning->generator, arguments, span);
    }
    if (meaning->variable == NULL) {
        pon_report_undeclared(p, &name, USE_TYPE);
    } else if (arguments.count > 0) {
        diagnostics_error(&p->c->diagnostics, span, "the type variable `%s` takes no arguments",
                          name.symbol->text);
    } else {
        return meaning->variable;
    }
    return p->c->typer.error;
}

/* operand = named | "(" type ")" | quantifier type */
static void *parse_operand(Parser *p) {
    Typer *typer = &p->c->typer;
    Type *type = typer->error;
    if (p->token.kind == TOKEN_FORALL) {
        uint32_t outside = p->c->scope.shadows.count;
        Types variables = pon_parse_quantifier(p);
        type = pon_close_all(typer, pon_parse_type(p), variables);
        pon_scope_leave(&p->c->scope, outside);
    } else if (pon_accept(p, "(")) {
        type = pon_parse_type(p);
        pon_expect(p, ")", "`)`");
    } else if (p->token.kind == TOKEN_WORD && pon_meaning(p)->use != USE_OPERATOR &&
               (p->token.symbol->text[0] < 'a' || p->token.symbol->text[0] > 'z')) {
        type = parse_named(p);
    } else {
        pon_fail_expecting(p, "a type");
    }
    return type;
}

const Symbol *pon_type_operator(Parser *p, const Token *token) {
    return token->is_cross ? symbol_named(&p->c->symbols, "><") : token->symbol;
}

static const Meaning *type_infix(Parser *p, Reach reach) {
    (void)reach;
    const Meaning *meaning = pon_scope_find(&p->c->scope, pon_type_operator(p, &p->token));
    return meaning->type_infix != NULL ? meaning : NULL;
}

static void *join_types(Parser *p, const Token *token, const Meaning *meaning, void *left,
                        void *right) {
    return generate(p, meaning->type_infix, (Types){(Type *[]){left, right}, 2, 2}, token->span);
}

Type *pon_parse_type_after(Parser *p, Type *first) {
    static const Grammar grammar = {type_infix, parse_operand, join_types};
    Type *type = pon_parse_operators(p, &grammar, (Reach){.level = LEVEL_LOOSEST}, first);
    if (pon_accept(p, "->")) {
        type = pon_function(&p->c->typer, type, pon_parse_type(p));
    }
    pon_is_exhausted(p->c, p->previous.span);
    return type;
}

/* type = operand {operator operand} ["->" type] */
Type *pon_parse_type(Parser *p) {
    if (!pon_nest(p)) {
        return p->c->typer.error;
    }
    Type *type = pon_parse_type_after(p, parse_operand(p));
    p->nesting--;
    return type;
}
