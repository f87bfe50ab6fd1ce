/* Types, and the declarations that are about types. */
#include "compiler/miranda/parser.h"

static TypeTerm *new_type(Parser *p, TypeTermKind kind, Span span) {
    TypeTerm *type = ARENA_NEW(p->arena, TypeTerm);
    type->kind = kind;
    type->span = span;
    return type;
}

static void add_part(Parser *p, TypeTerm *type, TypeTerm *part) {
    VECTOR_PUSH(p->arena, &type->parts, part);
    type->span = span_join(type->span, part->span);
}

static bool is_variable(TokenKind kind) {
    return kind == TOKEN_TIMES || kind == TOKEN_STARS;
}

static bool starts_argument(TokenKind kind) {
    return is_variable(kind) || kind == TOKEN_NAME || kind == TOKEN_OPEN || kind == TOKEN_OPEN_LIST;
}

static TypeTerm *parse_variable(Parser *p) {
    TypeTerm *type = new_type(p, TYPE_TERM_VARIABLE, p->next->span);
    type->stars = type->span.end - type->span.start;
    if (!is_variable(parser_peek(p))) {
        parser_expected(p, "a type variable such as `*`");
    }
    parser_limit(p, type->span, type->stars, LIMIT_FIELDS, "stars in a type variable");
    parser_take(p);
    return type;
}

static TypeTerm *parse_bracketed_type(Parser *p) {
    const Token *open = parser_take(p);
    bool is_list = open->kind == TOKEN_OPEN_LIST;
    TypeTerm *type = new_type(p, is_list ? TYPE_TERM_LIST : TYPE_TERM_TUPLE, open->span);
    if (is_list || parser_peek(p) != TOKEN_CLOSE) {
        do {
            add_part(p, type, parse_type(p));
        } while (!is_list && parser_accept(p, TOKEN_COMMA));
    }
    if (parser_peek(p) == TOKEN_COMMA) {
        diagnostic_hint(parser_expected(p, "`]`"),
                        "a list has one type of element; a list of pairs is `[(num,bool)]`");
    }
    parser_close_bracket(p, open);
    parser_limit(p, open->span, type->parts.count, LIMIT_FIELDS, "fields in a tuple");
    type->span = parser_span_from(p, open);
    return !is_list && type->parts.count == 1 ? type->parts.items[0] : type;
}

/* argument := name | variable | ( types ) | [ type ] */
static TypeTerm *parse_argument(Parser *p) {
    TokenKind kind = parser_peek(p);
    if (is_variable(kind)) {
        return parse_variable(p);
    }
    if (kind == TOKEN_OPEN || kind == TOKEN_OPEN_LIST) {
        parser_nest(p);
        TypeTerm *inner = parse_bracketed_type(p);
        p->nesting--;
        return inner;
    }
    if (kind == TOKEN_CONSTRUCTOR) {
        diagnostic_hint(parser_expected(p, "a type"),
                        "type names start with a small letter, as `num` and `[char]` do; "
                        "constructors are introduced by `::=`");
    }
    TypeTerm *type = new_type(p, TYPE_TERM_NAME, p->next->span);
    type->name = parser_name(p, TOKEN_NAME, "a type");
    return type;
}

/* applied := name {argument} | argument */
static TypeTerm *parse_applied(Parser *p) {
    bool is_name = parser_peek(p) == TOKEN_NAME;
    TypeTerm *type = parse_argument(p);
    while (is_name && starts_argument(parser_peek(p))) {
        add_part(p, type, parse_argument(p));
    }
    return type;
}

/* operand := applied [$name operand] */
static TypeTerm *parse_type_operand(Parser *p) {
    parser_chain(p);
    TypeTerm *type = parse_applied(p);
    if (parser_peek(p) == TOKEN_INFIX_NAME) {
        TypeTerm *left = type;
        type = new_type(p, TYPE_TERM_NAME, left->span);
        type->name = parser_name(p, TOKEN_INFIX_NAME, "a type");
        add_part(p, type, left);
        add_part(p, type, parse_type_operand(p));
    }
    p->chain--;
    return type;
}

/* type := operand [-> type] */
TypeTerm *parse_type(Parser *p) {
    TypeTerm *left = parse_type_operand(p);
    if (!parser_accept(p, TOKEN_ARROW)) {
        return left;
    }
    TypeTerm *type = new_type(p, TYPE_TERM_FUNCTION, left->span);
    add_part(p, type, left);
    parser_nest(p);
    add_part(p, type, parse_type(p));
    p->nesting--;
    return type;
}

TypeTerm *parse_whole_type(Diagnostics *diagnostics, Tokens tokens) {
    Parser p = parser_start(diagnostics, tokens);
    TypeTerm *type = parse_type(&p);
    parser_close_margin(&p, NULL, "the type");
    return type;
}

