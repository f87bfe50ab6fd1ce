/* A program's syntax. The parser resolves names and builds types; the checker chooses among
 * overloadings and fills in the types of binders and the conversions. */
#ifndef COMPILER_PONDER_SYNTAX_H
#define COMPILER_PONDER_SYNTAX_H

#include "compiler/core/core.h"
#include "compiler/ponder/conversion.h"
#include "compiler/ponder/lexer.h"

typedef struct Term Term;
typedef struct Declaration Declaration;

/* A name for a value, or one meaning of an operator. */
typedef struct Binder {
    const char *name;
    Span span;
    Type *type;
    Declaration *declaration; /* NULL for a parameter */
    Var *var;                 /* one of these two is set before a use is translated */
    Global *global;
} Binder;

/* Several stand for the parts of a pair that is nested to the right. */
typedef VECTOR(Binder *) Binders;

typedef struct Overload {
    Binder *binder;
    const Symbol *closer; /* of a bracket */
    const struct Overload *older;
    uint32_t count; /* with the older ones */
} Overload;

typedef enum DeclarationKind {
    DECLARATION_LET, /* also of an operator */
    DECLARATION_LETREC,
    DECLARATION_CAPSULE,
    DECLARATION_SEAL,
} DeclarationKind;

struct Declaration {
    DeclarationKind kind;
    Span span;
    const char *keyword; /* of an operator's: "Infix" */
    Binders binders;
    Term *value;
    Conversion *conversion; /* from the value's type to the binders' */
    Generator *capsule;
    bool is_temporary; /* the seal ends with its scope, since the capsule is older than that */
    bool is_top_level;
};

typedef VECTOR(Declaration *) Declarations;

typedef struct Operand {
    Term *term;
    Conversion *of_function; /* as far as it has been applied before this operand */
    Conversion *of_operand;
} Operand;

typedef VECTOR(Operand) Operands;

typedef enum TermKind {
    TERM_NAME,
    TERM_INTEGER,
    TERM_CHARACTER,
    TERM_STRING,
    TERM_BUILTIN, /* only in the prelude: a primitive, or a function of the Miranda prelude */
    TERM_APPLY,
    TERM_FUNCTION,
    TERM_CAST,
    TERM_FORALL,
    TERM_BLOCK,
    TERM_TYPE, /* while parsing: what turned out to be a type in parentheses */
    TERM_ERROR,
} TermKind;

struct Term {
    TermKind kind;
    Span span;
    uint32_t depth;
    Type *type; /* written in a cast; for the other kinds, found by the checker */
    Term *body; /* of a function, a cast, a quantifier or a block */
    union {
        Binder *binder;
        const char *text; /* the digits of an integer, or the name of a builtin */
        Codes codes;
        struct {
            Term *function; /* for an operator: a name, whose binder the checker chooses */
            Operands operands;
            const Overload *overloads; /* NULL unless it is an operator */
        } apply;
        Binders parameters;
        Conversion *conversion;
        Types variables;
        Declarations declarations;
    };
};

#endif
