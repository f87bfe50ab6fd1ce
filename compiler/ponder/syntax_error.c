/* What the parser says about text that it cannot take, and about words that are not declared. */
#include "compiler/ponder/parser.h"

#include "compiler/support/embedded.h"
#include "compiler/support/spelling.h"

#include <string.h>

Diagnostic *pon_fail(Parser *p, Span span, const char *format, ...) {
    if (p->has_failed) {
        return NULL;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(p->arena, format, arguments);
    va_end(arguments);
    p->has_failed = p->c->has_syntax_errors = true;
    p->failed_at = p->token;
    p->token = (Token){TOKEN_END, .span = p->token.span};
    return diagnostics_error(&p->c->diagnostics, span, "%s", message);
}

/* For what other languages would write. */
static const char *foreign_hint(const char *text) {
    static const char *const hints[][2] = {
        {"!=", "inequality is `~=`"},
        {"/=", "inequality is `~=`"},
        {"<>", "inequality is `~=`"},
        {"++", "lists are joined by `@`"},
        {"&&", "conjunction is `And`"},
        {"&", "conjunction is `And`"},
        {"||", "disjunction is `Or`, and a comment starts with `--`"},
        {"//", "a comment starts with `--`"},
        {"#", "a comment starts with `--`"},
        {"%", "the remainder is `Rem`"},
        {"mod", "the remainder is `Rem`"},
        {"div", "division is `/`"},
        {"\\", "a function is written `Int n -> n + 1`"},
        {"λ", "a function is written `Int n -> n + 1`"},
        {"[", "a list is written `1 :: 2 :: 3`, and the empty one `nil`"},
        {":=", "a declaration is written `Let name == value;`"},
        {"let", "a declaration is written `Let name == value;`"},
        {"letrec", "a declaration is written `Letrec name == Int n -> Int: value;`"},
        {"Where", "a local declaration comes first: `Let name == value; expression`"},
        {"where", "a local declaration comes first: `Let name == value; expression`"},
        {"if", "a choice is written `If a Then b Else c Fi`"},
    };
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++) {
        if (strcmp(text, hints[i][0]) == 0) {
            return hints[i][1];
        }
    }
    return NULL;
}

/* Whether a line of the text starts by declaring the word. */
static bool declares(Arena *arena, const char *text, const char *word) {
    static const char *const keywords[] = {"Let", "Letrec", "Infix", "Prefix", "Type", "Rectype"};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        if (strstr(text, arena_format(arena, "\n%s %s ", keywords[i], word)) != NULL) {
            return true;
        }
    }
    return false;
}

static const char *library_hint(Arena *arena, const char *word) {
    const EmbeddedFile *library = embedded_find("prelude/ponder/list-operations.pon");
    return word[0] != '_' && declares(arena, library->text, word)
               ? "it is in a library: start the program with `-- PARENT \"list-operations\"`"
               : NULL;
}

static const char *recursion_hint(const Parser *p, const char *word) {
    if (p->defining_type != NULL && strcmp(p->defining_type, word) == 0) {
        return "a type that refers to itself is declared by `Rectype`";
    }
    for (uint32_t i = 0; p->defining != NULL && i < p->defining->binders.count; i++) {
        if (strcmp(p->defining->binders.items[i]->name, word) == 0) {
            return "a value that refers to itself is declared by `Letrec`";
        }
    }
    return NULL;
}

static const char *subtraction_hint(Parser *p, const char *word) {
    const char *hyphen = strrchr(word, '-');
    if (hyphen == NULL) {
        return NULL;
    }
    const Symbol *left = symbol_intern(&p->c->symbols, word, hyphen - word);
    const Binder *value = pon_scope_find(&p->c->scope, left)->value;
    return value != NULL && (value->declaration == NULL || (hyphen[1] >= '0' && hyphen[1] <= '9'))
               ? arena_format(p->arena, "a hyphen joins a name; to subtract, write `%s - %s`",
                              left->text, hyphen + 1)
               : NULL;
}

static const char *spelling_hint(Parser *p, const char *word, Use use) {
    const Scope *scope = &p->c->scope;
    Spelling spelling = {.word = word};
    for (uint32_t i = scope->shadows.count; i-- > 0;) {
        const Symbol *symbol = scope->shadows.items[i].symbol;
        Use other = pon_scope_find(scope, symbol)->use;
        if ((use == USE_NONE || use == other) && symbol->text[0] != '_' && symbol->length > 1) {
            spelling_offer(&spelling, symbol->text);
        }
    }
    static const char *const keywords[] = {"Let",     "Letrec",    "Type",    "Rectype",
                                           "Capsule", "Seal",      "Infix",   "Prefix",
                                           "Bracket", "Typeinfix", "Priority"};
    for (size_t i = 0; use == USE_NONE && i < sizeof keywords / sizeof *keywords; i++) {
        spelling_offer(&spelling, keywords[i]);
    }
    return spelling.best != NULL ? arena_format(p->arena, "did you mean `%s`?", spelling.best)
                                 : NULL;
}

