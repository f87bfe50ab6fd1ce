/* Recursive descent. The first syntax error ends the parse, since a program is one term and has no
 * place at which to start again. */
#include "compiler/ppl/parse.h"

#include "compiler/ppl/lexer.h"
#include "compiler/ppl/limits.h"

#include <setjmp.h>

enum {
    QUOTED_BYTES = 30,
    LISTED_COMPONENTS = 5,
};

typedef struct Reader {
    Arena *arena;
    PplScope *scope;
    PplLexer lexer;
    PplToken next;
    PplToken last;
    uint32_t depth;
    jmp_buf stop;
} Reader;

static PplTerm *parse_term(Reader *r);

/* Errors */

static Diagnostic *report(Reader *r, Span span, const char *message, const char *hint) {
    Diagnostic *error = diagnostics_error(r->scope->diagnostics, span, "%s", message);
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    }
    return error;
}

static _Noreturn void fail(Reader *r, Span span, const char *message, const char *hint) {
    report(r, span, message, hint);
    longjmp(r->stop, 1);
}

static const char *quoted(Reader *r, Span span) {
    bool cut = span.end - span.start > QUOTED_BYTES;
    return arena_format(r->arena, "`%.*s%s`", cut ? QUOTED_BYTES : (int)(span.end - span.start),
                        span.source->text + span.start, cut ? "..." : "");
}

static Diagnostic *report_expected(Reader *r, const char *what, const char *hint) {
    if (r->next.kind == PPL_TOKEN_ERROR) {
        return report(r, r->next.span, r->next.message, r->next.hint);
    }
    if (r->next.kind == PPL_TOKEN_END) {
        const char *after = quoted(r, r->last.span);
        return report(r, r->last.span, arena_format(r->arena, "expected %s after %s", what, after),
                      hint);
    }
    if (r->next.kind == PPL_TOKEN_EQUALS && hint == NULL) {
        hint = "a definition starts with `let`, and a comparison is written `equal a b`";
    }
    const char *found = quoted(r, r->next.span);
    return report(r, r->next.span, arena_format(r->arena, "expected %s, but found %s", what, found),
                  hint);
}

static _Noreturn void fail_expected(Reader *r, const char *what, const char *hint) {
    report_expected(r, what, hint);
    longjmp(r->stop, 1);
}

static void check_limit(Reader *r, uint32_t count, uint32_t limit, const char *what) {
    if (count >= limit) {
        fail(r, r->next.span, arena_format(r->arena, "more than %u %s", limit, what), NULL);
    }
}

/* Tokens */

static PplToken take(Reader *r) {
    r->last = r->next;
    r->next = ppl_scan(&r->lexer);
    return r->last;
}

static bool accept(Reader *r, PplTokenKind kind) {
    bool found = r->next.kind == kind;
    if (found) {
        take(r);
    }
    return found;
}

static void expect(Reader *r, PplTokenKind kind, const char *what, const char *hint) {
    if (!accept(r, kind)) {
        fail_expected(r, what, hint);
    }
}

/* The same for the partner of the token at `opening`. */
static void expect_partner(Reader *r, PplTokenKind kind, const char *what, Span opening) {
    if (accept(r, kind)) {
        return;
    }
    Diagnostic *error = report_expected(r, what, NULL);
    if (r->next.kind != PPL_TOKEN_ERROR) {
        diagnostic_place(error, opening, "this %s needs it", quoted(r, opening));
    }
    longjmp(r->stop, 1);
}

static bool at_operand(const Reader *r) {
    switch (r->next.kind) {
    case PPL_TOKEN_NAME:
    case PPL_TOKEN_INTEGER:
    case PPL_TOKEN_TRUE:
    case PPL_TOKEN_FALSE:
    case PPL_TOKEN_OPEN:
    case PPL_TOKEN_PROJECT:
    case PPL_TOKEN_INJECT:
    case PPL_TOKEN_LAMBDA:
    case PPL_TOKEN_CASE:
    case PPL_TOKEN_LET:
        return true;
    default:
        return false;
    }
}

/* Terms */

