#include "compiler/ppl/infer.h"

#include "compiler/ppl/limits.h"
#include "compiler/ppl/print.h"

typedef struct Inference {
    Arena *arena;
    Diagnostics *diagnostics;
    Typer typer;
    Type *basics[PPL_BASIC_COUNT];
    uint64_t work;
    bool stopped; /* a limit has been reported */
} Inference;

/* Why a term must have some type. */
typedef enum Reason {
    REASON_ARGUMENT,
    REASON_RECURSION,
    REASON_PROJECTION,
    REASON_SUBJECT,
    REASON_BRANCH,
} Reason;

typedef struct Requirement {
    Reason reason;
    const PplTerm *term;
    const PplTerm *whole; /* the function, `let rec`, projection or case that requires it */
    uint32_t position;    /* of an argument, from 0 */
} Requirement;

static Type *infer(Inference *in, const PplTerm *term);

/* Limits */

/* Follows each operation on types. False once there is no use in going on. */
static bool within_limits(Inference *in, Span span) {
    in->work += in->typer.steps;
    in->typer.steps = 0;
    if (!in->stopped && in->typer.exhausted) {
        diagnostics_error(in->diagnostics, span, "a type here has more than %d parts",
                          LIMIT_TYPE_SIZE);
    } else if (!in->stopped && in->work > PPL_LIMIT_INFERENCE) {
        diagnostics_error(in->diagnostics, span, "the types up to here have more than %d parts",
                          PPL_LIMIT_INFERENCE);
    }
    in->stopped = in->typer.exhausted || in->work > PPL_LIMIT_INFERENCE;
    return !in->stopped;
}

/* Errors */

static const char *name_of(const PplTerm *function) {
    if (function->kind == PPL_BASIC) {
        return ppl_basics[function->basic].name;
    }
    return function->kind == PPL_VARIABLE ? function->binder->name->text : NULL;
}

static const char *described(Arena *arena, const PplTerm *function, const char *otherwise) {
    return name_of(function) != NULL ? arena_format(arena, "`%s`", name_of(function)) : otherwise;
}

static bool is_else(const Requirement *need) {
    return need->reason == REASON_ARGUMENT && need->whole->kind == PPL_BASIC &&
           need->whole->basic == PPL_IF && need->position == 2;
}

static const char *heading(Arena *arena, const Requirement *need) {
    const PplTerm *whole = need->whole;
    switch (need->reason) {
    case REASON_ARGUMENT:
        return is_else(need)
                   ? "the two results of `if` differ in type"
                   : arena_format(arena, "argument %u of %s has the wrong type", need->position + 1,
                                  described(arena, whole, "this function"));
    case REASON_RECURSION:
        return arena_format(arena, "the definition of `%s` does not fit its own uses of it",
                            whole->binder->name->text);
    case REASON_PROJECTION:
        return arena_format(arena, "`pi%u/%u` needs a tuple of %u components", whole->index,
                            whole->width, whole->width);
    case REASON_SUBJECT:
        return arena_format(arena, "this `case` needs a sum of %u components", whole->width);
    default:
        return "this branch differs in type from those before it";
    }
}

static const char *hint(const Requirement *need, Type *expected, Type *found) {
    TypeKind wanted = type_resolve(expected)->kind;
    TypeKind given = type_resolve(found)->kind;
    const PplTerm *whole = need->whole;
    if (need->reason == REASON_RECURSION) {
        return NULL;
    }
    if (given == TYPE_FUNCTION && wanted != TYPE_FUNCTION) {
        return "this is a function: is an argument missing, or brackets around a call?";
    }
    if (need->reason == REASON_SUBJECT && given == TYPE_TRUTH) {
        return "a truth value is tested with `if`";
    }
    if (need->reason != REASON_ARGUMENT || is_else(need)) {
        return NULL;
    }
    if (need->term->kind == PPL_TUPLE && need->term->parts.count > 0 && wanted != TYPE_TUPLE) {
        return "arguments are separated by spaces, as in `f x y`";
    }
    if (whole->kind == PPL_VARIABLE && !whole->binder->polymorphic) {
        return "a parameter has one type in all its uses, and so has a `let rec` within itself";
    }
    if (whole->kind == PPL_BASIC && (whole->basic == PPL_EQUAL || whole->basic == PPL_NEQ)) {
        return "only integers can be compared";
    }
    return NULL;
}

