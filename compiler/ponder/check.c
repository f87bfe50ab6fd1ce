#include "compiler/ponder/check.h"

#include "compiler/ponder/apply.h"
#include "compiler/ponder/type_text.h"

static Type *type_of_parameters(Typer *typer, Binders parameters) {
    Type *type = parameters.items[parameters.count - 1]->type;
    for (uint32_t i = parameters.count - 1; i-- > 0;) {
        type = pon_pair(typer, parameters.items[i]->type, type);
    }
    return type;
}

/* NULL if the value does not fit. */
static Conversion *fit(Comparison *comparison, Type *found, Type *expected) {
    Conversion *conversion = pon_conversion(&comparison->converter);
    if (!pon_compare(comparison, found, expected, conversion) || !pon_solve(comparison, NULL)) {
        return NULL;
    }
    pon_conversions_finish(&comparison->converter);
    return conversion;
}

/* Gives each binder the type of its part of a value. */
static void bind(Compilation *c, Declaration *declaration, Type *type) {
    Binders binders = declaration->binders;
    if (binders.count == 1 || type->has_error) {
        VECTOR_EACH (binder, binders) {
            (*binder)->type = type;
        }
        return;
    }
    Comparison comparison = pon_comparison(&c->typer);
    VECTOR_EACH (binder, binders) {
        (*binder)->type = pon_comparison_unknown(&comparison, "T");
    }
    declaration->conversion = fit(&comparison, type, type_of_parameters(&c->typer, binders));
    VECTOR_EACH (binder, binders) {
        (*binder)->type = declaration->conversion != NULL
                              ? pon_generalise(&comparison, (*binder)->type)
                              : c->typer.error;
    }
    if (declaration->conversion == NULL && !pon_is_exhausted(c, declaration->span)) {
        Notation notation = {.arena = c->arena};
        diagnostic_note(diagnostics_error(&c->diagnostics, declaration->value->span,
                                          "this value does not have %u parts, one for each name",
                                          binders.count),
                        "its type is %s", pon_type_text(&notation, type));
    }
}

/* The type that can be read off a value without checking it. */
static Type *stated_type(Compilation *c, const Term *term) {
    Typer *typer = &c->typer;
    if (term->kind == TERM_CAST) {
        return term->type;
    }
    if (term->kind == TERM_FORALL) {
        return pon_close_all(typer, stated_type(c, term->body), term->variables);
    }
    if (term->kind == TERM_FUNCTION) {
        return pon_function(typer, type_of_parameters(typer, term->parameters),
                            stated_type(c, term->body));
    }
    if (term->kind == TERM_APPLY && term->apply.overloads != NULL &&
        term->apply.overloads->binder == pon_standard(c, ",")) {
        Type *left = stated_type(c, term->apply.operands.items[0].term);
        return pon_pair(typer, left, stated_type(c, term->apply.operands.items[1].term));
    }
    diagnostic_hint(diagnostics_error(&c->diagnostics, term->span,
                                      "in a `Letrec`, this needs a cast to give its type"),
                    "as `Int:` does in `Letrec f == Int n -> Int: f n;`");
    return typer->error;
}

static void check_declaration(Compilation *c, Declaration *declaration) {
    switch (declaration->kind) {
    case DECLARATION_LET:
        bind(c, declaration, pon_check_term(c, declaration->value));
        break;
    case DECLARATION_LETREC:
        bind(c, declaration, stated_type(c, declaration->value));
        pon_check_term(c, declaration->value);
        break;
    case DECLARATION_CAPSULE:
        if (!declaration->capsule->was_sealed) {
            diagnostic_hint(
                diagnostics_warning(&c->diagnostics, declaration->span,
                                    "this capsule is never sealed, so it hides nothing"),
                "add `Seal %s;` after its operations", declaration->capsule->name);
        }
        break;
    case DECLARATION_SEAL:
        declaration->is_temporary &= !declaration->capsule->is_sealed;
        declaration->capsule->is_sealed = true;
        break;
    }
}

void pon_check_declarations(Compilation *c, Declarations declarations) {
    VECTOR_EACH (declaration, declarations) {
        check_declaration(c, *declaration);
        if (!(*declaration)->is_top_level || !(*declaration)->span.source->library) {
            continue;
        }
        VECTOR_EACH (binder, (*declaration)->binders) {
            if (pon_standard(c, (*binder)->name) == NULL) {
                table_put(c->arena, &c->standard, symbol_named(&c->symbols, (*binder)->name),
                          *binder);
            }
        }
    }
}

static Type *check_block(Compilation *c, Term *block) {
    pon_check_declarations(c, block->declarations);
    Type *type = pon_check_term(c, block->body);
    VECTOR_EACH (declaration, block->declarations) {
        if ((*declaration)->is_temporary) {
            (*declaration)->capsule->is_sealed = false;
        }
    }
    return type;
}

static Type *check_cast(Compilation *c, Term *cast) {
    Type *found = pon_check_term(c, cast->body);
    Comparison comparison = pon_comparison(&c->typer);
    cast->conversion = fit(&comparison, found, cast->type);
    if (cast->conversion == NULL && !pon_is_exhausted(c, cast->span)) {
        pon_explain(c,
                    diagnostics_error(&c->diagnostics, cast->body->span,
                                      "this does not have the type that it is cast to"),
                    cast->type, found, comparison.clash);
    }
    return cast->type;
}

static Type *check_application(Compilation *c, Term *apply) {
    if (apply->apply.overloads == NULL) {
        pon_check_term(c, apply->apply.function);
    }
    VECTOR_EACH (operand, apply->apply.operands) {
        pon_check_term(c, operand->term);
    }
    return pon_check_application(c, apply);
}

static Type *find_type(Compilation *c, Term *term) {
    Typer *typer = &c->typer;
    switch (term->kind) {
    case TERM_NAME:
        return term->binder->type;
    case TERM_INTEGER:
        return pon_generated(typer, typer->integer, (Types){0});
    case TERM_CHARACTER:
        return pon_generated(typer, typer->character, (Types){0});
    case TERM_STRING:
        return pon_generated(typer, typer->string, (Types){0});
    case TERM_BUILTIN:
        return typer->bottom;
    case TERM_APPLY:
        return check_application(c, term);
    case TERM_FUNCTION:
        return pon_function(typer, type_of_parameters(typer, term->parameters),
                            pon_check_term(c, term->body));
    case TERM_CAST:
        return check_cast(c, term);
    case TERM_FORALL:
        return pon_close_all(typer, pon_check_term(c, term->body), term->variables);
    case TERM_BLOCK:
        return check_block(c, term);
    default:
        return typer->error;
    }
}

Type *pon_check_term(Compilation *c, Term *term) {
    Type *type = c->typer.is_exhausted ? c->typer.error : find_type(c, term);
    return term->type = pon_is_exhausted(c, term->span) ? c->typer.error : type;
}

Term *pon_as_program(Compilation *c, Term *term) {
    Comparison comparison = pon_comparison(&c->typer);
    Term *cast = ARENA_NEW(c->arena, Term);
    *cast = (Term){TERM_CAST, term->span, .body = term};
    cast->type = pon_standard(c, "print-to-terminal")->type->parts.items[1];
    cast->conversion = fit(&comparison, term->type, cast->type);
    return cast->conversion != NULL ? cast : NULL;
}
