/* What is said about a type error. */
#include "compiler/ponder/apply.h"

#include "compiler/ponder/type_text.h"

#include <string.h>

enum {
    MAX_MEANINGS_SHOWN = 8
};

static bool is_standard(Type *type, const char *name) {
    const Generator *generator = pon_under_quantifiers(type)->generator;
    return generator != NULL && strcmp(generator->name, name) == 0 &&
           (generator->span.source == NULL || generator->span.source->library);
}

static bool is_text(Type *type) {
    type = pon_resolve(type);
    return is_standard(type, "String") ||
           (type->kind == TYPE_GENERATED && is_standard(type, "List") &&
            is_standard(type->parts.items[0], "Char"));
}

static const Generator *sealed_capsule(Type *type) {
    const Generator *generator = pon_resolve(type)->generator;
    return generator != NULL && generator->is_sealed && !generator->span.source->library ? generator
                                                                                         : NULL;
}

static const char *advice(Type *expected, Type *found) {
    if (is_standard(expected, "Else-part")) {
        return is_standard(found, "Else-part") ? NULL : "every `If` needs an `Else`";
    }
    if (is_standard(expected, "If-clause")) {
        return "a choice is written `If a Then b Else c Fi`";
    }
    if (is_standard(found, "If-clause")) {
        return "`Then` and `Else` stand between `If` and `Fi`";
    }
    if (is_text(expected) && is_standard(found, "Int")) {
        return "`print-int` gives the digits of a number";
    }
    if (is_text(expected) && is_standard(found, "Char")) {
        return "a string stands in double quotes";
    }
    if (pon_under_quantifiers(found)->kind == TYPE_FUNCTION &&
        pon_under_quantifiers(expected)->kind == TYPE_GENERATED) {
        return "it is a function: is an argument missing, or parentheses around a call?";
    }
    return NULL;
}

static void explain_clash(Diagnostic *error, Notation *notation, Clash clash) {
    const char *found = pon_type_text(notation, clash.found);
    const char *expected = pon_type_text(notation, clash.expected);
    if (clash.kind == CLASH_CIRCULAR) {
        diagnostic_note(error, "%s would have to be %s, which contains it", found, expected);
    } else if (clash.kind == CLASH_ESCAPING) {
        diagnostic_note(error, "%s would have to be %s, which is quantified further in", found,
                        expected);
    } else {
        diagnostic_note(error, "%s is not as general as %s", found, expected);
    }
}

void pon_explain(Compilation *c, Diagnostic *error, Type *expected, Type *found, Clash clash) {
    Notation notation = {.arena = c->arena};
    if (error == NULL) {
        return;
    }
    diagnostic_note(error, "expected: %s", pon_type_text(&notation, expected));
    diagnostic_note(error, "   found: %s", pon_type_text(&notation, found));
    if (clash.found != pon_resolve(found) && clash.expected != pon_resolve(expected)) {
        explain_clash(error, &notation, clash);
    }
    const Generator *capsule = sealed_capsule(clash.found);
    capsule = capsule != NULL ? capsule : sealed_capsule(clash.expected);
    if (capsule != NULL) {
        diagnostic_place(error, capsule->span, "`%s` is a sealed capsule, unlike any other type",
                         capsule->name);
    }
    const char *hint = advice(expected, found);
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    }
}

static const char *function_name(Compilation *c, const Term *function) {
    return function->kind == TERM_NAME ? arena_format(c->arena, "`%s`", function->binder->name)
                                       : "this function";
}

static void show_declaration(Compilation *c, Diagnostic *error, const Term *function) {
    if (error != NULL && function->kind == TERM_NAME) {
        Notation notation = {.arena = c->arena};
        diagnostic_note(error, "%s :: %s", function->binder->name,
                        pon_type_text(&notation, function->type));
    }
}

static void suspect_semicolon(Diagnostic *error, const Term *apply, const Term *operand) {
    if (apply->apply.overloads == NULL && operand->span.column == 1) {
        diagnostic_hint(error, "is a `;` missing before line %u?", operand->span.line);
    }
}

