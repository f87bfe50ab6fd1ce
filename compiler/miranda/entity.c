#include "compiler/miranda/entity.h"

Entity *entity_new(Arena *arena, EntityKind kind, Name name) {
    Entity *entity = ARENA_NEW(arena, Entity);
    entity->kind = kind;
    entity->name = name;
    entity->alias = name.symbol->text;
    return entity;
}

void scope_add(Arena *arena, Scope *scope, Entry entry) {
    Entry *kept = arena_copy(arena, &entry, sizeof entry);
    table_put(arena, &scope->by_name, entry.name.symbol, kept);
    VECTOR_PUSH(arena, &scope->entries, kept);
}

const Entry *scope_entry(const Scope *scope, const Symbol *name) {
    const Entry *entry = NULL;
    for (; entry == NULL && scope != NULL; scope = scope->outer) {
        entry = table_get(&scope->by_name, name);
    }
    return entry;
}

Entity *scope_find(const Scope *scope, const Symbol *name) {
    const Entry *entry = scope_entry(scope, name);
    return entry != NULL ? entry->entity : NULL;
}
