#include "compiler/miranda/linkage.h"

#include "compiler/miranda/elaborate.h"
#include "compiler/miranda/naming.h"

#include <string.h>

static bool check_alias(Compilation *c, const Alias *alias, const Module *included) {
    const Entity *entity = scope_find(&included->exports, alias->old.symbol);
    const char *old = alias->old.symbol->text;
    if (entity == NULL) {
        naming_suggest(diagnostics_error(&c->diagnostics, alias->old.span,
                                         "%s does not export `%s`", included->source->path, old),
                       &included->exports, (Entities){0}, alias->old, ENTITY_VALUE);
    } else if (alias->new.symbol != NULL && (alias->new.symbol->text[0] < 'a') != (old[0] < 'a')) {
        diagnostics_error(&c->diagnostics, alias->new.span,
                          "constructors, and only they, have names that start with a capital");
    } else {
        return true;
    }
    return false;
}

void linkage_import(Compilation *c, Module *module, const Include *include,
                    const Module *included) {
    Table aliased = {0};
    VECTOR_EACH (alias, include->aliases) {
        table_put(c->arena, &aliased, alias->old.symbol, alias);
        if (check_alias(c, alias, included) && alias->new.symbol != NULL) {
            Entity *entity = scope_find(&included->exports, alias->old.symbol);
            entity->alias = alias->new.symbol->text;
            naming_claim(c, module, (Entry){alias->new, entity, include});
        }
    }
    VECTOR_EACH (entry, included->exports.entries) {
        Name name = {(*entry)->name.symbol, include->file.span};
        if (table_get(&aliased, name.symbol) == NULL) {
            naming_claim(c, module, (Entry){name, (*entry)->entity, include});
        }
    }
}

/* NULL after an error. */
static Entity *free_entity(Compilation *c, const Module *included, Name name, EntityKind kind,
                           Table *bound) {
    const Entry *entry = table_get(&included->scope.by_name, name.symbol);
    const char *text = name.symbol->text;
    if (entry == NULL || entry->include != NULL || !entry->entity->free) {
        diagnostics_error(&c->diagnostics, name.span, "`%s` is not free in %s", text,
                          included->source->path);
        return NULL;
    }
    bool again = table_get(bound, entry->entity) != NULL;
    table_put(c->arena, bound, entry->entity, entry->entity);
    if (again) {
        diagnostics_error(&c->diagnostics, name.span, "`%s` is bound twice", text);
    } else if (entry->entity->kind != kind) {
        diagnostics_error(&c->diagnostics, name.span, "`%s` is a %s", text,
                          kind == ENTITY_TYPE ? "value, bound with `=`" : "type, bound with `==`");
    }
    return again || entry->entity->kind != kind ? NULL : entry->entity;
}

static void bind_types(Compilation *c, const Module *module, const Include *include,
                       const Module *included, Table *bound) {
    Entities types = {0};
    VECTOR_EACH (binding, include->types) {
        Entity *entity = free_entity(c, included, (*binding)->name, ENTITY_TYPE, bound);
        if (entity != NULL && entity->as_type.params.count != (*binding)->params.count) {
            diagnostic_place(diagnostics_error(&c->diagnostics, (*binding)->name.span,
                                               "`%s` is free with another number of parameters",
                                               entity->alias),
                             entity->name.span, "it is declared here");
        } else if (entity != NULL) {
            entity->as_type.definition = *binding;
            elaborate_definition(c, &module->scope, entity);
            VECTOR_PUSH(c->arena, &types, entity);
        }
    }
    elaborate_open(types, true);
    elaborate_check_finite(c, types);
}

void linkage_bind(Compilation *c, Module *module, const Include *include, const Module *included) {
    Table bound = {0};
    bind_types(c, module, include, included, &bound);
    VECTOR_EACH (binding, include->values) {
        Entity *entity = free_entity(c, included, (*binding)->name, ENTITY_VALUE, &bound);
        if (entity != NULL) {
            entity->as_value.definition = *binding;
            VECTOR_PUSH(c->arena, &(*binding)->defined, entity);
            VECTOR_PUSH(c->arena, &module->script->block.definitions, *binding);
        }
    }
    VECTOR_EACH (entry, included->scope.entries) {
        const Entity *entity = (*entry)->entity;
        if (entity->free && (*entry)->include == NULL && table_get(&bound, entity) == NULL) {
            Diagnostic *error = diagnostics_error(
                &c->diagnostics, include->file.span,
                "this script needs a binding for its free name `%s`", entity->alias);
            diagnostic_hint(error, "bindings follow the file's name: `{%s %s ...;}`", entity->alias,
                            entity->kind == ENTITY_TYPE ? "==" : "=");
        }
    }
}

/* What an %export picks out. */
typedef struct Selection {
    bool own;
    Table includes;
    Table listed;   /* by symbol */
    Table withheld; /* by symbol */
} Selection;

static void note_name(Compilation *c, const Module *module, Table *table, Name *name) {
    if (scope_find(&module->scope, name->symbol) == NULL) {
        naming_suggest(diagnostics_error(&c->diagnostics, name->span, "`%s` is not defined",
                                         name->symbol->text),
                       &module->scope, (Entities){0}, *name, ENTITY_VALUE);
    }
    table_put(c->arena, table, name->symbol, name);
}

static Selection read_export(Compilation *c, const Module *module, const Export *export) {
    Selection selection = {.own = export->everything};
    VECTOR_EACH (name, export->names) {
        note_name(c, module, &selection.listed, name);
    }
    VECTOR_EACH (name, export->withheld) {
        note_name(c, module, &selection.withheld, name);
    }
    VECTOR_EACH (file, export->files) {
        bool found = false;
        VECTOR_EACH (include, module->script->includes) {
            if (strcmp((*include)->file.path, file->path) == 0) {
                table_put(c->arena, &selection.includes, *include, file);
                found = true;
            }
        }
        if (!found) {
            diagnostics_error(&c->diagnostics, file->span,
                              "this file is exported, but no %%include names it");
        }
    }
    return selection;
}

static bool is_selected(const Selection *selection, const Entry *entry) {
    bool by_origin = entry->include != NULL
                         ? table_get(&selection->includes, entry->include) != NULL
                         : selection->own && !entry->entity->free;
    return (by_origin || table_get(&selection->listed, entry->name.symbol) != NULL) &&
           table_get(&selection->withheld, entry->name.symbol) == NULL;
}

void linkage_export(Compilation *c, Module *module) {
    const Export *export = module->script->export;
    Selection selection = export ? read_export(c, module, export) : (Selection){.own = true};
    Table exported = {0};
    VECTOR_EACH (entry, module->scope.entries) {
        if ((*entry)->entity->kind != ENTITY_CONSTRUCTOR && is_selected(&selection, *entry)) {
            scope_add(c->arena, &module->exports, **entry);
            table_put(c->arena, &exported, (*entry)->entity, *entry);
        }
    }
    VECTOR_EACH (entry, module->scope.entries) {
        const Entity *entity = (*entry)->entity;
        if (entity->kind == ENTITY_CONSTRUCTOR &&
            table_get(&exported, entity->as_constructor.owner) != NULL) {
            scope_add(c->arena, &module->exports, **entry);
        }
    }
}