static PplTerm *new_term(Reader *r, PplKind kind, Span span) {
    PplTerm *term = ARENA_NEW(r->arena, PplTerm);
    term->kind = kind;
    term->span = span;
    return term;
}

static PplTerm *add_part(Reader *r, PplTerm *term, PplTerm *part) {
    VECTOR_PUSH(r->arena, &term->parts, part);
    term->span = span_join(term->span, r->last.span);
    return term;
}

static PplTerm *nested(Reader *r, PplTerm *(*parse)(Reader *r)) {
    check_limit(r, r->depth++, PPL_LIMIT_NESTING, "terms lie inside each other");
    PplTerm *term = parse(r);
    r->depth--;
    return term;
}

static const char *binder_hint(Reader *r) {
    if (r->next.kind == PPL_TOKEN_OPEN) {
        return "PPL has no patterns: name the whole tuple, and take its components with `pi1/2`";
    }
    return r->next.name != NULL
               ? arena_format(r->arena, "`%s` is a reserved word", r->next.name->text)
               : NULL;
}

static PplBinder *parse_binder(Reader *r) {
    if (!accept(r, PPL_TOKEN_NAME)) {
        fail_expected(r, "a name", binder_hint(r));
    }
    PplBinder *binder = ARENA_NEW(r->arena, PplBinder);
    *binder = (PplBinder){.name = r->last.name, .span = r->last.span};
    return binder;
}

static PplTerm *parse_scope_of(Reader *r, PplBinder *binder) {
    ppl_scope_enter(r->scope, binder);
    PplTerm *body = parse_term(r);
    ppl_scope_leave(r->scope, 1);
    return body;
}

/* function = { name } divider term, after `count` parameters. */
static PplTerm *parse_function(Reader *r, PplTokenKind divider, uint32_t count) {
    if (r->next.kind != PPL_TOKEN_NAME && r->next.kind != PPL_TOKEN_OPEN) {
        bool is_lambda = divider == PPL_TOKEN_DOT;
        const char *form = is_lambda ? "a function is written `\\x y. body`"
                                     : "a definition is written `let f x y = value in body`";
        expect(r, divider, is_lambda ? "`.`" : "`=`", form);
        return parse_term(r);
    }
    check_limit(r, count, PPL_LIMIT_PARAMETERS, "parameters in one function");
    PplTerm *lambda = new_term(r, PPL_LAMBDA, r->next.span);
    lambda->binder = parse_binder(r);
    ppl_scope_enter(r->scope, lambda->binder);
    add_part(r, lambda, parse_function(r, divider, count + 1));
    ppl_scope_leave(r->scope, 1);
    return lambda;
}

/* lambda = "\" name { name } "." term */
static PplTerm *parse_lambda(Reader *r) {
    Span start = take(r).span;
    if (r->next.kind != PPL_TOKEN_NAME) {
        fail_expected(r, "a name", binder_hint(r));
    }
    PplTerm *lambda = parse_function(r, PPL_TOKEN_DOT, 0);
    lambda->span = span_join(start, r->last.span);
    return lambda;
}

/* definition = "let" [ "rec" ] name { name } "=" term "in"
 *
 * Leaves the name in scope, and the body to the caller. */
static PplTerm *parse_definition(Reader *r) {
    PplTerm *let = new_term(r, PPL_LET, take(r).span);
    let->kind = accept(r, PPL_TOKEN_REC) ? PPL_LET_REC : PPL_LET;
    let->binder = parse_binder(r);
    if (let->kind == PPL_LET_REC) {
        ppl_scope_enter(r->scope, let->binder);
    }
    Table *being_defined = &r->scope->being_defined;
    PplBinder *outer = table_get(being_defined, let->binder->name);
    table_put(r->arena, being_defined, let->binder->name, let->binder);
    PplTerm *value = parse_function(r, PPL_TOKEN_EQUALS, 0);
    table_put(r->arena, being_defined, let->binder->name, outer);
    expect_partner(r, PPL_TOKEN_IN, "`in`", let->span);
    if (let->kind == PPL_LET) {
        ppl_scope_enter(r->scope, let->binder);
    }
    return add_part(r, let, value);
}

