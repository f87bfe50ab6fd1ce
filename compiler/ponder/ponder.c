/* The front end as a whole: see compiler/language.h. */
#include "compiler/language.h"
#include "compiler/ponder/check.h"
#include "compiler/ponder/parent.h"
#include "compiler/ponder/parse.h"
#include "compiler/ponder/translator.h"
#include "compiler/ponder/type_text.h"
#include "compiler/support/load.h"

#include <string.h>

static void print_type(Compilation *c, FILE *out, const char *name, Type *type) {
    Notation notation = {.arena = c->arena, .in_full = true};
    (void)fprintf(out, "%s :: %s\n", name, pon_type_text(&notation, type));
}

static void print_types(Compilation *c, File file, FILE *out) {
    for (uint32_t i = file.first_declaration; i < c->declarations.count; i++) {
        const Declaration *declaration = c->declarations.items[i];
        VECTOR_EACH (binder, declaration->binders) {
            if (declaration->keyword != NULL) {
                (void)fprintf(out, "%s ", declaration->keyword);
            }
            print_type(c, out, (*binder)->name, (*binder)->type);
        }
    }
    if (file.expression != NULL) {
        print_type(c, out, "the program", file.expression->type);
    }
}

static Term *read_command(Compilation *c, const char *text) {
    const char *problem = NULL;
    const Source *source = load_bytes(c->arena, "<eval>", text, strlen(text), &problem);
    Term *term = source != NULL ? pon_parse_file(c, source, &(Span){0}) : NULL;
    if (term == NULL && c->diagnostics.error_count == 0) {
        diagnostics_error(&c->diagnostics, (Span){0}, "there is no expression to evaluate%s%s",
                          problem != NULL ? ": " : "", problem != NULL ? problem : "");
    }
    return term;
}

static Program *translate_file(Compilation *c, File file) {
    if (file.expression == NULL) {
        diagnostic_hint(
            diagnostics_error(&c->diagnostics, file.end,
                              "the program has no expression after its declarations"),
            "add `print-to-terminal (...)`, or choose what to evaluate with `+eval EXPR`");
        return NULL;
    }
    const Term *actions = pon_as_program(c, file.expression);
    if (pon_is_exhausted(c, file.expression->span)) {
        return NULL;
    }
    if (actions == NULL) {
        Notation notation = {.arena = c->arena};
        Diagnostic *error = diagnostics_error(&c->diagnostics, file.expression->span,
                                              "a program's value must be a List [File-action]");
        diagnostic_note(error, "its type is %s", pon_type_text(&notation, file.expression->type));
        diagnostic_hint(error, "`print-to-terminal` makes one from a string, and `+eval EXPR` "
                               "prints a value of any type");
        return NULL;
    }
    return pon_translate_program(c, actions, "the program", false);
}

/* File actions are performed. Anything else is shown, and so is `nil`. */
static Program *translate_command(Compilation *c, Term *command) {
    const Term *actions = command->type->kind == TYPE_FORALL ? NULL : pon_as_program(c, command);
    Program *program =
        pon_translate_program(c, actions != NULL ? actions : command, "+eval", actions == NULL);
    return pon_is_exhausted(c, command->span) ? NULL : program;
}

static Program *compile(Compilation *c, const LanguageRequest *request) {
    File file = pon_read_program(c, request->path);
    Declarations own = c->declarations;
    Term *command = NULL;
    if (request->expression != NULL && !c->has_syntax_errors) {
        command = read_command(c, request->expression);
    }
    if (c->has_syntax_errors || c->typer.is_exhausted) {
        return NULL;
    }
    pon_check_declarations(c, own);
    if (file.expression != NULL) {
        pon_check_term(c, file.expression);
    }
    if (command != NULL) {
        uint32_t count = c->declarations.count - own.count;
        pon_check_declarations(c, (Declarations){c->declarations.items + own.count, count, count});
        pon_check_term(c, command);
    }
    if (pon_is_exhausted(c, file.end) || c->diagnostics.error_count > 0) {
        return NULL;
    }
    if (request->types == NULL) {
        return command != NULL ? translate_command(c, command) : translate_file(c, file);
    }
    if (command != NULL) {
        print_type(c, request->types, request->expression, command->type);
    } else {
        print_types(c, file, request->types);
    }
    return core_program(c->arena);
}

LanguageResult ponder_compile(const LanguageRequest *request) {
    Compilation *c = ARENA_NEW(request->arena, Compilation);
    pon_compilation_start(c, request->arena);
    c->log = request->log;
    LanguageResult result = {.program = compile(c, request)};
    diagnostics_print(&c->diagnostics, request->diagnostics, request->colour);
    return result;
}
