#include "compiler/miranda/declare.h"

#include "compiler/core/build.h"
#include "compiler/miranda/elaborate.h"
#include "compiler/miranda/naming.h"

#include <string.h>

static const char PRIMITIVE_PREFIX[] = "prim_";

static Entity *own_entity(const Module *module, Name name) {
    const Entry *entry = table_get(&module->scope.by_name, name.symbol);
    return entry != NULL && entry->include == NULL ? entry->entity : NULL;
}

static bool claim(Compilation *c, Module *module, Entity *entity) {
    return naming_claim(c, module, (Entry){entity->name, entity, NULL});
}

static Entity *new_type(Compilation *c, const TypeDefinition *definition, TypeForm form) {
    Entity *entity = entity_new(c->arena, ENTITY_TYPE, definition->name);
    entity->as_type.form = form;
    entity->as_type.definition = definition;
    VECTOR_EACH (param, definition->params) {
        VECTOR_PUSH(c->arena, &entity->as_type.params, type_generic(&c->typer, (*param)->stars));
    }
    return entity;
}

static void declare_constructors(Compilation *c, Module *module, Entity *owner) {
    DataType *data = core_data_type(c->program, owner->alias);
    VECTOR_EACH (variant, owner->as_type.definition->variants) {
        Entity *entity = entity_new(c->arena, ENTITY_CONSTRUCTOR, variant->name);
        Constructor *core =
            core_constructor(c->program, data, entity->alias, variant->fields.count);
        for (uint32_t i = 0; i < core->arity; i++) {
            core->strict[i] = variant->fields.items[i]->strict;
        }
        entity->as_constructor =
            (ConstructorEntity){.owner = owner, .variant = variant, .core = core};
        VECTOR_PUSH(c->arena, &owner->as_type.constructors, entity);
        claim(c, module, entity);
    }
}

static bool has_same_arity(Compilation *c, const Entity *type, const TypeDefinition *definition) {
    bool same = type->as_type.params.count == definition->params.count;
    if (!same) {
        diagnostic_place(diagnostics_error(&c->diagnostics, definition->name.span,
                                           "`%s` has another number of parameters here",
                                           type->alias),
                         type->name.span, "it is declared here");
    }
    return same;
}

static void declare_type(Compilation *c, Module *module, const TypeDefinition *definition,
                         Entities *types) {
    Entity *known = own_entity(module, definition->name);
    if (known != NULL && known->as_type.form == FORM_ABSTRACT &&
        known->as_type.definition->meaning == NULL) {
        if (definition->meaning == NULL) {
            diagnostic_hint(diagnostics_error(&c->diagnostics, definition->name.span,
                                              "an abstract type is represented with `==`"),
                            "define the algebraic type under another name, and add `%s == other`",
                            known->alias);
        } else if (has_same_arity(c, known, definition)) {
            known->as_type.definition = definition;
        }
        return;
    }
    Entity *entity = new_type(c, definition, definition->meaning ? FORM_SYNONYM : FORM_ALGEBRAIC);
    claim(c, module, entity);
    VECTOR_PUSH(c->arena, types, entity);
    if (definition->meaning == NULL) {
        declare_constructors(c, module, entity);
    }
}

static Entities *declare_interface_types(Compilation *c, Module *module, const Interface *interface,
                                         bool free, Entities *types) {
    Entities *own = ARENA_NEW(c->arena, Entities);

    VECTOR_EACH (form, interface->types) {
        Entity *entity = new_type(c, *form, free ? FORM_PLACEHOLDER : FORM_ABSTRACT);
        entity->free = free;
        claim(c, module, entity);
        VECTOR_PUSH(c->arena, own, entity);
        VECTOR_PUSH(c->arena, types, entity);
    }
    return own;
}

static bool is_placeholder(const TypeDefinition *definition) {
    return definition->meaning == NULL && definition->variants.count == 0;
}

/* `t :: type` may also just announce a type that the script defines. */
static void declare_plain_types(Compilation *c, Module *module, Entities *types) {
    VECTOR_EACH (definition, module->script->types) {
        if (!is_placeholder(*definition)) {
            declare_type(c, module, *definition, types);
        }
    }
    VECTOR_EACH (definition, module->script->types) {
        const Entity *known = own_entity(module, (*definition)->name);
        if (is_placeholder(*definition) && known != NULL) {
            has_same_arity(c, known, *definition);
        } else if (is_placeholder(*definition)) {
            claim(c, module, new_type(c, *definition, FORM_PLACEHOLDER));
        }
    }
}

static Entity *define(Compilation *c, Definition *definition, Name name) {
    Entity *entity = entity_new(c->arena, ENTITY_VALUE, name);
    entity->as_value.definition = definition;
    VECTOR_PUSH(c->arena, &definition->defined, entity);
    return entity;
}

static void define_variables(Compilation *c, Definition *definition, Pattern *pattern,
                             Table *seen) {
    if (pattern->kind == PATTERN_VARIABLE) {
        pattern->entity = table_get(seen, pattern->name.symbol);
        if (pattern->entity != NULL) {
            pattern->kind = PATTERN_REPEATED;
        } else {
            pattern->entity = define(c, definition, pattern->name);
            table_put(c->arena, seen, pattern->name.symbol, pattern->entity);
        }
    }
    VECTOR_EACH (part, pattern->parts) {
        define_variables(c, definition, *part, seen);
    }
}

