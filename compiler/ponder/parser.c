#include "compiler/ponder/parser.h"

#include "compiler/ponder/limits.h"
#include "compiler/ponder/parse.h"

#include <string.h>

enum {
    MAX_SPLIT_BYTES = 16
};

/* An operand that waits, with the operator after it. */
typedef struct Waiting {
    void *operand;
    Token token;
    const Meaning *meaning;
} Waiting;

const Meaning *pon_meaning(const Parser *p) {
    return pon_scope_find(&p->c->scope, p->token.symbol);
}

static bool is_punctuation(const Parser *p, const Symbol *symbol) {
    const Meaning *meaning = pon_scope_find(&p->c->scope, symbol);
    return symbol->keyword != 0 || meaning->bracket != NULL || meaning->opener != NULL;
}

static bool is_known(const Parser *p, const Symbol *symbol) {
    return symbol->keyword != 0 || pon_scope_find(&p->c->scope, symbol)->use != USE_NONE;
}

static bool may_touch(const Parser *p, const Symbol *first, const Symbol *rest) {
    return is_known(p, first) && is_known(p, rest) && first->keyword != TOKEN_FORALL &&
           (is_punctuation(p, first) || is_punctuation(p, rest) || strcmp(rest->text, "-") == 0);
}

/* A run of signs that is not declared may be two symbols, as in `->!` and `*-`. */
static void split_symbol(Parser *p) {
    const Symbol *whole = p->token.symbol;
    if (p->token.kind != TOKEN_SYMBOL || whole->length > MAX_SPLIT_BYTES || is_known(p, whole)) {
        return;
    }
    uint32_t length = 0;
    while (length + 1 < whole->length && (unsigned char)whole->text[length] < 0x80) {
        length++;
    }
    for (; length > 0; length--) {
        if (may_touch(p, symbol_intern(&p->c->symbols, whole->text, length),
                      symbol_named(&p->c->symbols, whole->text + length))) {
            pon_cut_symbol(&p->lexer, &p->token, length);
            return;
        }
    }
}

void pon_advance_to_new_symbol(Parser *p) {
    if (!p->has_failed) {
        p->previous = p->token;
        p->token = pon_scan(&p->lexer);
        p->c->typer.ration += LIMIT_WORK_PER_TOKEN;
    }
}

Token pon_advance(Parser *p) {
    Token token = p->token;
    pon_advance_to_new_symbol(p);
    split_symbol(p);
    return token;
}

bool pon_is(const Parser *p, const char *text) {
    return p->token.symbol != NULL && strcmp(p->token.symbol->text, text) == 0;
}

bool pon_accept(Parser *p, const char *text) {
    bool found = pon_is(p, text);
    if (found) {
        pon_advance(p);
    }
    return found;
}

bool pon_expect(Parser *p, const char *text, const char *wanted) {
    bool found = pon_accept(p, text);
    if (!found) {
        pon_fail_expecting(p, wanted);
    }
    return found;
}

Span pon_span_from(const Parser *p, Span start) {
    return span_join(start, p->previous.span);
}

bool pon_nest(Parser *p) {
    if (p->nesting == LIMIT_NESTING) {
        pon_fail(p, p->token.span,
                 "more than %d brackets, functions or types lie inside each other", LIMIT_NESTING);
        return false;
    }
    p->nesting++;
    return true;
}

static int level_of(const Meaning *meaning) {
    return meaning->fixity.level != 0 ? meaning->fixity.level : LEVEL_DEFAULT;
}

/* Between two of one priority, the one on the left decides. */
static bool comes_first(const Meaning *left, const Meaning *right) {
    return right == NULL || level_of(left) < level_of(right) ||
           (level_of(left) == level_of(right) && !left->fixity.to_right);
}

void *pon_parse_operators(Parser *p, const Grammar *grammar, Reach reach, void *first) {
    VECTOR(Waiting) stack = {0};
    for (void *operand = first;; operand = grammar->operand(p)) {
        const Meaning *next = grammar->infix(p, reach);
        next = next != NULL && level_of(next) <= reach.level ? next : NULL;
        if (next != NULL && stack.count == LIMIT_CHAIN) {
            pon_fail(p, p->token.span, "more than %d operators lie inside each other", LIMIT_CHAIN);
            return operand;
        }
        while (stack.count > 0 && comes_first(stack.items[stack.count - 1].meaning, next)) {
            const Waiting *left = &stack.items[--stack.count];
            operand = grammar->join(p, &left->token, left->meaning, left->operand, operand);
        }
        if (next == NULL) {
            return operand;
        }
        VECTOR_PUSH(p->arena, &stack, ((Waiting){operand, pon_advance(p), next}));
    }
}

static void recover(Parser *p) {
    p->has_failed = false;
    p->token = p->failed_at;
    while (p->token.kind != TOKEN_END && (p->token.kind < TOKEN_LET || p->token.span.column > 1)) {
        pon_advance(p);
    }
}

static bool ends_file(const Parser *p) {
    return p->token.kind == TOKEN_END || p->token.kind == TOKEN_HOLE;
}

/* file = {declaration ";"} [expression [";"] | "HOLE"] */
Term *pon_parse_file(Compilation *c, const Source *source, Span *end) {
    Parser p = {.c = c, .arena = c->arena, .lexer = pon_lexer(&c->symbols, source)};
    uint32_t first = c->declarations.count;
    Term *expression = NULL;
    pon_advance(&p);
    while (p.token.kind != TOKEN_END && !c->typer.is_exhausted) {
        if (p.token.kind >= TOKEN_LET) {
            pon_parse_declaration(&p, &c->declarations);
            if (!ends_file(&p)) {
                pon_expect(&p, ";", "`;` after the declaration");
            }
        } else {
            if (!pon_accept(&p, "HOLE")) {
                expression =
                    pon_parse_expression(&p, (Reach){LEVEL_LOOSEST, .inner_level = LEVEL_COMMA});
                pon_accept(&p, ";");
            }
            if (p.token.kind != TOKEN_END) {
                pon_fail_expecting(&p, "the end of the program");
            }
        }
        if (p.has_failed) {
            recover(&p);
        }
    }
    for (uint32_t i = first; i < c->declarations.count; i++) {
        c->declarations.items[i]->is_top_level = true;
    }
    *end = p.previous.span.source != NULL ? p.previous.span : p.token.span;
    pon_is_exhausted(c, *end);
    return expression;
}
