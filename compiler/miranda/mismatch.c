#include "compiler/miranda/mismatch.h"

#include "compiler/miranda/elaborate.h"
#include "compiler/miranda/type_text.h"

static const char *quoted(Arena *arena, const Term *function) {
    switch (function->kind) {
    case TERM_NAME:
        return arena_format(arena, "`%s`", function->name->text);
    case TERM_OPERATOR:
        return arena_format(arena, "`%s`", token_info[function->operation].spelling);
    case TERM_SHOW:
        return "`show`";
    case TERM_READVALS:
        return "`readvals`";
    default:
        return "this expression";
    }
}

static const char *ordinal(Arena *arena, uint32_t n) {
    static const char *const words[] = {"first", "second", "third", "fourth", "fifth"};
    static const char *const endings[] = {"th", "st", "nd", "rd"};
    if (n <= sizeof words / sizeof *words) {
        return words[n - 1];
    }
    return arena_format(arena, "%u%s", n, endings[n % 10 > 3 || n / 10 % 10 == 1 ? 0 : n % 10]);
}

static bool is_operation(const Term *term, TokenKind operation) {
    return term != NULL && term->kind == TERM_OPERATOR && term->operation == operation;
}

static const char *argument_heading(Arena *arena, const Demand *demand) {
    const Term *function = demand->function;
    const char *name = quoted(arena, function);
    if (!demand->infix) {
        return arena_format(arena, "the %s argument of %s has the wrong type",
                            ordinal(arena, demand->index + 1), name);
    }
    bool prefix = function->kind == TERM_OPERATOR &&
                  token_info[function->operation].grouping == GROUPING_PREFIX;
    const char *side = demand->index == 0 ? "left " : "right ";
    return arena_format(arena, "the %soperand of %s has the wrong type", prefix ? "" : side, name);
}

static const char *heading(Arena *arena, const Demand *demand) {
    const Symbol *defined = demand->definition != NULL ? demand->definition->name.symbol : NULL;
    switch (demand->kind) {
    case DEMAND_ARGUMENT:
        return argument_heading(arena, demand);
    case DEMAND_FUNCTION:
        return demand->index == 0
                   ? arena_format(arena, "%s is not a function, but is given an argument",
                                  quoted(arena, demand->function))
                   : arena_format(arena, "%s takes %u argument%s, but is given more",
                                  quoted(arena, demand->function), demand->index,
                                  demand->index == 1 ? "" : "s");
    case DEMAND_RESULT:
        return defined == NULL
                   ? "this value has the wrong type"
                   : arena_format(arena, "this result of `%s` has the wrong type", defined->text);
    case DEMAND_PARAMETER:
        return "this equation has more parameters than the function's type";
    case DEMAND_PATTERN:
        return "this pattern has the wrong type";
    case DEMAND_GUARD:
        return "this guard is not a truth value";
    case DEMAND_FILTER:
        return "this filter is not a truth value";
    case DEMAND_ELEMENT:
        return "this element differs in type from those before it";
    case DEMAND_RANGE:
        return "a range is made of numbers";
    case DEMAND_GENERATOR:
        return "a generator draws from a list";
    default:
        return "the next value of this recurrence differs in type from the first";
    }
}

static bool is_abstract(Type *type) {
    type = type_resolve(type);
    return type->kind == TYPE_NAMED && type->name->as_type.form == FORM_ABSTRACT;
}

static bool is_function(Type *type) {
    return type_resolve(type)->kind == TYPE_FUNCTION;
}

/* Advice that follows from what is being applied. */
static const char *application_hint(const Demand *demand, Unification failure, Type *found) {
    const Term *function = demand->function;
    if (demand->kind == DEMAND_FUNCTION) {
        return demand->index == 0 ? "is an operator or a comma missing?"
                                  : "an argument that is itself a call needs brackets: `f (g x)`";
    }
    if (is_operation(function, TOKEN_MINUS) && demand->index == 0 && is_function(found)) {
        return "`f -1` subtracts 1 from `f`; a negative argument needs brackets: `f (-1)`";
    }
    if (is_operation(function, TOKEN_DIFFERENCE) && type_element(found) == NULL) {
        return "a comment starts with `||`; `--` subtracts one list from another";
    }
    if (is_operation(function, TOKEN_CONS) && (failure == UNIFY_INFINITE || !type_element(found))) {
        return "`:` puts one element before a list; to put one after it, write `xs ++ [x]`";
    }
    if (is_operation(function, TOKEN_PLUS) && type_element(found) != NULL) {
        return "lists and strings are joined with `++`";
    }
    return NULL;
}