static void note_type_of(Inference *in, Diagnostic *error, const PplTerm *function) {
    if (name_of(function) != NULL &&
        (function->kind == PPL_BASIC || function->binder->polymorphic)) {
        Type *type =
            function->kind == PPL_BASIC ? in->basics[function->basic] : function->binder->type;
        diagnostic_note(error, "%s : %s", name_of(function),
                        ppl_type_text(&(PplNotation){.arena = in->arena}, type));
    }
}

/* One mistake tends to show several times on its line. */
static Diagnostic *report(Inference *in, Span span, const char *message) {
    return diagnostics_line_has_error(in->diagnostics, span)
               ? NULL
               : diagnostics_error(in->diagnostics, span, "%s", message);
}

static void require(Inference *in, Requirement need, Type *expected, Type *found) {
    Span span = need.reason == REASON_RECURSION ? need.whole->binder->span : need.term->span;
    Unification result = in->stopped ? UNIFIED : type_unify(&in->typer, expected, found);
    if (!within_limits(in, span) || result == UNIFIED) {
        return;
    }
    Diagnostic *error = report(in, span, heading(in->arena, &need));
    if (error == NULL) {
        return;
    }
    PplNotation notation = {.arena = in->arena};
    diagnostic_note(error, "expected: %s", ppl_type_text(&notation, expected));
    diagnostic_note(error, "   found: %s", ppl_type_text(&notation, found));
    if (need.reason == REASON_ARGUMENT) {
        note_type_of(in, error, need.whole);
    }
    if (result == UNIFY_INFINITE) {
        diagnostic_note(error, "these could agree only if a type contained itself");
    } else if (hint(&need, expected, found) != NULL) {
        diagnostic_hint(error, "%s", hint(&need, expected, found));
    }
}

static void report_surplus(Inference *in, const Requirement *need, Type *found) {
    const char *name = described(in->arena, need->whole, "this term");
    if (need->position > 0) {
        Diagnostic *error =
            report(in, need->term->span,
                   arena_format(in->arena, "%s takes %u argument%s, but is given more", name,
                                need->position, need->position == 1 ? "" : "s"));
        note_type_of(in, error, need->whole);
        diagnostic_hint(error, "an argument that is itself a call needs brackets: `f (g x)`");
        return;
    }
    Diagnostic *error =
        report(in, need->whole->span,
               arena_format(in->arena, "%s is not a function, but is given an argument", name));
    diagnostic_note(error, "its type: %s",
                    ppl_type_text(&(PplNotation){.arena = in->arena}, found));
    diagnostic_hint(error, "%s",
                    need->whole->kind == PPL_INJECT
                        ? "an injection takes one operand, so a call needs brackets: `in1/2 (f x)`"
                        : "a function comes before its arguments, as in `plus a b`");
}

/* Rules */

/* A product or a sum of new variables. */
static Type *unknown_parts(Inference *in, TypeKind kind, uint32_t width) {
    Types parts = {ARENA_ARRAY(in->arena, Type *, width), width, width};
    VECTOR_EACH (part, parts) {
        *part = type_variable(&in->typer);
    }
    in->work += width;
    return type_compound(&in->typer, kind, NULL, parts);
}

static Type *infer_call(Inference *in, const PplTerm *term) {
    PplTerms arguments;
    const PplTerm *function = ppl_spine(in->arena, term, &arguments);
    Type *type = infer(in, function);
    for (uint32_t i = 0; i < arguments.count; i++) {
        Requirement need = {REASON_ARGUMENT, arguments.items[i], function, i};
        if (type_resolve(type)->kind == TYPE_VARIABLE) {
            require(in, need, type, unknown_parts(in, TYPE_FUNCTION, 2));
        }
        type = type_resolve(type);
        if (type->kind != TYPE_FUNCTION) {
            if (!in->stopped) {
                report_surplus(in, &need, type);
            }
            return type_variable(&in->typer);
        }
        require(in, need, type->parts.items[0], infer(in, need.term));
        type = type->parts.items[1];
    }
    return type;
}

/* The shape of a recursive function is known before its body, so that a bad call is blamed. */
static Type *shape_of(Inference *in, const PplTerm *value) {
    if (value->kind != PPL_LAMBDA) {
        return type_variable(&in->typer);
    }
    value->binder->type = type_variable(&in->typer);
    return type_function(&in->typer, value->binder->type, shape_of(in, value->parts.items[0]));
}

