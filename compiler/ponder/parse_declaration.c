/* Declarations. Each takes effect before the token after its semicolon is read. */
#include "compiler/ponder/parser.h"

#include "compiler/ponder/limits.h"

#include <string.h>

static Declaration *add(Parser *p, Declarations *declarations, DeclarationKind kind, Span span) {
    Declaration *declaration = ARENA_NEW(p->arena, Declaration);
    *declaration = (Declaration){.kind = kind, .span = span};
    VECTOR_PUSH(p->arena, declarations, declaration);
    return declaration;
}

/* Only the semicolon ends a declared value, so a function here takes in every operator. */
static void parse_value(Parser *p, Declaration *declaration) {
    const Declaration *outer = p->defining;
    const Overload *brackets = p->brackets;
    p->defining = declaration->kind == DECLARATION_LET ? declaration : outer;
    p->brackets = NULL;
    pon_expect(p, "==", "`==`");
    declaration->value = pon_parse_expression(p, (Reach){LEVEL_LOOSEST, LEVEL_LOOSEST, false});
    p->defining = outer;
    p->brackets = brackets;
    VECTOR_EACH (binder, declaration->binders) {
        (*binder)->declaration = declaration;
    }
}

/* let = ("Let" | "Letrec") name {"," name} "==" expression */
static void parse_let(Parser *p, Declarations *declarations, DeclarationKind kind) {
    Declaration *declaration = add(p, declarations, kind, pon_advance(p).span);
    do {
        VECTOR_PUSH(p->arena, &declaration->binders, pon_parse_binder(p));
    } while (pon_accept(p, ","));
    if (kind == DECLARATION_LETREC) {
        pon_declare_values(p, declaration->binders);
    }
    parse_value(p, declaration);
    if (kind == DECLARATION_LET) {
        pon_declare_values(p, declaration->binders);
    }
}

/* The token after this one, which becomes the current one. False after an error. */
static bool advance_to_operator(Parser *p, Token *sign) {
    pon_advance_to_new_symbol(p);
    *sign = p->token;
    if (sign->kind != TOKEN_WORD && sign->kind != TOKEN_SYMBOL) {
        pon_fail_expecting(p, "an operator's name or symbol");
    } else if (sign->symbol->text[0] >= 'a' && sign->symbol->text[0] <= 'z') {
        pon_fail(p, sign->span, "the name of an operator starts with a capital, unlike `%s`",
                 sign->symbol->text);
    }
    return !p->has_failed;
}

static Meaning *declare_operator(Parser *p, const Symbol *symbol) {
    return pon_scope_declare(&p->c->scope, symbol, USE_OPERATOR);
}

/* operator = ("Infix" sign | "Prefix" sign | "Bracket" sign sign) "==" expression */
static void parse_operator(Parser *p, Declarations *declarations) {
    Token keyword = p->token;
    Token sign;
    Token closer = {0};
    if (!advance_to_operator(p, &sign) ||
        (keyword.kind == TOKEN_BRACKET && !advance_to_operator(p, &closer))) {
        return;
    }
    pon_advance(p);
    Overload *overload = ARENA_NEW(p->arena, Overload);
    overload->closer = closer.symbol;
    overload->binder = ARENA_NEW(p->arena, Binder);
    *overload->binder = (Binder){.name = sign.symbol->text, .span = sign.span};
    if (closer.symbol != NULL) {
        overload->binder->name =
            arena_format(p->arena, "%s %s", sign.symbol->text, closer.symbol->text);
    }
    Declaration *declaration = add(p, declarations, DECLARATION_LET, keyword.span);
    declaration->keyword = keyword.symbol->text;
    VECTOR_PUSH(p->arena, &declaration->binders, overload->binder);
    parse_value(p, declaration);

    Meaning *meaning = declare_operator(p, sign.symbol);
    const Overload **newest = keyword.kind == TOKEN_INFIX    ? &meaning->infix
                              : keyword.kind == TOKEN_PREFIX ? &meaning->prefix
                                                             : &meaning->bracket;
    overload->older = *newest;
    overload->count = *newest != NULL ? (*newest)->count + 1 : 1;
    *newest = overload;
    if (overload->count > LIMIT_OVERLOADS) {
        pon_fail(p, sign.span, "an operator has more than %d meanings", LIMIT_OVERLOADS);
    }
    if (closer.symbol != NULL) {
        declare_operator(p, closer.symbol)->opener = sign.symbol;
    }
}

/* priority = "Priority" digit sign ["Associates" ("Left" | "Right")] */
static void parse_priority(Parser *p) {
    pon_advance(p);
    const Symbol *digit = p->token.symbol;
    Token sign;
    if (p->token.kind != TOKEN_INTEGER || digit->length > 1 || digit->text[0] == '0') {
        pon_fail_expecting(p, "a priority from 1, the tightest, to 9");
        return;
    }
    if (!advance_to_operator(p, &sign)) {
        return;
    }
    pon_advance(p);
    Fixity fixity = {.level = 2 * (digit->text[0] - '0')};
    if (pon_accept(p, "Associates") && !pon_accept(p, "Left")) {
        fixity.to_right = pon_expect(p, "Right", "`Left` or `Right`");
    }
    declare_operator(p, sign.symbol)->fixity = fixity;
    declare_operator(p, pon_type_operator(p, &sign))->fixity = fixity;
}

/* NULL after an error. */
static Generator *parse_generator(Parser *p) {
    const Meaning *meaning = pon_meaning(p);
    if (meaning->generator == NULL) {
        pon_fail_expecting(p, "the name of a declared type");
    }
    pon_advance(p);
    return meaning->generator;
}

