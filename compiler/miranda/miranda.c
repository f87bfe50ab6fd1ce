/* The front end as a whole: see compiler/language.h. */
#include "compiler/miranda/command.h"
#include "compiler/miranda/module.h"
#include "compiler/miranda/reader.h"
#include "compiler/miranda/type_text.h"
#include "compiler/support/embedded.h"
#include "compiler/support/spelling.h"

static bool load_prelude(Compilation *c) {
    c->standard = module_load_prelude(c, "stdenv.m");
    return c->standard != NULL &&
           (embedded_find("prelude/ahead.m") == NULL || module_load_prelude(c, "ahead.m") != NULL);
}

static void print_type(Compilation *c, FILE *out, const char *name, Type *type) {
    TypeNotation notation = {.arena = c->arena, .in_full = true};
    (void)fprintf(out, "%s :: %s\n", name, type_text(&notation, type_unfold(&c->typer, type)));
}

static void print_types(Compilation *c, const Module *module, FILE *out) {
    VECTOR_EACH (entry, module->scope.entries) {
        if ((*entry)->include == NULL && (*entry)->entity->kind == ENTITY_VALUE) {
            print_type(c, out, (*entry)->name.symbol->text, (*entry)->entity->type);
        }
    }
}

static void report_no_main(Compilation *c, const Module *module) {
    Span start = {.source = module->source, .line = 1, .column = 1};
    Diagnostic *error = diagnostics_error(&c->diagnostics, start, "this script defines no `main`");
    Spelling spelling = {.word = "main"};
    VECTOR_EACH (entry, module->scope.entries) {
        spelling_offer(&spelling, (*entry)->name.symbol->text);
    }
    if (spelling.best != NULL) {
        diagnostic_hint(error, "is `%s` meant to be `main`?", spelling.best);
    }
    diagnostic_hint(error, "add `main = ...`, or choose what to evaluate with `+eval EXPR`");
}

/* A string is written, messages are obeyed, and anything else is shown. */
static void set_entry(Translator *t, Builder b, Expr *value, Type *type) {
    Compilation *c = t->c;
    type = type_unfold(&c->typer, type);
    Type *element = type_element(type) != NULL ? type_resolve(type_element(type)) : NULL;
    bool is_messages = element != NULL && element->kind == TYPE_NAMED &&
                       element->name == compilation_library(c, "sys_message");
    if (!is_messages && !type_is_string(&c->typer, type)) {
        value = translate_show(t, b, type, value);
    }
    c->program->entry = core_new_global(b, "entry");
    c->program->entry->body = translate_helper_call(
        t, b, is_messages ? HELPER_RUN_MESSAGES : HELPER_RUN_TEXT, CORE_EXPRS(b, value));
}

static bool translate_entry(Translator *t, const Module *module, Command command) {
    Compilation *c = t->c;
    if (command.definition != NULL) {
        t->function = "+eval";
        set_entry(t, translate_at(t, command.definition->name.span),
                  translate_function(t, command.definition), command.type);
        return true;
    }
    Entity *main = scope_find(&module->scope, symbol_named(&c->symbols, "main"));
    if (main == NULL || main->kind != ENTITY_VALUE) {
        report_no_main(c, module);
        return false;
    }
    t->function = "main";
    Builder b = translate_at(t, main->name.span);
    set_entry(t, b, core_global(b, translate_global(t, main)), main->type);
    return true;
}

static LanguageResult translate_program(Compilation *c, const Module *module, Command command) {
    Translator t = {.c = c};
    if (!translate_entry(&t, module, command)) {
        return (LanguageResult){0};
    }
    for (int role = 0; role < ROLE_COUNT; role++) {
        Entity *entity = compilation_library(c, core_role_name((Role)role));
        c->program->roles[role] = entity != NULL ? translate_global(&t, entity) : NULL;
    }
    translate_pending(&t);
    if (t.read_values == NULL) {
        return (LanguageResult){.program = c->program};
    }
    Reader *reader = reader_create(&t, module);
    return reader != NULL ? (LanguageResult){c->program, reader_read, reader} : (LanguageResult){0};
}

static LanguageResult compile(Compilation *c, const LanguageRequest *request) {
    const Module *module = load_prelude(c) ? module_load_script(c, request->path) : NULL;
    Command command = {0};
    if (module != NULL && request->expression != NULL) {
        command = command_check(c, module, "<eval>", request->expression, NULL);
        if (command.definition == NULL && c->diagnostics.error_count == 0) {
            diagnostics_error(&c->diagnostics, (Span){0}, "the expression to evaluate is empty");
        }
    }
    if (module == NULL || c->diagnostics.error_count > 0) {
        return (LanguageResult){0};
    }
    if (request->types == NULL) {
        return translate_program(c, module, command);
    }
    if (command.definition != NULL) {
        print_type(c, request->types, request->expression, command.type);
    } else {
        print_types(c, module, request->types);
    }
    return (LanguageResult){.program = c->program};
}

LanguageResult miranda_compile(const LanguageRequest *request) {
    Compilation *c = ARENA_NEW(request->arena, Compilation);
    compilation_start(c, request->arena);
    c->files.log = request->log;
    LanguageResult result = compile(c, request);
    diagnostics_print(&c->diagnostics, request->diagnostics, request->colour);
    return result;
}
