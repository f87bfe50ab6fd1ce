/* What Miranda adds to compiler/support/type.h: lists, and names that stand for other types. */
#ifndef COMPILER_MIRANDA_TYPE_H
#define COMPILER_MIRANDA_TYPE_H

#include "compiler/miranda/entity.h"

Type *type_list(Typer *typer, Type *element);

/* The element type; NULL if it is not a list. */
Type *type_element(Type *type);
bool type_is(Type *type, const Type *simple);
bool type_is_string(const Typer *typer, Type *type);

/* For Typer.meaning. */
Type *type_open_meaning(const Entity *name, Types *params);

#endif
