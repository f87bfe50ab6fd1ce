/* Ponder's types.
 *
 * Types are immutable and stored once, so that equal types are equal pointers. A quantifier's
 * variable is a de Bruijn index. Whoever goes under a quantifier opens it with a fixed variable or
 * an unknown, so no function here is given a type with a dangling index, unless it says so.
 *
 * Work on types is rationed, since a few lines can describe a type of astronomical size. Once the
 * ration is spent, every type that is built is the error type, which agrees with all others.
 */
#ifndef COMPILER_PONDER_TYPE_H
#define COMPILER_PONDER_TYPE_H

#include "compiler/support/source.h"
#include "compiler/support/table.h"
#include "compiler/support/vector.h"

typedef struct Type Type;
typedef struct Unknown Unknown;
typedef VECTOR(Type *) Types;

/* The ways in which a type depends on one of its parts: a set of these bits. */
typedef enum Variance {
    VARIANCE_NONE = 0,
    VARIANCE_WITH = 1,    /* it is more general when the part is */
    VARIANCE_AGAINST = 2, /* it is less general then */
    VARIANCE_BOTH = 3,
} Variance;

/* Three types of the standard prelude are defined as functions, and held as data. */
typedef enum Layout {
    LAYOUT_PLAIN,
    LAYOUT_BOOL,
    LAYOUT_PAIR,
    LAYOUT_OPTION,
} Layout;

typedef struct Generator {
    const char *name;
    Span span;
    uint32_t age;
    uint32_t arity;
    Types parameters; /* `arity` that are written, then the variables around it that it uses */
    Variance *variances;
    Type *self;        /* in a Rectype: stands in the body for the generator and its parameters */
    Type *body;        /* NULL for Int and Char */
    const char *infix; /* the operator that stands for it, if one does */
    Layout layout;
    bool is_capsule;
    bool is_sealed; /* at the place that is being checked */
    bool was_sealed;
    bool is_bottom; /* it stands for !T. T */
} Generator;

typedef enum TypeKind {
    TYPE_FUNCTION,  /* parts: the parameter and the result */
    TYPE_FORALL,    /* parts: the body */
    TYPE_GENERATED, /* parts: one for each parameter */
    TYPE_BOUND,     /* number: how many quantifiers lie between it and its own */
    TYPE_FIXED,     /* number: its age. A variable in scope, equal only to itself. */
    TYPE_UNKNOWN,   /* see generality.h */
    TYPE_ERROR,
} TypeKind;

struct Type {
    TypeKind kind;
    uint32_t number;
    const char *name; /* of a variable, or of a quantifier's variable */
    Generator *generator;
    Types parts;
    Type *value; /* of an unknown, once it is found */
    Unknown *unknown;

    uint32_t id;
    uint32_t size;
    uint32_t dangling; /* how many quantifiers it needs around it */
    uint32_t youngest; /* the greatest age of a fixed variable in it, or 0 */
    bool has_unknowns;
    bool has_error;
    bool has_forall; /* written in it, or as a name for !T. T */
    Type *unfolded;
    Type *same_hash;
};

typedef struct Typer {
    Arena *arena;
    Table by_hash;
    uint32_t count;
    uint32_t age;
    int64_t ration;
    bool is_exhausted;

    Type *error;
    Type *bottom; /* !T. T */
    Type *any;    /* a fixed variable, for opening a quantifier whose variable does not matter */
    Generator *integer;
    Generator *character;
    Generator *pair; /* these two come from the standard prelude */
    Generator *string;
} Typer;

void pon_typer_start(Typer *typer, Arena *arena);
/* Takes one step from the ration. False if none is left. */
bool pon_typer_step(Typer *typer);

Type *pon_function(Typer *typer, Type *parameter, Type *result);
Type *pon_pair(Typer *typer, Type *left, Type *right);
/* From the arguments that are written. */
Type *pon_generated(Typer *typer, Generator *generator, Types arguments);
/* A function or a generated type like `model`, with other parts. */
Type *pon_with_parts(Typer *typer, const Type *model, Type *const *parts);
/* Each call makes a new one. */
Type *pon_fixed(Typer *typer, const char *name);
Type *pon_unknown(Typer *typer, const char *name);

Generator *pon_generator(Typer *typer, const char *name, Span span);
/* Completes a generator that has its written parameters, and its `self` if it is recursive. */
void pon_define(Typer *typer, Generator *generator, Type *body);

/* Quantifies over a fixed variable or an unknown, if it occurs. */
Type *pon_close(Typer *typer, Type *type, Type *variable);
/* Over each of several, the first outermost. */
Type *pon_close_all(Typer *typer, Type *type, Types variables);
Type *pon_open(Typer *typer, const Type *forall, Type *argument);
/* The definition of a generated type, sealed or not. */
Type *pon_unfold(Typer *typer, Type *generated);

/* Replaces the unknowns that have been found: at the top, or throughout. */
Type *pon_resolve(Type *type);
Type *pon_resolve_all(Typer *typer, Type *type);

/* Whether the type is generated and, at this place, only a name for its definition. */
bool pon_is_synonym(const Type *type);
/* Whether it is held as data and, at this place, may be used as the function that defines it. */
bool pon_is_open_data(const Type *type);
/* Unfolds synonyms at the top. */
Type *pon_expose(Typer *typer, Type *type);
/* What decides how a value is held: the type under its quantifiers, synonyms and capsules. With
 * `resolves` false it stops at any unknown. */
Type *pon_representation(Typer *typer, Type *type, bool resolves);
Layout pon_layout(Typer *typer, Type *type);
/* What is under the quantifiers at the top. Its indices dangle. */
Type *pon_under_quantifiers(Type *type);
bool pon_is_bottom(Type *type);

Variance pon_variance(Typer *typer, Type *type, const Type *variable);
/* Adds the fixed variables, or the unknowns not yet found, that are not in the list already. */
void pon_gather(Typer *typer, Type *type, TypeKind kind, Types *found);
bool pon_types_have(Types types, const Type *type);

#endif
