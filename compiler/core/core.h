/* Core: the one intermediate language, an untyped lazy lambda calculus.
 *
 * Front ends produce it, every optimisation takes and returns it, and G-code is compiled from its
 * lifted form. This header holds the data; build.h makes it and walk.h traverses it.
 *
 * Invariants, which check.h verifies:
 *  - An expression is a tree: no node occurs twice, so a pass may rewrite in place.
 *  - A variable is bound in exactly one place, and used only in the scope of that binding.
 *  - A jump is in tail position of its join point's scope: never under a lambda, in an operand,
 *    in a scrutinee or on the right of a let.
 *
 * A parameter marked `evaluated` is passed by value: a saturated call or a jump evaluates its
 * operand first.
 *
 * Lifted Core (opt/lift.h) is a set of supercombinators, and keeps to these as well:
 *  - A lambda occurs only as the whole body of a GLOBAL_FUNCTION or GLOBAL_THUNK.
 *  - Every operand, and the function of an application, is an atom: a variable, global or literal.
 *  - An operand that must be evaluated (of a primitive, for a strict field, for a parameter marked
 *    `evaluated`) is a literal, a nullary constructor, a GLOBAL_FUNCTION, a GLOBAL_DATA or a
 *    variable marked `evaluated`. Nullary constructors count as atoms.
 *  - The right of a let, letrec or latent is an allocation: CORE_CONSTRUCT, CORE_SUSPEND or
 *    CORE_CLOSURE. A latent's is a CORE_SUSPEND.
 *  - A function with an `evaluated` parameter, or whose result is not one boxed value, is only ever
 *    called with exactly its arity. A closure may capture its `evaluated` parameters.
 */
#ifndef COMPILER_CORE_CORE_H
#define COMPILER_CORE_CORE_H

#include "compiler/core/primitive.h"
#include "compiler/support/arena.h"
#include "compiler/support/source.h"
#include "compiler/support/vector.h"

#include <stdbool.h>
#include <stdint.h>

/* The range of CORE_INTEGER. */
#define CORE_INTEGER_MAX (((int64_t)1 << 62) - 1)
#define CORE_INTEGER_MIN (-((int64_t)1 << 62))

typedef struct Expr Expr;
typedef struct Var Var;
typedef struct Global Global;
typedef struct Constructor Constructor;

typedef VECTOR(Expr *) Exprs;
typedef VECTOR(Var *) Vars;
typedef VECTOR(Global *) Globals;

/* How often, and where, a variable is used: see opt/occurrence.h. */
typedef enum Occurrence {
    OCCURS_UNKNOWN,
    OCCURS_NEVER,
    OCCURS_ONCE,
    OCCURS_ONCE_IN_LAMBDA,
    OCCURS_MANY,
} Occurrence;

struct Var {
    const char *name;
    uint32_t id;    /* unique in the program, and below Program.var_count */
    bool evaluated; /* never holds a thunk, not even an updated one */
    bool raw_float; /* holds an unboxed double; implies `evaluated` */
    Occurrence occurrence;
    uint32_t uses;  /* counted together with `occurrence` */
    uint32_t depth; /* likewise: the number of lambdas around the binding */
    void *note;     /* belongs to the running pass, which sets it before reading it */

    /* For walk.c, so that a pass can copy and search while its notes are in use. */
    uint32_t mark;
    Var *copy;
};

typedef struct DataType {
    const char *name;
    VECTOR(Constructor *) constructors; /* as declared */
    uint32_t nullary_count;
} DataType;

/* Values order as: nullary constructors by rank, then the others by rank, then by fields. */
struct Constructor {
    const char *name;
    DataType *type;
    uint32_t id;   /* unique in the program, and below Program.constructor_count */
    uint32_t rank; /* among the nullary ones, or among the others by arity and then declaration */
    uint32_t arity;
    bool *strict;          /* per field: it only ever holds an evaluated value */
    uint32_t float_fields; /* bit i: field i is a raw float. Only the first 12 can be. */
    bool unboxed;          /* several results returned in registers: never stored or named */
    bool shared; /* another program builds or reads it too, so its fields stay as declared */
};

typedef enum GlobalForm {
    GLOBAL_ANY,      /* before lifting: any closed expression */
    GLOBAL_FUNCTION, /* a lambda */
    GLOBAL_THUNK, /* a lambda over the free variables of a suspension, of which it has 0 or more */
    GLOBAL_CAF,   /* an expression, evaluated at most once while it is reachable */
    GLOBAL_DATA,  /* a constructor, applied to globals, literals and such constructors */
} GlobalForm;

/* What the call graph says of a global: see opt/graph.h. */
typedef struct GlobalFacts {
    uint32_t uses;
    uint32_t size;     /* as core_size counts */
    bool recursive;    /* on a cycle of references */
    bool loop_breaker; /* every cycle passes through one of these */
    bool costly;       /* its work has no bound that the compiler can see */
    bool ordered;      /* evaluating it has effects, so no evaluation moves across it */
    bool changed;      /* since the call graph last read it */
    bool untidy;       /* it has changed since the simplifier last saw it */
    bool has_role;     /* or has had one */
    bool has_effect;   /* it holds a primitive that is ordered */
    uint8_t copies;    /* how many specialisations lie between this and the source */
    Globals mentions;  /* one for each mention */
} GlobalFacts;