/* Advice that follows from the two types. */
static const char *type_hint(Typer *typer, const Demand *demand, Type *expected, Type *found) {
    const Term *term = demand->term;
    if (is_abstract(expected) != is_abstract(found)) {
        return "only the functions in an abstype's signature see its representation";
    }
    if (term == NULL) {
        return NULL;
    }
    if (is_function(found) && !is_function(expected)) {
        return "this is a function: is an argument missing, or brackets around a call?";
    }
    if (type_element(expected) != NULL && type_is(found, typer->character)) {
        return "single quotes make a character, and double quotes a string; `[c]` is a string too";
    }
    if (type_is(expected, typer->character) && type_is_string(typer, found)) {
        return "double quotes make a string, and single quotes a character";
    }
    if (type_is_string(typer, expected) && type_element(found) == NULL) {
        return "`show` turns a value into a string";
    }
    if (demand->kind == DEMAND_RANGE && type_is(found, typer->character)) {
        return "for characters, write `map decode [code 'a'..code 'z']`";
    }
    if (term->kind == TERM_TUPLE && demand->kind == DEMAND_ARGUMENT && !demand->infix &&
        type_resolve(expected)->kind != TYPE_TUPLE) {
        return "arguments are separated by spaces, as in `f x y`";
    }
    return NULL;
}

static const char *hint(Typer *typer, const Demand *demand, Unification failure, Type *expected,
                        Type *found) {
    const char *text = demand->function ? application_hint(demand, failure, found) : NULL;
    if (text == NULL && failure == UNIFY_RIGID) {
        text = "a signature's type variable stands for any type, but this needs a particular one";
    }
    return text != NULL || failure != UNIFY_CLASH || demand->kind == DEMAND_PARAMETER
               ? text
               : type_hint(typer, demand, expected, found);
}

static void mention_sources(Arena *arena, Diagnostic *error, const Demand *demand) {
    const Term *function = demand->function;
    const Entity *callee = function && function->kind == TERM_NAME ? function->entity : NULL;
    if (callee != NULL && (callee->kind != ENTITY_VALUE || callee->as_value.polymorphic) &&
        (demand->index > 0 || demand->kind == DEMAND_ARGUMENT)) {
        TypeNotation notation = {.arena = arena};
        diagnostic_note(error, "%s :: %s", function->name->text,
                        type_text(&notation, callee->type));
    }
    if (demand->definition != NULL && demand->definition->defined.count == 1) {
        const Signature *signature = demand->definition->defined.items[0]->as_value.signature;
        if (signature != NULL) {
            diagnostic_place(error, signature->type->span, "the type is stated here");
        }
    }
}

void mismatch_report(Compilation *c, const Demand *demand, Unification failure, Type *expected,
                     Type *found) {
    Span span = demand->term != NULL ? demand->term->span : demand->span;
    if (demand->kind == DEMAND_FUNCTION && demand->index == 0) {
        span = demand->function->span;
    }
    if (elaborate_report_size(c, span) || diagnostics_line_has_error(&c->diagnostics, span)) {
        return;
    }
    Diagnostic *error = diagnostics_error(&c->diagnostics, span, "%s", heading(c->arena, demand));
    if (error == NULL) {
        return;
    }
    TypeNotation notation = {.arena = c->arena};
    type_text_reserve(&notation, expected);
    type_text_reserve(&notation, found);
    if (demand->kind == DEMAND_FUNCTION && demand->index == 0) {
        diagnostic_note(error, "its type: %s", type_text(&notation, found));
    } else if (demand->kind != DEMAND_FUNCTION && demand->kind != DEMAND_PARAMETER) {
        diagnostic_note(error, "expected: %s", type_text(&notation, expected));
        diagnostic_note(error, "   found: %s", type_text(&notation, found));
    }
    if (failure == UNIFY_INFINITE) {
        diagnostic_note(error, "these could agree only if a type contained itself");
    }
    mention_sources(c->arena, error, demand);
    const char *advice = hint(&c->typer, demand, failure, expected, found);
    if (advice != NULL) {
        diagnostic_hint(error, "%s", advice);
    }
}
