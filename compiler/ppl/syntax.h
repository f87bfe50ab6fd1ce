/* The terms of PPL: Lamstein, "Theory and Implementation of a Functional Programming Language". */
#ifndef COMPILER_PPL_SYNTAX_H
#define COMPILER_PPL_SYNTAX_H

#include "compiler/core/core.h"
#include "compiler/support/symbol.h"
#include "compiler/support/type.h"

typedef enum PplBasic {
#define BASIC(id, name, type) PPL_##id,
#include "compiler/ppl/basics.def"
#undef BASIC
    PPL_BASIC_COUNT,
} PplBasic;

typedef struct PplBasicInfo {
    const char *name;
    const char *type; /* as in basics.def */
    uint32_t arity;
} PplBasicInfo;

extern const PplBasicInfo ppl_basics[PPL_BASIC_COUNT];

/* A variable, at the place that binds it. */
typedef struct PplBinder {
    const Symbol *name;
    Span span;
    Type *type;
    bool polymorphic; /* its type is a scheme */
    Var *var;         /* in Core it is one of these two */
    Global *global;
} PplBinder;

typedef enum PplKind {
    PPL_VARIABLE, /* of `binder` */
    PPL_BASIC,
    PPL_INTEGER,
    PPL_TRUTH,
    PPL_LAMBDA,  /* \binder. 0 */
    PPL_APPLY,   /* 0 1 */
    PPL_LET,     /* let binder = 0 in 1 */
    PPL_LET_REC, /* let rec binder = 0 in 1 */
    PPL_TUPLE,   /* (0, 1, ...), or () */
    PPL_PROJECT, /* pi index/width 0 */
    PPL_INJECT,  /* in index/width 0 */
    PPL_CASE,    /* case 0 of 1 | 2 | ..., for a sum of this width */
    PPL_BRANCH,  /* in index/width binder => 0 */
} PplKind;

typedef struct PplTerm PplTerm;
typedef VECTOR(PplTerm *) PplTerms;

struct PplTerm {
    PplKind kind;
    Span span;
    PplTerms parts;    /* numbered in the comments above */
    PplBinder *binder; /* NULL in a variable that is not defined */
    union {
        PplBasic basic;
        const char *digits; /* decimal, after an optional '-' */
        bool truth;
        struct {
            uint32_t index; /* from 1 */
            uint32_t width;
        };
    };
};

/* A term like `model`, with a list of parts of its own. */
PplTerm *ppl_copy(Arena *arena, const PplTerm *model);

static inline bool ppl_is_let(const PplTerm *term) {
    return term->kind == PPL_LET || term->kind == PPL_LET_REC;
}

/* What a term applies, and to which arguments; to none, if it is no application. */
const PplTerm *ppl_spine(Arena *arena, const PplTerm *term, PplTerms *arguments);

/* The first branch of a case for this component, or NULL. */
const PplTerm *ppl_branch(const PplTerm *match, uint32_t index);

/* The error of a case that has none. */
const char *ppl_missing_case(Arena *arena, const PplTerm *match, uint32_t index);

#endif
