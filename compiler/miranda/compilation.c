#include "compiler/miranda/compilation.h"

#include "compiler/core/build.h"
#include "compiler/miranda/lexer.h"

static Entity *add_built_in(Compilation *c, EntityKind kind, const char *text) {
    Name name = {.symbol = symbol_named(&c->symbols, text)};
    Entity *entity = entity_new(c->arena, kind, name);
    scope_add(c->arena, &c->built_in, (Entry){name, entity, NULL});
    return entity;
}

static Type *add_type(Compilation *c, const char *name) {
    return type_compound(&c->typer, TYPE_NAMED, add_built_in(c, ENTITY_TYPE, name), (Types){0});
}

static void add_truth_value(Compilation *c, Constructor *core) {
    Entity *entity = add_built_in(c, ENTITY_CONSTRUCTOR, core->name);
    entity->type = c->typer.truth;
    entity->as_constructor = (ConstructorEntity){.owner = c->typer.truth->name, .core = core};
    VECTOR_PUSH(c->arena, &c->typer.truth->name->as_type.constructors, entity);
}

void compilation_start(Compilation *c, Arena *arena) {
    *c = (Compilation){.arena = arena, .program = core_program(arena)};
    c->symbols.arena = c->diagnostics.arena = c->typer.arena = arena;
    lexer_reserve_words(&c->symbols);
    c->typer.meaning = type_open_meaning;
    c->typer.number = add_type(c, "num");
    c->typer.character = add_type(c, "char");
    c->typer.truth = add_type(c, "bool");
    add_truth_value(c, c->program->false_constructor);
    add_truth_value(c, c->program->true_constructor);
}

Entity *compilation_library(Compilation *c, const char *name) {
    return scope_find(&c->library, symbol_named(&c->symbols, name));
}
