/* Patterns and left hand sides, from the terms that they were read as. */
#include "compiler/miranda/parser.h"

static bool is_constructor(const Term *term) {
    return term->kind == TERM_NAME && term->name->text[0] <= 'Z';
}

static bool is_operation(const Term *term, TokenKind operation) {
    if (term->kind != TERM_APPLY || !term->infix || term->parts.count != 3) {
        return false;
    }
    const Term *function = term->parts.items[0];
    return function->kind == TERM_OPERATOR && function->operation == operation;
}

static const Term *head_of(const Term *term) {
    while (term->kind == TERM_APPLY) {
        term = term->parts.items[0];
    }
    return term;
}

static Pattern *new_pattern(Parser *p, PatternKind kind, Span span) {
    Pattern *pattern = ARENA_NEW(p->arena, Pattern);
    pattern->kind = kind;
    pattern->span = span;
    return pattern;
}

static void add_patterns(Parser *p, Patterns *patterns, Terms terms, uint32_t first) {
    for (uint32_t i = first; i < terms.count; i++) {
        VECTOR_PUSH(p->arena, patterns, parse_as_pattern(p, terms.items[i]));
    }
}

/* The arguments of `(f a) b` are a and b. */
static void add_arguments(Parser *p, Patterns *patterns, const Term *term) {
    if (term->kind == TERM_APPLY) {
        add_arguments(p, patterns, term->parts.items[0]);
        add_patterns(p, patterns, term->parts, 1);
    }
}

static Pattern *list_of(Parser *p, Patterns elements, Span span) {
    parser_limit(p, span, elements.count, LIMIT_NESTING, "elements in a pattern");
    Pattern *list = new_pattern(p, PATTERN_NIL, span);
    for (uint32_t i = elements.count; i-- > 0;) {
        Pattern *cons = new_pattern(p, PATTERN_CONS, span);
        VECTOR_PUSH(p->arena, &cons->parts, elements.items[i]);
        VECTOR_PUSH(p->arena, &cons->parts, list);
        list = cons;
    }
    return list;
}

static Pattern *from_literal(Parser *p, const Literal *literal, Span span) {
    if (literal->kind == LITERAL_STRING) {
        Patterns characters = {0};
        VECTOR_EACH (code, literal->codes) {
            Literal *character = ARENA_NEW(p->arena, Literal);
            *character = (Literal){.kind = LITERAL_CHARACTER, .code = *code};
            VECTOR_PUSH(p->arena, &characters, from_literal(p, character, span));
        }
        Pattern *string = list_of(p, characters, span);
        string->literal = literal;
        return string;
    }
    if (literal->kind == LITERAL_FLOAT) {
        diagnostic_hint(parser_fail(p, span, "a fraction cannot be a pattern"),
                        "use a name here, and compare it in a guard");
    }
    Pattern *pattern = new_pattern(p, PATTERN_LITERAL, span);
    pattern->literal = literal;
    return pattern;
}

static Pattern *from_sum(Parser *p, const Term *term) {
    const Term *right = term->parts.items[2];
    Pattern *pattern = new_pattern(p, PATTERN_PLUS, term->span);
    VECTOR_PUSH(p->arena, &pattern->parts, parse_as_pattern(p, term->parts.items[1]));
    if (right->kind == TERM_LITERAL && right->literal->kind == LITERAL_INTEGER &&
        right->literal->digits[0] != '-') {
        pattern->literal = right->literal;
    } else {
        parser_fail(p, right->span, "in a pattern, `+` is followed by a natural number");
    }
    return pattern;
}

static Pattern *refuse(Parser *p, const Term *term) {
    const Term *head = head_of(term);
    Diagnostic *error = parser_fail(p, term->span, "this is not a pattern");
    if (term->kind == TERM_APPLY && head->kind == TERM_NAME) {
        diagnostic_hint(error, "only a constructor takes arguments in a pattern, and its name "
                               "starts with a capital; `f (x:xs)` needs its brackets");
    } else if (is_operation(term, TOKEN_MINUS)) {
        diagnostic_hint(error, "a negative number needs brackets: `f (-1)`");
    } else if (head->kind == TERM_SHOW || head->kind == TERM_READVALS) {
        diagnostic_hint(error, "`%s` is a reserved word",
                        head->kind == TERM_SHOW ? "show" : "readvals");
    } else {
        diagnostic_hint(error, "a pattern is made of names, constants, constructors, tuples, "
                               "lists, `:` and `+`");
    }
    return new_pattern(p, PATTERN_NIL, term->span);
}

Pattern *parse_as_pattern(Parser *p, const Term *term) {
    if (p->failed) {
        return new_pattern(p, PATTERN_NIL, term->span);
    }
    const Term *head = head_of(term);
    if (is_constructor(head) || term->kind == TERM_NAME) {
        Pattern *pattern = new_pattern(
            p, is_constructor(head) ? PATTERN_CONSTRUCTOR : PATTERN_VARIABLE, term->span);
        pattern->name = (Name){head->name, head->span};
        add_arguments(p, &pattern->parts, term);
        return pattern;
    }
    if (term->kind == TERM_LITERAL) {
        return from_literal(p, term->literal, term->span);
    }
    if (is_operation(term, TOKEN_PLUS)) {
        return from_sum(p, term);
    }
    bool is_cons = is_operation(term, TOKEN_CONS);
    if (!is_cons && term->kind != TERM_TUPLE && term->kind != TERM_LIST) {
        return refuse(p, term);
    }
    Pattern *pattern = new_pattern(p, is_cons ? PATTERN_CONS : PATTERN_TUPLE, term->span);
    add_patterns(p, &pattern->parts, term->parts, is_cons);
    return term->kind == TERM_LIST ? list_of(p, pattern->parts, term->span) : pattern;
}

Definition *parse_as_left_side(Parser *p, const Term *term) {
    Definition *definition = ARENA_NEW(p->arena, Definition);
    Equation *equation = ARENA_NEW(p->arena, Equation);
    equation->span = definition->name.span = term->span;
    VECTOR_PUSH(p->arena, &definition->equations, equation);
    const Term *head = head_of(term);
    if (head->kind == TERM_NAME && !is_constructor(head)) {
        definition->name = (Name){head->name, head->span};
        add_arguments(p, &equation->params, term);
        parser_limit(p, head->span, equation->params.count, LIMIT_PARAMETERS, "parameters");
    } else {
        definition->pattern = parse_as_pattern(p, term);
    }
    return definition;
}