static PplTerm *new_component(Reader *r, PplKind kind) {
    PplToken token = take(r);
    PplTerm *term = new_term(r, kind, token.span);
    term->index = token.index;
    term->width = token.width;
    return term;
}

static void warn_of_repetition(Reader *r, const PplTerm *match, const PplTerm *branch) {
    const PplTerm *first = ppl_branch(match, branch->index);
    if (first != NULL) {
        Diagnostic *warning = diagnostics_warning(
            r->scope->diagnostics, branch->span,
            "this branch is never taken, since in%u/%u has one", branch->index, branch->width);
        diagnostic_hint(warning, "a `case` in a branch needs brackets, or it takes those after it");
        diagnostic_place(warning, first->span, "the first is here");
    }
}

static void warn_of_gaps(Reader *r, const PplTerm *match, Span keyword) {
    const char *listed = "";
    uint32_t missing = 0;
    for (uint32_t index = 1; index <= match->width; index++) {
        if (ppl_branch(match, index) == NULL && missing++ < LISTED_COMPONENTS) {
            listed = arena_format(r->arena, "%s%sin%u/%u", listed, missing > 1 ? ", " : "", index,
                                  match->width);
        }
    }
    if (missing > LISTED_COMPONENTS) {
        listed = arena_format(r->arena, "%s and %u more", listed, missing - LISTED_COMPONENTS);
    }
    if (missing > 0) {
        Diagnostic *warning = diagnostics_warning(r->scope->diagnostics, keyword,
                                                  "this `case` has no branch for %s", listed);
        diagnostic_note(warning, "the program stops with an error if it meets such a value");
    }
}

/* branch = injection name "=>" term */
static PplTerm *parse_branch(Reader *r, PplTerm *match) {
    static const char form[] = "a branch is written `in1/2 x => result`";
    if (r->next.kind != PPL_TOKEN_INJECT) {
        fail_expected(r, "a branch", form);
    }
    check_limit(r, match->parts.count - 1, PPL_LIMIT_WIDTH, "branches in one `case`");
    PplTerm *branch = new_component(r, PPL_BRANCH);
    if (match->parts.count > 1 && branch->width != match->width) {
        fail(r, branch->span,
             arena_format(r->arena, "this branch is for a sum of %u, but the first for one of %u",
                          branch->width, match->width),
             "a `case` in a branch needs brackets, or it takes those after it");
    }
    match->width = branch->width;
    warn_of_repetition(r, match, branch);
    branch->binder = parse_binder(r);
    expect(r, PPL_TOKEN_ARROW, "`=>`", form);
    VECTOR_PUSH(r->arena, &branch->parts, parse_scope_of(r, branch->binder));
    return branch;
}

/* case = "case" term "of" [ [ "|" ] branch { "|" branch } ] */
static PplTerm *parse_case(Reader *r) {
    Span keyword = take(r).span;
    PplTerm *match = new_term(r, PPL_CASE, keyword);
    PplTerm *subject = parse_term(r);
    expect_partner(r, PPL_TOKEN_OF, "`of`", keyword);
    add_part(r, match, subject);
    if (accept(r, PPL_TOKEN_BAR) || at_operand(r)) {
        do {
            add_part(r, match, parse_branch(r, match));
        } while (accept(r, PPL_TOKEN_BAR));
    }
    warn_of_gaps(r, match, keyword);
    return match;
}

/* bracketed = "(" [ term { "," term } ] ")" */
static PplTerm *parse_bracketed(Reader *r) {
    Span opening = take(r).span;
    PplTerm *tuple = new_term(r, PPL_TUPLE, opening);
    if (r->next.kind != PPL_TOKEN_CLOSE) {
        do {
            check_limit(r, tuple->parts.count, PPL_LIMIT_WIDTH, "components in one tuple");
            add_part(r, tuple, parse_term(r));
        } while (accept(r, PPL_TOKEN_COMMA));
    }
    expect_partner(r, PPL_TOKEN_CLOSE, "`)`", opening);
    tuple->span = span_join(opening, r->last.span);
    return tuple->parts.count == 1 ? tuple->parts.items[0] : tuple;
}

