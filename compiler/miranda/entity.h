/* What names stand for, and the scopes that hold them. Values and types share one space of names.
 */
#ifndef COMPILER_MIRANDA_ENTITY_H
#define COMPILER_MIRANDA_ENTITY_H

#include "compiler/core/core.h"
#include "compiler/miranda/syntax.h"
#include "compiler/support/type.h"

typedef struct Dependencies Dependencies;

typedef struct ValueEntity {
    Definition *definition;     /* NULL for a parameter, and for a name with only a signature */
    const Signature *signature; /* may be NULL */
    const Entities *implements; /* the abstract types that its definition sees into; may be NULL */
    bool polymorphic;           /* its type is a scheme, not one that is still being inferred */
    bool primitive;             /* prim_NAME in the prelude */
    bool used;                  /* outside its own definition */
    uint32_t kept;              /* if not 0: the number by which to fetch it from the session */
    Dependencies *dependencies; /* belongs to resolve.c */
    Var *var;                   /* while its scope is being translated */
    Global *global;             /* once translated code refers to it */
} ValueEntity;

typedef struct ConstructorEntity {
    Entity *owner;
    const Variant *variant; /* NULL if it is built in */
    Types fields;           /* in terms of the owner's parameters */
    Constructor *core;
} ConstructorEntity;

typedef enum TypeForm {
    FORM_PLACEHOLDER, /* also what is built in, or free */
    FORM_ALGEBRAIC,
    FORM_SYNONYM,
    FORM_ABSTRACT,
} TypeForm;

typedef struct TypeEntity {
    TypeForm form;
    const TypeDefinition *definition;
    Types params;
    Type *meaning; /* of a synonym, an abstract type or a free type, once it is known */
    bool open;     /* it stands for its meaning: always, or inside an implementation */
    bool elaborating;
    Entities constructors;
    Entity *show_function; /* `showfoo` of an abstract type `foo`; may be NULL */
    Global *shower;        /* once translated code shows it */
} TypeEntity;

typedef enum EntityKind {
    ENTITY_VALUE,
    ENTITY_CONSTRUCTOR,
    ENTITY_TYPE,
} EntityKind;

struct Entity {
    EntityKind kind;
    Name name;
    const char *alias; /* how types and `show` spell it: the name, unless %include renamed it */
    bool free;         /* declared by %free */
    Type *type;        /* of a value or a constructor */
    union {
        ValueEntity as_value;
        ConstructorEntity as_constructor;
        TypeEntity as_type;
    };
};

typedef struct Entry {
    Name name; /* its span is that of the declaration or the %include */
    Entity *entity;
    const Include *include; /* NULL if the script itself declares it */
} Entry;

typedef struct Scope {
    const struct Scope *outer;
    Table by_name;
    VECTOR(Entry *) entries;
} Scope;

Entity *entity_new(Arena *arena, EntityKind kind, Name name);

/* The name must be new to this scope. */
void scope_add(Arena *arena, Scope *scope, Entry entry);
/* Both look in the outer scopes too, and return NULL for a name that is unknown. */
const Entry *scope_entry(const Scope *scope, const Symbol *name);
Entity *scope_find(const Scope *scope, const Symbol *name);

#endif
