/* Syntax errors, with advice for the slips that people make most. */
#include "compiler/miranda/parser.h"

#include <string.h>

enum {
    QUOTED_BYTES = 30
};

/* A habit from another language: text at, or just before, the token that is refused. */
typedef struct Habit {
    const char *text;
    const char *hint;
} Habit;

static const Habit habits[] = {
    {"&&", "\"and\" is written `&`, and \"or\" `\\/`"},
    {"/=", "\"not equal\" is written `~=`"},
    {"!=", "\"not equal\" is written `~=`"},
    {"<>", "\"not equal\" is written `~=`"},
    {"=<", "\"at most\" is written `<=`"},
    {"!!", "a subscript is written with one `!`"},
    {"**", "a power is written `^`"},
    {"{-", "a comment starts with `||` and ends with its line"},
    {"/*", "a comment starts with `||` and ends with its line"},
    {"//", "a comment starts with `||`, and integer division is written `div`"},
    {"<-", "`<-` belongs in a comprehension; to compare with a negative number write `x < -1`"},
};

static const char *text_of(const Token *token) {
    return token->span.source->text + token->span.start;
}

static bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && strcmp(token->name->text, word) == 0;
}

static const char *habit_at(const Parser *p, const Token *token) {
    bool joined = token > p->first && token[-1].span.source == token->span.source &&
                  token[-1].span.start + 1 == token->span.start;
    for (size_t i = 0; i < sizeof habits / sizeof *habits; i++) {
        if (strncmp(text_of(token), habits[i].text, 2) == 0 ||
            (joined && strncmp(text_of(token - 1), habits[i].text, 2) == 0)) {
            return habits[i].hint;
        }
    }
    return NULL;
}

/* Advice that follows from an earlier token of the same line. */
static const char *habit_on_line(const Parser *p, const Token *token) {
    const char *hint = NULL;
    for (const Token *at = token;; at--) {
        if (at->kind == TOKEN_DIFFERENCE && (at->starts_line || text_of(at)[2] == ' ')) {
            hint = "a comment starts with `||`; `--` subtracts one list from another";
        } else if (at->kind == TOKEN_LENGTH && at->starts_line && at == p->declaration) {
            hint = "a comment starts with `||`; `#` is the length of a list";
        } else if (at->kind == TOKEN_EQUAL && at->starts_line && at != p->declaration &&
                   p->margin != NULL && at->column >= p->margin->column) {
            hint = "the `=` of a further alternative stands left of the first token after the `=` "
                   "above";
        } else if (is_word(at, "let")) {
            hint =
                "Miranda has no `let`: put local definitions after the expression, under `where`";
        } else if (is_word(at, "case")) {
            hint = "Miranda has no `case`: write a function with one equation for each pattern";
        } else if (at->starts_line && is_word(at, "import")) {
            hint = "another script is brought in by `%include \"name\"`";
        } else if (at->starts_line && is_word(at, "module")) {
            hint = "a script has no heading; `%export` says which names it offers";
        } else if (at->starts_line && (is_word(at, "data") || at->kind == TOKEN_TYPE)) {
            hint =
                "types are defined as in `tree * ::= Leaf | Node * [tree *]` and `word == [char]`";
        }
        if (at->starts_line || at == p->first) {
            return hint;
        }
    }
}

static const char *keyword_hint(const Parser *p, const Token *token) {
    switch (token->kind) {
    case TOKEN_IF:
        return "Miranda has no `if then else`: write `= a, if test` and below it `= b, otherwise`";
    case TOKEN_OTHERWISE:
        return "`otherwise` is a guard, and follows a comma: `= value, otherwise`";
    case TOKEN_BAR:
        return "a guard follows its value: `f x = value, if test`";
    case TOKEN_HAS_TYPE:
        return "a type is stated only for a top-level name, on a line of its own";
    case TOKEN_ABSTYPE:
    case TOKEN_SHOW:
    case TOKEN_READVALS:
    case TOKEN_TYPE:
    case TOKEN_WITH:
        return arena_format(p->arena, "`%s` is a reserved word", token->name->text);
    default:
        return NULL;
    }
}