void declare_definition(Compilation *c, Definition *definition) {
    if (definition->pattern == NULL) {
        define(c, definition, definition->name);
        return;
    }
    define_variables(c, definition, definition->pattern, &(Table){0});
    if (definition->defined.count == 0) {
        diagnostic_hint(diagnostics_error(&c->diagnostics, definition->name.span,
                                          "this left hand side defines no name"),
                        "the name of a value or a function starts with a small letter");
    }
}

static void check_primitive(Compilation *c, Entity *entity) {
    size_t length = strlen(PRIMITIVE_PREFIX);
    const char *name = entity->alias + length;
    entity->as_value.primitive = true;
    if (core_primitive_named(name) == PRIM_COUNT && strcmp(name, "seq") != 0 &&
        strcmp(name, "coerce") != 0) {
        diagnostics_error(&c->diagnostics, entity->name.span, "there is no primitive `%s`", name);
    }
}

/* NULL after an error. */
static Entity *declare_signature(Compilation *c, Module *module, const Signature *signature,
                                 bool free) {
    Entity *entity = own_entity(module, signature->name);
    const char *text = signature->name.symbol->text;
    if (entity == NULL || entity->kind != ENTITY_VALUE || free) {
        entity = entity_new(c->arena, ENTITY_VALUE, signature->name);
        entity->free = free;
        bool reported = diagnostics_line_has_error(&c->diagnostics, signature->name.span);
        if (reported || !claim(c, module, entity)) {
            return NULL;
        }
        if (module->source->library &&
            strncmp(text, PRIMITIVE_PREFIX, strlen(PRIMITIVE_PREFIX)) == 0) {
            check_primitive(c, entity);
        } else if (!free) {
            diagnostics_warning(&c->diagnostics, signature->name.span,
                                "`%s` has a type, but no definition", text);
        }
    } else if (entity->as_value.signature != NULL) {
        diagnostic_place(diagnostics_error(&c->diagnostics, signature->name.span,
                                           "the type of `%s` is stated twice", text),
                         entity->as_value.signature->name.span, "it is first stated here");
        return NULL;
    }
    entity->type = elaborate_signature(c, &module->scope, signature->type);
    entity->as_value.signature = signature;
    entity->as_value.polymorphic = true;
    return entity;
}

/* (*->[char]) -> ... -> foo * ... -> [char] */
static bool can_show(Compilation *c, const Entity *function, Entity *abstract) {
    Typer *typer = &c->typer;
    Type *string = type_list(typer, typer->character);
    Types params = abstract->as_type.params;
    Type *due = type_function(typer, type_compound(typer, TYPE_NAMED, abstract, params), string);
    for (uint32_t i = params.count; i-- > 0;) {
        due = type_function(typer, type_function(typer, params.items[i], string), due);
    }
    return type_unify(typer, type_instantiate(typer, function->type),
                      type_instantiate_rigid(typer, due)) == UNIFIED;
}

static void declare_operations(Compilation *c, Module *module, const Interface *abstype,
                               const Entities *types) {
    VECTOR_EACH (signature, abstype->signatures) {
        Entity *entity = declare_signature(c, module, signature, false);
        if (entity != NULL) {
            entity->as_value.implements = types;
        }
    }
    VECTOR_EACH (type, *types) {
        const char *name = arena_format(c->arena, "show%s", (*type)->alias);
        Entity *function = own_entity(module, (Name){.symbol = symbol_named(&c->symbols, name)});
        if (function == NULL || function->kind != ENTITY_VALUE ||
            function->as_value.implements != types) {
            continue;
        }
        if (can_show(c, function, *type)) {
            (*type)->as_type.show_function = function;
        } else {
            diagnostics_warning(&c->diagnostics, function->as_value.signature->name.span,
                                "`%s` has the wrong type for `show` to use it", name);
        }
    }
    elaborate_open(*types, true);
    elaborate_check_finite(c, *types);
    elaborate_open(*types, false);
}

static void declare_values(Compilation *c, Module *module) {
    const Script *script = module->script;
    VECTOR_EACH (definition, script->block.definitions) {
        declare_definition(c, *definition);
        VECTOR_EACH (entity, (*definition)->defined) {
            claim(c, module, *entity);
        }
    }
    if (script->free != NULL) {
        VECTOR_EACH (signature, script->free->signatures) {
            declare_signature(c, module, signature, true);
        }
    }
    VECTOR_EACH (signature, script->signatures) {
        declare_signature(c, module, signature, false);
    }
}

void declare_script(Compilation *c, Module *module) {
    const Script *script = module->script;
    Entities types = {0};
    VECTOR(Entities *) abstract = {0};
    if (script->free != NULL) {
        declare_interface_types(c, module, script->free, true, &types);
    }
    VECTOR_EACH (abstype, script->abstypes) {
        VECTOR_PUSH(c->arena, &abstract,
                    declare_interface_types(c, module, *abstype, false, &types));
    }
    declare_plain_types(c, module, &types);
    VECTOR_EACH (type, types) {
        elaborate_definition(c, &module->scope, *type);
        VECTOR_PUSH(c->arena, &c->types, *type);
    }
    declare_values(c, module);
    for (uint32_t i = 0; i < abstract.count; i++) {
        declare_operations(c, module, script->abstypes.items[i], abstract.items[i]);
    }
}
