#include "compiler/miranda/type.h"

Type *type_list(Typer *typer, Type *element) {
    Types parts = {arena_copy(typer->arena, &element, sizeof(Type *)), 1, 1};
    return type_compound(typer, TYPE_LIST, NULL, parts);
}

Type *type_element(Type *type) {
    type = type_resolve(type);
    return type->kind == TYPE_LIST ? type->parts.items[0] : NULL;
}

bool type_is(Type *type, const Type *simple) {
    type = type_resolve(type);
    return type->kind == TYPE_NAMED && type->name == simple->name;
}

bool type_is_string(const Typer *typer, Type *type) {
    return type_element(type) != NULL && type_is(type_element(type), typer->character);
}

Type *type_open_meaning(const Entity *name, Types *params) {
    *params = name->as_type.params;
    return name->as_type.open ? name->as_type.meaning : NULL;
}