static Diagnostic *report(Parser *p, Span span, const char *message, const char *hint) {
    if (p->failed) {
        return NULL;
    }
    p->failed = true;
    Diagnostic *error = diagnostics_error(p->diagnostics, span, "%s", message);
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    }
    return error;
}

static Diagnostic *report_offside(Parser *p, const Token *token, const Token *margin) {
    const char *hint =
        arena_format(p->arena,
                     "every line of a right hand side starts at or right of its first token: "
                     "indent this to column %u or beyond",
                     margin->column);
    const char *message =
        token->kind == TOKEN_WHERE ? "this `where` is offside" : "this line is offside";
    Diagnostic *error = report(p, token->span, message, hint);
    diagnostic_place(error, margin->span, "the right hand side starts here");
    return error;
}

static bool blames_layout(const Parser *p) {
    return p->suspect == p->declaration && p->suspect != NULL && p->divider != NULL;
}

Diagnostic *parser_fail(Parser *p, Span span, const char *message) {
    if (p->failed) {
        return NULL;
    }
    const char *hint = habit_on_line(p, p->declaration);
    if (blames_layout(p) && hint == NULL) {
        report_offside(p, p->suspect, p->crossed);
        return NULL;
    }
    const Token *last = p->next > p->declaration ? p->next - 1 : p->next;
    return report(p, span, message, hint != NULL ? hint : habit_on_line(p, last));
}

static const char *describe(const Parser *p, const Token *token) {
    if (token->kind == TOKEN_END) {
        return "the end of the text";
    }
    int length = (int)(token->span.end - token->span.start);
    if (token->kind == TOKEN_LITERAL && token->literal->kind == LITERAL_STRING) {
        return "a string";
    }
    return length > QUOTED_BYTES ? arena_format(p->arena, "`%.*s...`", QUOTED_BYTES, text_of(token))
                                 : arena_format(p->arena, "`%.*s`", length, text_of(token));
}

/* Whether the line that starts here, though offside, is meant as a part of the declaration. */
static bool continues_declaration(const Parser *p, const Token *token) {
    if (token->column > p->declaration->column) {
        return true;
    }
    const Token *at = token;
    do {
        if (parser_is_divider(at->kind)) {
            return false;
        }
        at++;
    } while (!at->starts_line && at->kind != TOKEN_END);
    return token->column > p->first->column;
}

Diagnostic *parser_expected(Parser *p, const char *what) {
    const Token *token = p->next;
    TokenKind kind = parser_peek(p);
    if (p->failed) {
        return NULL;
    }
    if (kind == TOKEN_OFFSIDE && token->kind == TOKEN_ERROR && token->column == 1) {
        return report(p, token->span, token->flaw->message, token->flaw->hint);
    }
    if (kind == TOKEN_OFFSIDE && continues_declaration(p, token)) {
        report_offside(p, token, p->margin);
        return NULL;
    }
    if ((kind == TOKEN_OFFSIDE || kind == TOKEN_END) && token > p->first) {
        return report(p, token[-1].span,
                      arena_format(p->arena, "expected %s after %s", what, describe(p, token - 1)),
                      habit_on_line(p, token - 1));
    }
    const char *hint = habit_on_line(p, token);
    if (kind == TOKEN_ERROR) {
        return report(p, token->span, token->flaw->message, hint ? hint : token->flaw->hint);
    }
    hint = hint != NULL ? hint : habit_at(p, token);
    if (blames_layout(p) && hint == NULL && kind != TOKEN_BAR) {
        report_offside(p, p->suspect, p->crossed);
        return NULL;
    }
    return report(p, token->span,
                  arena_format(p->arena, "expected %s, but found %s", what, describe(p, token)),
                  hint != NULL ? hint : keyword_hint(p, token));
}