/* type infix = "Typeinfix" sign "==" name */
static void parse_type_infix(Parser *p) {
    Token sign;
    if (!advance_to_operator(p, &sign)) {
        return;
    }
    pon_advance(p);
    pon_expect(p, "==", "`==`");
    Generator *generator = parse_generator(p);
    if (generator != NULL && generator->arity != 2) {
        pon_fail(p, p->previous.span, "an infix type needs two parameters, and `%s` has %u",
                 generator->name, generator->arity);
    } else if (generator != NULL) {
        Meaning *meaning = declare_operator(p, pon_type_operator(p, &sign));
        if (meaning->type_infix != NULL) {
            meaning->type_infix->infix = NULL;
        }
        meaning->type_infix = generator;
        generator->infix = meaning->fixity.to_right ? pon_type_operator(p, &sign)->text : NULL;
    }
}

/* seal = "Seal" name */
static void parse_seal(Parser *p, Declarations *declarations) {
    pon_advance(p);
    Generator *generator = parse_generator(p);
    if (generator != NULL && !generator->is_capsule) {
        diagnostic_hint(diagnostics_error(&p->c->diagnostics, p->previous.span,
                                          "`%s` is not a capsule", generator->name),
                        "only a type declared by `Capsule Type` can be sealed");
    } else if (generator != NULL) {
        Declaration *declaration = add(p, declarations, DECLARATION_SEAL, p->previous.span);
        declaration->capsule = generator;
        declaration->is_temporary = generator->age <= p->block_age;
        generator->was_sealed = true;
    }
}

static void parse_parameters(Parser *p, Generator *generator) {
    do {
        Span span = p->token.span;
        const Symbol *name = pon_parse_type_name(p);
        if (name == NULL) {
            return;
        }
        if (pon_types_have(generator->parameters, pon_scope_find(&p->c->scope, name)->variable)) {
            pon_fail(p, span, "`%s` names two parameters", name->text);
        } else if (generator->arity == LIMIT_TYPE_PARAMETERS) {
            pon_fail(p, span, "a type has more than %d parameters", LIMIT_TYPE_PARAMETERS);
        }
        VECTOR_PUSH(p->arena, &generator->parameters, pon_declare_variable(p, name));
        generator->arity++;
    } while (pon_accept(p, ","));
    pon_expect(p, "]", "`,` or `]`");
}

/* The types of the standard prelude that the compiler knows. */
static void recognise(Typer *typer, Generator *generator) {
    const char *name = generator->name;
    generator->layout = strcmp(name, "Bool") == 0     ? LAYOUT_BOOL
                        : strcmp(name, "Pair") == 0   ? LAYOUT_PAIR
                        : strcmp(name, "Option") == 0 ? LAYOUT_OPTION
                                                      : LAYOUT_PLAIN;
    typer->pair = generator->layout == LAYOUT_PAIR ? generator : typer->pair;
    typer->string = strcmp(name, "String") == 0 ? generator : typer->string;
}

static Type *parse_definition(Parser *p, Generator *generator) {
    Typer *typer = &p->c->typer;
    if (pon_accept(p, "[")) {
        parse_parameters(p, generator);
    }
    pon_expect(p, "==", "`==`");
    p->defining_type = generator->name;
    Type *body = pon_parse_type(p);
    p->defining_type = NULL;
    if (generator->self != NULL && pon_representation(typer, body, true) == generator->self) {
        diagnostics_error(&p->c->diagnostics, generator->span,
                          "`%s` is defined as nothing but itself", generator->name);
        return typer->error;
    }
    return body;
}

/* type = ["Capsule"] ("Type" | "Rectype") name ["[" name {"," name} "]"] "==" type */
static void parse_type_declaration(Parser *p, Declarations *declarations) {
    Typer *typer = &p->c->typer;
    Scope *scope = &p->c->scope;
    bool is_capsule = pon_accept(p, "Capsule");
    bool is_recursive = pon_accept(p, "Rectype");
    if (!is_recursive) {
        pon_expect(p, "Type", "`Type` or `Rectype`");
    }
    const Symbol *name = pon_parse_type_name(p);
    if (name == NULL) {
        return;
    }
    Generator *generator = pon_generator(typer, name->text, p->previous.span);
    uint32_t outside = scope->shadows.count;
    generator->is_capsule = is_capsule;
    if (is_recursive) {
        generator->self = pon_fixed(typer, name->text);
        pon_scope_declare(scope, name, USE_TYPE)->generator = generator;
    }
    pon_define(typer, generator, parse_definition(p, generator));
    pon_is_exhausted(p->c, generator->span);
    pon_scope_leave(scope, outside);
    pon_scope_declare(scope, name, USE_TYPE)->generator = generator;
    if (generator->span.source->library) {
        recognise(typer, generator);
    }
    if (is_capsule) {
        add(p, declarations, DECLARATION_CAPSULE, generator->span)->capsule = generator;
    }
}

void pon_parse_declaration(Parser *p, Declarations *declarations) {
    switch (p->token.kind) {
    case TOKEN_LET:
        parse_let(p, declarations, DECLARATION_LET);
        break;
    case TOKEN_LETREC:
        parse_let(p, declarations, DECLARATION_LETREC);
        break;
    case TOKEN_INFIX:
    case TOKEN_PREFIX:
    case TOKEN_BRACKET:
        parse_operator(p, declarations);
        break;
    case TOKEN_PRIORITY:
        parse_priority(p);
        break;
    case TOKEN_TYPEINFIX:
        parse_type_infix(p);
        break;
    case TOKEN_SEAL:
        parse_seal(p, declarations);
        break;
    default:
        parse_type_declaration(p, declarations);
    }
}