/* form := name {variable} | variable $name variable */
TypeDefinition *parse_type_form(Parser *p) {
    TypeDefinition *form = ARENA_NEW(p->arena, TypeDefinition);
    if (is_variable(parser_peek(p))) {
        VECTOR_PUSH(p->arena, &form->params, parse_variable(p));
        form->name = parser_name(p, TOKEN_INFIX_NAME, "an infix type name");
    } else {
        form->name = parser_name(p, TOKEN_NAME, "a name that starts with a small letter");
    }
    while (is_variable(parser_peek(p))) {
        VECTOR_PUSH(p->arena, &form->params, parse_variable(p));
    }
    parser_limit(p, form->name.span, form->params.count, LIMIT_TYPE_PARAMETERS, "type parameters");
    return form;
}

static void add_field(Parser *p, Variant *variant, TypeTerm *field) {
    field->strict = parser_accept(p, TOKEN_SUBSCRIPT);
    VECTOR_PUSH(p->arena, &variant->fields, field);
}

/* Whether the bracket that is next holds a constructor, and so is not a type. */
static bool brackets_variant(const Parser *p) {
    int depth = 0;
    for (const Token *token = p->next;; token++) {
        TokenKind kind = parser_kind(p, token);
        depth += (kind == TOKEN_OPEN) - (kind == TOKEN_CLOSE);
        if (depth == 0 || kind == TOKEN_END || kind == TOKEN_OFFSIDE) {
            return false;
        }
        if (kind == TOKEN_CONSTRUCTOR || kind == TOKEN_INFIX_CONSTRUCTOR) {
            return true;
        }
    }
}

/* variant := Name {field} | field $Name field | ( variant ) {field} */
static Variant parse_variant(Parser *p) {
    Variant variant = {0};
    if (brackets_variant(p)) {
        const Token *open = parser_take(p);
        parser_nest(p);
        variant = parse_variant(p);
        p->nesting--;
        parser_close_bracket(p, open);
    } else if (starts_argument(parser_peek(p))) {
        const Token *start = p->next;
        add_field(p, &variant, parse_type_operand(p));
        if (parser_peek(p) != TOKEN_INFIX_CONSTRUCTOR) {
            diagnostic_hint(parser_fail(p, start->span, "expected a constructor"),
                            "its name starts with a capital; a synonym is defined with `==`");
        }
        variant.name = parser_name(p, TOKEN_INFIX_CONSTRUCTOR, "a constructor");
        add_field(p, &variant, parse_type_operand(p));
    } else {
        variant.name = parser_name(p, TOKEN_CONSTRUCTOR, "a constructor");
    }
    while (starts_argument(parser_peek(p)) || parser_peek(p) == TOKEN_CONSTRUCTOR) {
        add_field(p, &variant, parse_argument(p));
    }
    parser_limit(p, variant.name.span, variant.fields.count, LIMIT_FIELDS, "fields");
    return variant;
}

/* No declaration starts with a bar, so one may stand left of the margin, which moves to it. */
static bool accept_bar(Parser *p) {
    if (parser_peek(p) == TOKEN_OFFSIDE && p->next->kind == TOKEN_BAR) {
        p->margin = p->next->column > p->declaration->column ? p->next : p->margin;
    }
    return parser_accept(p, TOKEN_BAR);
}

TypeDefinition *parse_type_definition(Parser *p) {
    TypeDefinition *definition = parse_type_form(p);
    if (!parser_is_divider(parser_peek(p))) {
        diagnostic_hint(parser_expected(p, "a type variable"),
                        "type variables are `*`, `**` and so on; a function is defined with `=`");
    }
    bool is_synonym = parser_take(p)->kind == TOKEN_SAME_AS;
    p->divider = NULL;
    const Token *outer = parser_open_margin(p);
    if (is_synonym) {
        definition->meaning = parse_type(p);
    } else {
        do {
            VECTOR_PUSH(p->arena, &definition->variants, parse_variant(p));
        } while (accept_bar(p));
    }
    parser_limit(p, definition->name.span, definition->variants.count, LIMIT_CONSTRUCTORS,
                 "constructors");
    parser_close_margin(p, outer, "the type");
    return definition;
}

/* specification := form {, form} :: (`type` | type) */
void parse_specification(Parser *p, Signatures *signatures, TypeDefinitions *placeholders) {
    TypeDefinitions forms = {0};
    do {
        VECTOR_PUSH(p->arena, &forms, parse_type_form(p));
    } while (parser_accept(p, TOKEN_COMMA));
    parser_expect(p, TOKEN_HAS_TYPE);
    p->divider = NULL;
    const Token *outer = parser_open_margin(p);
    TypeTerm *type = placeholders != NULL && parser_accept(p, TOKEN_TYPE) ? NULL : parse_type(p);
    VECTOR_EACH (form, forms) {
        if (type == NULL) {
            VECTOR_PUSH(p->arena, placeholders, *form);
        } else if ((*form)->params.count > 0) {
            parser_fail(p, (*form)->params.items[0]->span, "only a type name has type parameters");
        } else {
            VECTOR_PUSH(p->arena, signatures, ((Signature){(*form)->name, type}));
        }
    }
    if (parser_peek(p) == TOKEN_CONSTRUCTOR) {
        parse_argument(p);
    }
    parser_close_margin(p, outer, "the type");
}