struct Global {
    const char *name; /* need not be unique */
    uint32_t id;      /* unique in the program, and below Program.global_count */
    GlobalForm form;
    bool
        entered_once; /* a GLOBAL_THUNK whose suspensions nothing refers to once they are entered */
    Expr *body;
    const Origin *origin;
    GlobalFacts facts;
    void *note; /* belongs to the running pass, which sets it before reading it */
};

typedef enum ExprKind {
    CORE_VAR,
    CORE_GLOBAL,
    CORE_INTEGER,   /* also a character, by its code */
    CORE_BIG,       /* an integer outside the range of CORE_INTEGER */
    CORE_FLOAT,     /* boxed or raw, as its place requires */
    CORE_STRING,    /* a list of one or more characters, evaluated in full */
    CORE_CONSTRUCT, /* saturated; the operand for a strict field is already evaluated */
    CORE_PRIMITIVE, /* saturated; evaluates its operands from left to right, except those marked l
                     */
    CORE_APPLY,
    CORE_LAMBDA,
    CORE_LET,
    CORE_LETREC,
    CORE_CASE,
    CORE_JOIN,    /* a label with parameters; not recursive */
    CORE_JUMP,    /* passes its operands as an application does */
    CORE_LATENT,  /* a latent spark */
    CORE_SUSPEND, /* lifted Core: a thunk that runs a GLOBAL_THUNK on these operands */
    CORE_CLOSURE, /* lifted Core: a GLOBAL_FUNCTION with some, not all, of its first operands */
} ExprKind;

typedef struct Binding {
    Var *var;
    Expr *value;
} Binding;

typedef VECTOR(Binding) Bindings;

typedef struct Alternative {
    Constructor *constructor; /* NULL: matches the integer or character below, never a float */
    int64_t integer;
    Vars fields;
    Expr *body;
} Alternative;

typedef VECTOR(Alternative) Alternatives;

struct Expr {
    ExprKind kind;
    const Origin *origin; /* NULL in code that the compiler made up and that cannot fail */
    union {
        Var *var;
        Global *global;
        int64_t integer;
        const char *digits; /* CORE_BIG: decimal, after an optional '-' */
        double real;
        struct {
            const uint32_t *codes;
            uint32_t length;
        } string;
        /* Every kind that has operands. */
        struct {
            union {
                Constructor *constructor; /* CORE_CONSTRUCT */
                CorePrimitive primitive;  /* CORE_PRIMITIVE */
                Expr *function;           /* CORE_APPLY */
                Var *label;               /* CORE_JUMP */
                Global *code;             /* CORE_SUSPEND, CORE_CLOSURE */
            };
            Exprs operands;
        } call;
        struct {
            Vars params;
            Expr *body;
        } lambda;
        /* CORE_LET and CORE_LATENT. A let whose variable is `evaluated` evaluates its value.
         *
         * A latent binding builds nothing: its variable holds a marker. Until the body applies
         * PRIM_IS_PROMOTED to the variable, the runtime may replace the marker with a thunk for
         * `value` and offer that to other workers. The body uses the variable only after that
         * test has said True. */
        struct {
            Var *var;
            Expr *value;
            Expr *body;
        } let;
        struct {
            Bindings bindings;
            Expr *body;
        } letrec;
        /* Evaluates the scrutinee and names the result. The alternatives cover every value that
         * can arrive, or there is an `otherwise`; with no alternatives this is a strict let. */
        struct {
            Expr *scrutinee;
            Var *binder;
            Alternatives alternatives;
            Expr *otherwise;
        } match;
        struct {
            Var *label;
            Vars params;
            Expr *target;     /* what a jump to the label does */
            Expr *body;       /* the scope of the label */
            bool is_fallback; /* for when tests for cheap eagerness have failed */
        } join;
    };
};

typedef enum Role {
#define ROLE(id, name, arity) ROLE_##id,
#include "compiler/core/roles.def"
#undef ROLE
    ROLE_COUNT,
} Role;

typedef struct Program {
    Arena *arena;
    Globals globals;
    Global *entry; /* running the program is evaluating this; its value is the exit status */
    Global *roles[ROLE_COUNT];
    bool shares_values; /* with another program, through lists, functions and `shared` constructors
                         */

    /* The data types that the runtime knows too. */
    Constructor *false_constructor;
    Constructor *true_constructor;
    Constructor *nil;
    Constructor *cons;

    VECTOR(Constructor *) tuples; /* by arity, made on demand */
    uint32_t last_mark;
    uint32_t var_count;
    uint32_t global_count;
    uint32_t constructor_count;
} Program;

#endif