static PplTerm *parse_integer(Reader *r) {
    PplTerm *term = new_term(r, PPL_INTEGER, take(r).span);
    const char *text = term->span.source->text + term->span.start;
    const char *end = term->span.source->text + term->span.end;
    const char *digits = text + (*text == '-');
    while (*digits == '0' && digits + 1 < end) {
        digits++;
    }
    term->digits = arena_format(r->arena, "%s%s", *text == '-' && *digits != '0' ? "-" : "",
                                arena_string(r->arena, digits, end - digits));
    return term;
}

/* operand = name | integer | "true" | "false" | bracketed | lambda | case | definition term
 *         | ( projection | injection ) operand */
static PplTerm *parse_operand(Reader *r) {
    PplTerm *term = NULL;
    switch (r->next.kind) {
    case PPL_TOKEN_NAME:
        term = new_term(r, PPL_VARIABLE, take(r).span);
        ppl_scope_resolve(r->scope, r->last.name, term);
        return term;
    case PPL_TOKEN_INTEGER:
        return parse_integer(r);
    case PPL_TOKEN_TRUE:
    case PPL_TOKEN_FALSE:
        term = new_term(r, PPL_TRUTH, take(r).span);
        term->truth = r->last.kind == PPL_TOKEN_TRUE;
        return term;
    case PPL_TOKEN_OPEN:
        return parse_bracketed(r);
    case PPL_TOKEN_LAMBDA:
        return parse_lambda(r);
    case PPL_TOKEN_CASE:
        return parse_case(r);
    case PPL_TOKEN_LET:
        term = parse_definition(r);
        add_part(r, term, parse_term(r));
        ppl_scope_leave(r->scope, 1);
        return term;
    case PPL_TOKEN_PROJECT:
    case PPL_TOKEN_INJECT:
        term = new_component(r, r->next.kind == PPL_TOKEN_INJECT ? PPL_INJECT : PPL_PROJECT);
        if (!at_operand(r)) {
            fail_expected(r, "an operand", "as a function, it is written like `\\x. pi1/2 x`");
        }
        return add_part(r, term, nested(r, parse_operand));
    default:
        fail_expected(r, "a term", NULL);
    }
}

/* term = operand { operand } */
static PplTerm *parse_application(Reader *r) {
    Span start = r->next.span;
    PplTerm *term = parse_operand(r);
    for (uint32_t count = 0; at_operand(r); count++) {
        check_limit(r, count, PPL_LIMIT_PARAMETERS, "arguments in one call");
        PplTerm *call = add_part(r, new_term(r, PPL_APPLY, start), term);
        term = add_part(r, call, parse_operand(r));
    }
    return term;
}

static PplTerm *parse_term(Reader *r) {
    return nested(r, parse_application);
}

/* program = { definition } term, after `count` definitions. */
static PplTerm *parse_program(Reader *r, uint32_t count) {
    if (r->next.kind == PPL_TOKEN_LET) {
        check_limit(r, count, PPL_LIMIT_DEFINITIONS, "definitions in one program");
        PplTerm *let = parse_definition(r);
        return add_part(r, let, parse_program(r, count + 1));
    }
    if (r->next.kind == PPL_TOKEN_END && count == 0) {
        fail(r, r->next.span, "there is no term to evaluate", NULL);
    }
    PplTerm *term = parse_term(r);
    if (r->next.kind == PPL_TOKEN_CLOSE) {
        fail(r, r->next.span, "this `)` closes no bracket", NULL);
    }
    expect(r, PPL_TOKEN_END, "the end of the program",
           r->next.kind == PPL_TOKEN_COMMA ? "a tuple needs brackets: `(a, b)`" : NULL);
    return term;
}

PplTerm *ppl_parse(Symbols *symbols, PplScope *scope, const Source *source) {
    Reader r = {.arena = symbols->arena, .scope = scope, .lexer = ppl_lexer(symbols, source)};
    take(&r);
    if (setjmp(r.stop) != 0) {
        return NULL;
    }
    return parse_program(&r, 0);
}