static void report_surplus(Compilation *c, const Term *apply, const Mismatch *mismatch) {
    const Term *function = apply->apply.function;
    const Term *operand = apply->apply.operands.items[mismatch->operand].term;
    Diagnostic *error = NULL;
    if (mismatch->operand == 0) {
        error = diagnostics_error(
            &c->diagnostics, function->span, "%s is not a function that takes this argument",
            function->kind == TERM_NAME ? function_name(c, function) : "this");
        Notation notation = {.arena = c->arena};
        diagnostic_note(error, "its type is %s", pon_type_text(&notation, mismatch->result));
    } else {
        error = diagnostics_error(
            &c->diagnostics, operand->span, "%s takes %u argument%s, but is given more",
            function_name(c, function), mismatch->operand, mismatch->operand == 1 ? "" : "s");
        show_declaration(c, error, function);
    }
    if (is_standard(mismatch->result, "Bool")) {
        diagnostic_hint(error, "`Bool` is sealed: test it with `If`");
    }
    suspect_semicolon(error, apply, operand);
}

static const char *operand_name(Compilation *c, const Term *apply, uint32_t index) {
    if (apply->apply.overloads == NULL) {
        return arena_format(c->arena, "argument %u", index + 1);
    }
    return apply->apply.operands.count == 1 ? "the operand"
           : index == 0                     ? "the left operand"
                                            : "the right operand";
}

/* The prelude's `Then` or `Is`, given two branches that do not suit it. False if it is not that. */
static bool report_branches(Compilation *c, const Term *apply, Type *expected, const Term *parts) {
    const Binder *binder = apply->apply.overloads != NULL ? apply->apply.function->binder : NULL;
    bool is_option = binder == pon_standard(c, "Is");
    if ((!is_option && binder != pon_standard(c, "Then")) || parts->kind != TERM_APPLY ||
        parts->apply.overloads == NULL || parts->apply.operands.count != 2 ||
        parts->type->kind != TYPE_GENERATED || !is_standard(parts->type, "Else-part")) {
        return false;
    }
    Notation notation = {.arena = c->arena};
    const Term *first = parts->apply.operands.items[0].term;
    const Term *second = parts->apply.operands.items[1].term;
    Diagnostic *error = diagnostics_error(
        &c->diagnostics, (is_option ? first : second)->span, "%s",
        is_option
            ? "after `Is`, a function must take what the option holds and give what the other "
              "branch does"
            : "the branches of this `If` have different types");
    if (is_option) {
        Type *contents = pon_resolve(expected->parts.items[0])->parts.items[0];
        diagnostic_note(error, "the option holds %s", pon_type_text(&notation, contents));
    }
    diagnostic_note(error, "the first branch is %s",
                    pon_type_text(&notation, parts->type->parts.items[0]));
    diagnostic_note(error, "the other is %s",
                    pon_type_text(&notation, parts->type->parts.items[1]));
    return true;
}

void pon_report_operand(Compilation *c, const Term *apply, const Mismatch *mismatch) {
    if (mismatch->expected == NULL) {
        report_surplus(c, apply, mismatch);
        return;
    }
    const Term *operand = apply->apply.operands.items[mismatch->operand].term;
    if (mismatch->operand == 1 && report_branches(c, apply, mismatch->expected, operand)) {
        return;
    }
    Diagnostic *error = diagnostics_error(
        &c->diagnostics, operand->span, "%s of %s has the wrong type",
        operand_name(c, apply, mismatch->operand), function_name(c, apply->apply.function));
    show_declaration(c, error, apply->apply.function);
    pon_explain(c, error, mismatch->expected, operand->type, mismatch->clash);
    suspect_semicolon(error, apply, operand);
}

void pon_report_overloads(Compilation *c, const Term *apply) {
    const Term *function = apply->apply.function;
    Operands operands = apply->apply.operands;
    Notation notation = {.arena = c->arena};
    Diagnostic *error = diagnostics_error(&c->diagnostics, function->span,
                                          "no meaning of %s fits %s", function_name(c, function),
                                          operands.count == 1 ? "this operand" : "these operands");
    if (error == NULL) {
        return;
    }
    for (uint32_t i = 0; i < operands.count; i++) {
        diagnostic_note(error, "%s is %s", operand_name(c, apply, i),
                        pon_type_text(&notation, operands.items[i].term->type));
    }
    const Overload *overload = apply->apply.overloads;
    for (int i = 0; overload != NULL && i < MAX_MEANINGS_SHOWN; i++, overload = overload->older) {
        diagnostic_note(error, "%s :: %s", overload->binder->name,
                        pon_type_text(&notation, overload->binder->type));
    }
    if (overload != NULL) {
        diagnostic_note(error, "and older meanings");
    }
    if (function->binder == pon_standard(c, "=>")) {
        diagnostic_hint(error,
                        "the branches of a `Case` have one type, and the last follows `Out`");
    }
}
