#include "compiler/miranda/command.h"

#include "compiler/miranda/infer.h"
#include "compiler/miranda/lexer.h"
#include "compiler/miranda/parse.h"
#include "compiler/miranda/resolve.h"
#include "compiler/support/load.h"

#include <string.h>

Command command_check(Compilation *c, const Module *module, const char *name, const char *text,
                      Type *expected) {
    uint32_t errors = c->diagnostics.error_count;
    const char *problem = NULL;
    const Source *source = load_bytes(c->arena, name, text, strlen(text), &problem);
    if (source == NULL) {
        diagnostics_error(&c->diagnostics, (Span){0}, "cannot read %s: %s", name, problem);
        return (Command){0};
    }
    Tokens tokens = lexer_scan(&c->symbols, source, NULL);
    Definition *definition = tokens.count > 1 ? parse_command(&c->diagnostics, tokens) : NULL;
    if (definition == NULL || c->diagnostics.error_count > errors) {
        return (Command){0};
    }
    resolve_command(c, module, definition);
    Type *type = infer_command(c, definition, expected);
    return c->diagnostics.error_count > errors ? (Command){0} : (Command){definition, type};
}

const Module *command_recall(Compilation *c, const Module *module, const char *text) {
    c->typer.level++;
    Command command = command_check(c, module, "<$$>", text, NULL);
    c->typer.level--;
    if (command.definition == NULL) {
        return NULL;
    }
    command.definition->name.symbol = symbol_named(&c->symbols, "$$");
    Entity *entity = entity_new(c->arena, ENTITY_VALUE, command.definition->name);
    type_generalise(&c->typer, command.type);
    entity->type = command.type;
    entity->as_value = (ValueEntity){.definition = command.definition, .polymorphic = true};
    VECTOR_PUSH(c->arena, &command.definition->defined, entity);

    Module *inner = arena_copy(c->arena, module, sizeof *module);
    inner->scope = (Scope){.outer = &module->scope};
    scope_add(c->arena, &inner->scope, (Entry){entity->name, entity, NULL});
    return inner;
}
