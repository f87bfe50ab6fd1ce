/* The front end as a whole: see compiler/language.h. */
#include "compiler/miranda/command.h"
#include "compiler/miranda/kept.h"
#include "compiler/miranda/module.h"
#include "compiler/miranda/reader.h"
#include "compiler/miranda/type_text.h"
#include "compiler/support/embedded.h"
#include "compiler/support/spelling.h"

#include <string.h>

static bool load_prelude(Compilation *c) {
    c->standard = module_load_prelude(c, "stdenv.m");
    return c->standard != NULL &&
           (embedded_find("prelude/ahead.m") == NULL || module_load_prelude(c, "ahead.m") != NULL);
}

static const char *full_text(Compilation *c, Type *type) {
    TypeNotation notation = {.arena = c->arena, .in_full = true};
    return type_text(&notation, type_unfold(&c->typer, type));
}

static void print_type(Compilation *c, FILE *out, const char *name, Type *type) {
    (void)fprintf(out, "%s :: %s\n", name, full_text(c, type));
}

static void print_types(Compilation *c, const Module *module, FILE *out) {
    VECTOR_EACH (entry, module->scope.entries) {
        if ((*entry)->include == NULL && (*entry)->entity->kind == ENTITY_VALUE) {
            print_type(c, out, (*entry)->name.symbol->text, (*entry)->entity->type);
        }
    }
}

static const char *signature_text(Compilation *c, const char *name, const Entity *entity) {
    if (entity->kind != ENTITY_TYPE) {
        return arena_format(c->arena, "%s :: %s", name, full_text(c, entity->type));
    }
    Types params = entity->as_type.params;
    TypeNotation notation = {.arena = c->arena, .in_full = true};
    VECTOR_EACH (param, params) {
        name = arena_format(c->arena, "%s %s", name, type_text(&notation, *param));
    }
    if (entity->as_type.form != FORM_SYNONYM) {
        return arena_format(c->arena, "%s :: type", name);
    }
    return arena_format(c->arena, "%s == %s", name, type_text(&notation, entity->as_type.meaning));
}

static const char *home_text(Compilation *c, const Entry *entry) {
    const Source *source = entry->entity->name.span.source;
    if (source == NULL || !source->library) {
        return source != NULL ? source->path : entry->name.span.source->path;
    }
    const char *file = strrchr(source->path, '/') + 1;
    return arena_format(c->arena, "<%.*s>", (int)strcspn(file, "."), file);
}

static void list_names(Compilation *c, const Scope *scope, bool is_standard,
                       LanguageSession *session) {
    if (scope->outer != NULL) {
        list_names(c, scope->outer, true, session);
    }
    VECTOR_EACH (entry, scope->entries) {
        const Entity *entity = (*entry)->entity;
        const char *name = (*entry)->name.symbol->text;
        LanguageName listed = {name, signature_text(c, name, entity), entity->name.span,
                               is_standard ? "the standard environment" : home_text(c, *entry)};
        VECTOR_PUSH(c->arena, &session->names, listed);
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

static bool is_messages(Compilation *c, Type *type) {
    Type *element = type_element(type) != NULL ? type_resolve(type_element(type)) : NULL;
    return element != NULL && element->kind == TYPE_NAMED &&
           element->name == compilation_library(c, "sys_message");
}

/* A string is written, messages are obeyed, and anything else is shown. */
static Expr *drive(Translator *t, Builder b, Expr *value, Type *type) {
    type = type_unfold(&t->c->typer, type);
    if (is_messages(t->c, type)) {
        return translate_helper_call(t, b, HELPER_RUN_MESSAGES, CORE_EXPRS(b, value));
    }
    if (!type_is_string(&t->c->typer, type)) {
        value = translate_show(t, b, type, value);
    }
    return translate_helper_call(t, b, HELPER_RUN_TEXT, CORE_EXPRS(b, value));
}

static void set_entry(Builder b, Expr *body) {
    b.program->entry = core_new_global(b, "entry");
    b.program->entry->body = body;
}

/* A number is noted exactly, so that `$$` need not compute it again. */
static void translate_session_entry(Translator *t, Command command, LanguageSession *session) {
    if (command.definition == NULL) {
        Builder b = core_at(t->c->program, NULL);
        set_entry(b, kept_table(t, b));
        return;
    }
    kept_number(t->c);
    session->obeys = is_messages(t->c, command.type);
    Builder b = translate_at(t, command.definition->name.span);
    Expr *value = translate_function(t, command.definition);
    Prefix prefix = {0};
    if (type_is(command.type, t->c->typer.number)) {
        value = prefix_evaluate(b, &prefix, "value", value);
        Expr *text = core_primitive(b, PRIM_SHOW_HEX, CORE_EXPRS(b, core_var(b, value->var)));
        prefix_evaluate(b, &prefix, "noted", core_primitive(b, PRIM_NOTE, CORE_EXPRS(b, text)));
    }
    set_entry(b, prefix_finish(&prefix, drive(t, b, value, command.type)));
}

static bool translate_entry(Translator *t, const Module *module, Command command) {
    Compilation *c = t->c;
    if (command.definition != NULL) {
        t->function = "+eval";
        Builder b = translate_at(t, command.definition->name.span);
        set_entry(b, drive(t, b, translate_function(t, command.definition), command.type));
        return true;
    }
    Entity *main = scope_find(&module->scope, symbol_named(&c->symbols, "main"));
    if (main == NULL || main->kind != ENTITY_VALUE) {
        report_no_main(c, module);
        return false;
    }
    t->function = "main";
    Builder b = translate_at(t, main->name.span);
    set_entry(b, drive(t, b, core_global(b, translate_global(t, main)), main->type));
    return true;
}

static LanguageResult translate_program(Compilation *c, const Module *module, Command command,
                                        LanguageSession *session) {
    Translator t = {.c = c};
    if (session != NULL) {
        t.first_site = session->first_site;
        translate_session_entry(&t, command, session);
    } else if (!translate_entry(&t, module, command)) {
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

/* The script's warnings have been seen, and so have those of the earlier expressions. */
static Command check_in_session(Compilation *c, const Module *module,
                                const LanguageRequest *request) {
    const LanguageSession *session = request->session;
    for (uint32_t i = 0; module != NULL && i < session->earlier_count; i++) {
        module = command_recall(c, module, session->earlier[i]);
    }
    if (module == NULL) {
        return (Command){0};
    }
    c->diagnostics = (Diagnostics){.arena = c->arena};
    return command_check(c, module, "<prompt>", request->expression, NULL);
}

static LanguageResult compile(Compilation *c, const LanguageRequest *request) {
    const Module *module = load_prelude(c) ? module_load_script(c, request->path) : NULL;
    Command command = {0};
    if (module != NULL && request->expression != NULL) {
        command = request->session != NULL
                      ? check_in_session(c, module, request)
                      : command_check(c, module, "<eval>", request->expression, NULL);
        if (command.definition == NULL && c->diagnostics.error_count == 0) {
            diagnostics_error(&c->diagnostics, (Span){0}, "the expression to evaluate is empty");
        }
    }
    if (module == NULL || c->diagnostics.error_count > 0) {
        return (LanguageResult){0};
    }
    if (request->session != NULL && command.definition == NULL) {
        list_names(c, &module->scope, false, request->session);
    }
    if (request->types == NULL) {
        return translate_program(c, module, command, request->session);
    }
    if (request->session != NULL) {
        (void)fprintf(request->types, "%s\n", full_text(c, command.type));
    } else if (command.definition != NULL) {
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