static void advise(Parser *p, Diagnostic *error, const Token *token, Use use) {
    const char *word = token->symbol->text;
    if (error == NULL) {
        return;
    }
    const char *hint = recursion_hint(p, word);
    hint = hint != NULL ? hint : library_hint(p->arena, word);
    if (hint == NULL && declares(p->arena, token->span.source->text + token->span.end, word)) {
        hint = "it is declared further on, and a declaration holds only for what follows it";
    }
    hint = hint != NULL ? hint : subtraction_hint(p, word);
    hint = hint != NULL ? hint : foreign_hint(word);
    hint = hint != NULL || token->kind != TOKEN_WORD ? hint : spelling_hint(p, word, use);
    if (hint == NULL && use != USE_VALUE && token->kind == TOKEN_WORD &&
        token->symbol->length < 3) {
        hint = arena_format(p->arena, "a type variable is declared by a quantifier: `!%s.`", word);
    }
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    }
}

void pon_report_undeclared(Parser *p, const Token *token, Use use) {
    /* Its declaration may have been skipped. */
    if (!p->c->has_syntax_errors) {
        advise(p,
               diagnostics_error(&p->c->diagnostics, token->span, "%s`%s` is not declared",
                                 use == USE_TYPE ? "the type " : "", token->symbol->text),
               token, use);
    }
}

static const char *describe(Parser *p, const Token *token) {
    switch (token->kind) {
    case TOKEN_END:
        return "the end of the text";
    case TOKEN_CHARACTER:
        return "a character";
    case TOKEN_STRING:
        return "a string";
    default:
        return arena_format(p->arena, "`%.60s`", token->symbol->text);
    }
}

static const char *misplacement_hint(Parser *p, const Token *token, const Meaning *meaning,
                                     const char *wanted) {
    if (meaning->opener != NULL && p->brackets == NULL) {
        return arena_format(p->arena, "no `%s` is open here", meaning->opener->text);
    }
    if (strstr(wanted, "`==`") != NULL && token->kind == TOKEN_WORD) {
        return "parameters come after it, with their types: `Let f == Int n -> n + 1;`";
    }
    if (strstr(wanted, "expression") != NULL && meaning->infix != NULL) {
        return "an infix operator needs both its operands, and cannot be passed as a function";
    }
    if (token->kind == TOKEN_SYMBOL && strcmp(token->symbol->text, "*") == 0) {
        return "the type of pairs is written `A >< B`";
    }
    switch (token->kind) {
    case TOKEN_DEFINE:
        return "`==` declares, and `=` compares";
    case TOKEN_ARROW:
        return "a parameter needs its type: `Int n -> n + 1`";
    case TOKEN_COLON:
        return "a cast has its type first, `Int: 1`, and a list is built by `::`";
    default:
        return NULL;
    }
}

static bool is_undeclared_sign(const Token *token, const Meaning *meaning) {
    bool is_capital =
        token->kind == TOKEN_WORD && token->symbol->text[0] >= 'A' && token->symbol->text[0] <= 'Z';
    return meaning->use == USE_NONE &&
           (is_capital || (token->kind == TOKEN_SYMBOL && strcmp(token->symbol->text, "]") != 0));
}

Diagnostic *pon_fail_expecting(Parser *p, const char *wanted) {
    Token token = p->token;
    const Meaning *meaning = pon_meaning(p);
    const char *hint = token.hint;
    Diagnostic *error = NULL;
    if (token.kind == TOKEN_FLAW) {
        error = pon_fail(p, token.span, "%s", token.flaw);
    } else if (is_undeclared_sign(&token, meaning)) {
        error = pon_fail(p, token.span, "expected %s, but found %s, which is not declared", wanted,
                         describe(p, &token));
        advise(p, error, &token, USE_NONE);
        return NULL;
    } else {
        /* What is missing before a declaration, or at the end, belongs to the line before. */
        bool is_late = (token.kind == TOKEN_END || token.kind >= TOKEN_LET) &&
                       p->previous.span.source != NULL && p->previous.span.line < token.span.line;
        error = pon_fail(p, is_late ? p->previous.span : token.span, "expected %s, but found %s",
                         wanted, describe(p, &token));
        hint = misplacement_hint(p, &token, meaning, wanted);
    }
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    }
    return token.kind != TOKEN_FLAW ? error : NULL;
}
