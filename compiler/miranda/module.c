#include "compiler/miranda/module.h"

#include "compiler/miranda/declare.h"
#include "compiler/miranda/infer.h"
#include "compiler/miranda/lexer.h"
#include "compiler/miranda/linkage.h"
#include "compiler/miranda/parse.h"
#include "compiler/miranda/resolve.h"
#include "compiler/support/embedded.h"
#include "compiler/support/load.h"

#include <string.h>

static const char PRELUDE[] = "prelude/";
static const char PUBLIC_MARK[] = "|| library";

static Module *load(Compilation *c, const char *path, bool embedded, Span span);

static bool is_public(const EmbeddedFile *file) {
    return file != NULL && strncmp(file->text, PUBLIC_MARK, strlen(PUBLIC_MARK)) == 0;
}

static void report_unknown_library(Compilation *c, FileName file) {
    const char *known = "";
    for (const EmbeddedFile *at = embedded_files; at->path != NULL; at++) {
        if (is_public(at)) {
            const char *name = at->path + strlen(PRELUDE);
            known = arena_format(c->arena, "%s <%.*s>", known, (int)strlen(name) - 2, name);
        }
    }
    diagnostic_hint(diagnostics_error(&c->diagnostics, file.span, "there is no such library"),
                    "the libraries are%s; a script of your own is named in double quotes", known);
}

static Module *load_included(Compilation *c, const Module *module, FileName file) {
    if (!file.library && !module->source->library) {
        return load(c, load_path_from(c->arena, file.span.source, file.path), false, file.span);
    }
    const char *path = arena_format(c->arena, "%s%s", PRELUDE, file.path);
    if (!module->source->library && !is_public(embedded_find(path))) {
        report_unknown_library(c, file);
        return NULL;
    }
    return load(c, path, true, file.span);
}

static void publish(Compilation *c, const Module *module) {
    VECTOR_EACH (entry, module->exports.entries) {
        if (scope_find(&c->library, (*entry)->name.symbol) == NULL) {
            scope_add(c->arena, &c->library, **entry);
        }
    }
}

/* Syntax errors, here or in what is included, end the checks, since they would cause many more. */
static bool check(Compilation *c, Module *module) {
    uint32_t errors = c->diagnostics.error_count;
    Tokens tokens = lexer_scan(&c->symbols, module->source, &c->files);
    Script *script = module->script = parse_script(&c->diagnostics, tokens);
    if (c->diagnostics.error_count > errors) {
        return false;
    }
    Module **included = ARENA_ARRAY(c->arena, Module *, script->includes.count);
    bool complete = true;
    for (uint32_t i = 0; i < script->includes.count; i++) {
        included[i] = load_included(c, module, script->includes.items[i]->file);
        complete &= included[i] != NULL;
    }
    if (!complete) {
        return false;
    }
    for (uint32_t i = 0; i < script->includes.count; i++) {
        linkage_import(c, module, script->includes.items[i], included[i]);
    }
    declare_script(c, module);
    for (uint32_t i = 0; i < script->includes.count; i++) {
        linkage_bind(c, module, script->includes.items[i], included[i]);
    }
    linkage_export(c, module);
    resolve_script(c, module);
    infer_script(c, module);
    for (uint32_t i = 0; !module->source->library && i < script->block.definitions.count; i++) {
        VECTOR_PUSH(c->arena, &c->definitions, script->block.definitions.items[i]);
    }
    return c->diagnostics.error_count == errors;
}

static Module *new_module(Compilation *c, const Source *source) {
    Module *module = ARENA_NEW(c->arena, Module);
    module->source = source;
    module->scope.outer = &c->built_in;
    if (!source->library) {
        Scope *standard = arena_copy(c->arena, &c->standard->exports, sizeof(Scope));
        standard->outer = &c->built_in;
        module->scope.outer = standard;
    }
    return module;
}

static const Source *read_source(Compilation *c, const char *path, bool embedded, Span span) {
    const char *problem = "it is not part of this build";
    const EmbeddedFile *file = embedded ? embedded_find(path) : NULL;
    Source *source = NULL;
    if (!embedded) {
        source = lexer_read_file(c->arena, &c->files, path, &problem);
    } else if (file != NULL) {
        source = ARENA_NEW(c->arena, Source);
        *source = (Source){file->path, file->text, file->length, true};
    }
    if (source == NULL) {
        diagnostics_error(&c->diagnostics, span, "cannot read `%s`: %s", path, problem);
    }
    return source;
}

static Module *load(Compilation *c, const char *path, bool embedded, Span span) {
    const char *unique = embedded ? arena_format(c->arena, "<%s>", path)
                                  : load_log_identity(c->arena, c->files.log, path);
    const Symbol *identity = symbol_named(&c->symbols, unique);
    Module *module = table_get(&c->modules, identity);
    if (module != NULL && !module->complete) {
        diagnostics_error(&c->diagnostics, span, "`%s` includes itself, directly or through others",
                          path);
        return NULL;
    }
    if (module == NULL || (module->sound && module->script->free != NULL)) {
        const Source *source = read_source(c, path, embedded, span);
        if (source == NULL) {
            return NULL;
        }
        module = new_module(c, source);
        table_put(c->arena, &c->modules, identity, module);
        module->sound = check(c, module);
        module->complete = true;
        if (embedded) {
            publish(c, module);
        }
    }
    return module->sound ? module : NULL;
}

Module *module_load_prelude(Compilation *c, const char *name) {
    return load(c, arena_format(c->arena, "%s%s", PRELUDE, name), true, (Span){0});
}

Module *module_load_script(Compilation *c, const char *path) {
    static const Source empty = {"", "", 0, false};
    if (path != NULL) {
        return load(c, path, false, (Span){0});
    }
    Module *module = new_module(c, &empty);
    return check(c, module) ? module : NULL;
}