static Type *infer_let(Inference *in, const PplTerm *term) {
    PplBinder *binder = term->binder;
    const PplTerm *value = term->parts.items[0];
    uint32_t errors = in->diagnostics->error_count;
    in->typer.level++;
    if (term->kind == PPL_LET_REC) {
        binder->type = shape_of(in, value);
        require(in, (Requirement){REASON_RECURSION, value, term, 0}, binder->type,
                infer(in, value));
    } else {
        binder->type = infer(in, value);
    }
    in->typer.level--;
    /* The uses of a faulty definition are not to blame. */
    if (in->diagnostics->error_count > errors) {
        binder->type = type_generic(&in->typer, 0);
    }
    type_generalise(&in->typer, binder->type);
    binder->polymorphic = true;
    within_limits(in, binder->span);
    return infer(in, term->parts.items[1]);
}

static Type *infer_case(Inference *in, const PplTerm *term) {
    const PplTerm *subject = term->parts.items[0];
    Type *sum = unknown_parts(in, TYPE_SUM, term->width);
    require(in, (Requirement){REASON_SUBJECT, subject, term, 0}, sum, infer(in, subject));
    Type *result = type_variable(&in->typer);
    for (uint32_t i = 1; i < term->parts.count; i++) {
        const PplTerm *branch = term->parts.items[i];
        const PplTerm *body = branch->parts.items[0];
        branch->binder->type = sum->parts.items[branch->index - 1];
        require(in, (Requirement){REASON_BRANCH, body, term, 0}, result, infer(in, body));
    }
    return result;
}

static Type *instance(Inference *in, Type *scheme, Span span) {
    Type *type = type_instantiate(&in->typer, scheme);
    within_limits(in, span);
    return type;
}

static Type *infer(Inference *in, const PplTerm *term) {
    Typer *typer = &in->typer;
    PplBinder *binder = term->binder;
    Type *type = NULL;
    if (!within_limits(in, term->span)) {
        return type_variable(typer);
    }
    switch (term->kind) {
    case PPL_VARIABLE:
        return binder->polymorphic ? instance(in, binder->type, term->span) : binder->type;
    case PPL_BASIC:
        return instance(in, in->basics[term->basic], term->span);
    case PPL_INTEGER:
        return typer->number;
    case PPL_TRUTH:
        return typer->truth;
    case PPL_LAMBDA:
        binder->type = binder->type != NULL ? binder->type : type_variable(typer);
        return type_function(typer, binder->type, infer(in, term->parts.items[0]));
    case PPL_APPLY:
        return infer_call(in, term);
    case PPL_LET:
    case PPL_LET_REC:
        return infer_let(in, term);
    case PPL_TUPLE:
        type = unknown_parts(in, TYPE_TUPLE, term->parts.count);
        for (uint32_t i = 0; i < term->parts.count; i++) {
            type->parts.items[i] = infer(in, term->parts.items[i]);
        }
        return type;
    case PPL_PROJECT:
        type = unknown_parts(in, TYPE_TUPLE, term->width);
        require(in, (Requirement){REASON_PROJECTION, term->parts.items[0], term, 0}, type,
                infer(in, term->parts.items[0]));
        return type->parts.items[term->index - 1];
    case PPL_INJECT:
        type = unknown_parts(in, TYPE_SUM, term->width);
        type->parts.items[term->index - 1] = infer(in, term->parts.items[0]);
        return type;
    default:
        return infer_case(in, term);
    }
}

static Type *basic_type(Typer *typer, const char *letters, Type *any) {
    Type *first = *letters == 'i' ? typer->number : *letters == 'b' ? typer->truth : any;
    return letters[1] == '\0' ? first
                              : type_function(typer, first, basic_type(typer, letters + 1, any));
}

Type *ppl_infer(Diagnostics *diagnostics, const PplTerm *program) {
    Inference in = {.arena = diagnostics->arena, .diagnostics = diagnostics};
    Typer *typer = &in.typer;
    typer->arena = in.arena;
    typer->number = type_compound(typer, TYPE_INTEGER, NULL, (Types){0});
    typer->truth = type_compound(typer, TYPE_TRUTH, NULL, (Types){0});
    for (PplBasic basic = 0; basic < PPL_BASIC_COUNT; basic++) {
        in.basics[basic] = basic_type(typer, ppl_basics[basic].type, type_generic(typer, 0));
    }
    Type *type = infer(&in, program);
    while (ppl_is_let(program)) {
        program = program->parts.items[1];
    }
    /* A copy visits every part, and so measures the type. */
    type = instance(&in, type, program->span);
    return diagnostics->error_count == 0 ? type : NULL;
}
