/* Types and unification, for the front ends that infer in the manner of Damas and Milner.
 *
 * A variable records the depth of the outermost definition whose scope can see it, so that
 * generalising needs no search of the environment. A scheme is a type with generic variables.
 *
 * Types share their parts, so one can be exponentially larger than the script. Every operation
 * therefore stops after LIMIT_TYPE_SIZE steps, and sets `exhausted` for the caller to report.
 */
#ifndef COMPILER_SUPPORT_TYPE_H
#define COMPILER_SUPPORT_TYPE_H

#include "compiler/support/vector.h"

#include <stdbool.h>

enum {
    LIMIT_TYPE_SIZE = 100000 /* names and variables in a type, written out in full */
};

typedef struct Type Type;
typedef VECTOR(Type *) Types;

/* A front end's own record of a type name. Only its address matters here. */
typedef struct Entity Entity;

typedef enum TypeKind {
    TYPE_VARIABLE,
    TYPE_NAMED,
    TYPE_INTEGER, /* these two: where they are not simply names */
    TYPE_TRUTH,
    TYPE_LIST,
    TYPE_TUPLE,
    TYPE_SUM,
    TYPE_FUNCTION,
} TypeKind;

struct Type {
    TypeKind kind;
    union {
        struct {
            Types parts;
            Entity *name;
        };
        struct {
            Type *link; /* what it has been found to be */
            Type *copy; /* valid in the operation with this stamp */
            uint64_t stamp;
            uint32_t level;
            uint16_t stars; /* as a signature wrote it; otherwise 0 */
            bool rigid;     /* of the signature being checked: it equals only itself */
        };
    };
};

typedef struct Typer {
    Arena *arena;
    Type *number;
    Type *character;
    Type *truth;
    /* What an open type name stands for, and in terms of which variables; NULL for any other name.
     * Needed only where there are named types. */
    Type *(*meaning)(const Entity *name, Types *params);
    uint32_t level;
    uint32_t steps;
    uint64_t stamp;
    bool exhausted;
} Typer;

typedef enum Unification {
    UNIFIED,
    UNIFY_CLASH,
    UNIFY_INFINITE, /* a variable would have to contain itself */
    UNIFY_RIGID,    /* a signature's variable would have to be something in particular */
} Unification;

Type *type_variable(Typer *typer);
Type *type_generic(Typer *typer, uint32_t stars);
Type *type_compound(Typer *typer, TypeKind kind, Entity *name, Types parts);
Type *type_function(Typer *typer, Type *from, Type *to);

/* Follows the links of variables. */
Type *type_resolve(Type *type);

Unification type_unify(Typer *typer, Type *a, Type *b);
/* Makes generic the variables that belong to a level deeper than the current one. */
void type_generalise(Typer *typer, Type *type);

/* Copies in which open type names are replaced by their meanings, and generic variables by new
 * variables, by rigid ones, or not at all. */
Type *type_instantiate(Typer *typer, Type *scheme);
Type *type_instantiate_rigid(Typer *typer, Type *scheme);
Type *type_unfold(Typer *typer, Type *type);

#endif
