/* The syntax of a script, as the parser builds it. Fields marked "later" are filled in by the
 * passes that follow: resolve.h and infer.h. */
#ifndef COMPILER_MIRANDA_SYNTAX_H
#define COMPILER_MIRANDA_SYNTAX_H

#include "compiler/miranda/token.h"

typedef struct Entity Entity;
typedef struct Type Type;
typedef struct Term Term;
typedef struct Pattern Pattern;
typedef struct TypeTerm TypeTerm;
typedef struct Definition Definition;

typedef VECTOR(Entity *) Entities;
typedef VECTOR(Term *) Terms;
typedef VECTOR(Pattern *) Patterns;
typedef VECTOR(TypeTerm *) TypeTerms;
typedef VECTOR(Definition *) Definitions;

typedef struct Name {
    Symbol *symbol;
    Span span;
} Name;

typedef enum PatternKind {
    PATTERN_VARIABLE,
    PATTERN_REPEATED, /* later: a variable that has occurred already */
    PATTERN_LITERAL,  /* an integer or a character */
    PATTERN_PLUS,     /* its one part, plus the literal */
    PATTERN_NIL,
    PATTERN_CONS,
    PATTERN_TUPLE,
    PATTERN_CONSTRUCTOR,
} PatternKind;

struct Pattern {
    PatternKind kind;
    Span span;
    Patterns parts;
    Name name;
    const Literal *literal; /* also of a list that was written as a string */
    Entity *entity;         /* later: the variable or the constructor */
    Type *type;             /* later: of a repeated variable */
    bool irrefutable;       /* later */
};

/* A filter has no pattern; a recurrence has a step. */
typedef struct Qualifier {
    Pattern *pattern;
    Term *term;
    Term *step;
} Qualifier;

typedef VECTOR(Qualifier) Qualifiers;

/* Each with what its parts are. */
typedef enum TermKind {
    TERM_NAME,
    TERM_LITERAL,
    TERM_OPERATOR,
    TERM_SHOW,
    TERM_READVALS,
    TERM_READ_INPUT,
    TERM_APPLY,         /* the function, then the arguments */
    TERM_SECTION,       /* the operator, then its right operand */
    TERM_RELATION,      /* three or more operands, with the operators between them */
    TERM_LIST,          /* the elements */
    TERM_TUPLE,         /* the fields */
    TERM_RANGE,         /* the first element, the second if it has one, the limit if it has one */
    TERM_COMPREHENSION, /* the element */
} TermKind;

struct Term {
    TermKind kind;
    uint32_t height;
    Span span;
    Terms parts;
    bool bracketed;
    bool infix; /* an application written with an operator */
    union {
        struct {
            Symbol *name;
            Entity *entity; /* later; NULL if the name is undefined */
        };
        const Literal *literal;
        struct {
            TokenKind operation;
            Type *type; /* later: of this use of an operator, `show`, `readvals` or `$+` */
        };
        struct {
            bool stepped;
            bool bounded;
        };
        struct {
            Qualifiers qualifiers;
            bool diagonal;
        };
    };
};

typedef struct Guarded {
    Term *value;
    Term *guard; /* NULL if it always applies */
} Guarded;

/* Definitions that are in each other's scope. */
typedef struct Block {
    Definitions definitions;
    VECTOR(Definitions) groups; /* later: mutually recursive ones, each after those it needs */
} Block;

typedef struct Equation {
    Span span; /* of the left hand side */
    Patterns params;
    VECTOR(Guarded) alternatives;
    Block locals;
} Equation;

/* A function or constant, or a pattern with one equation that has no parameters. */
struct Definition {
    Name name; /* without a symbol, if there is a pattern */
    Pattern *pattern;
    VECTOR(Equation *) equations;
    Entities defined; /* later */
};

typedef enum TypeTermKind {
    TYPE_TERM_VARIABLE,
    TYPE_TERM_NAME,
    TYPE_TERM_LIST,
    TYPE_TERM_TUPLE,
    TYPE_TERM_FUNCTION,
} TypeTermKind;

struct TypeTerm {
    TypeTermKind kind;
    Span span;
    TypeTerms parts;
    Name name;
    uint32_t stars;
    bool strict; /* a field marked ! */
};

typedef struct Variant {
    Name name;
    TypeTerms fields;
} Variant;

typedef struct Signature {
    Name name;
    TypeTerm *type;
} Signature;

typedef VECTOR(Signature) Signatures;

/* A synonym has a meaning, an algebraic type has variants, and a placeholder has neither. */
typedef struct TypeDefinition {
    Name name;
    TypeTerms params;
    TypeTerm *meaning;
    VECTOR(Variant) variants;
} TypeDefinition;

typedef VECTOR(TypeDefinition *) TypeDefinitions;

/* What follows `abstype`, or %free. */
typedef struct Interface {
    Span span;
    TypeDefinitions types;
    Signatures signatures;
} Interface;

/* "path" or <path>, ending in ".m". */
typedef struct FileName {
    const char *path;
    bool library;
    Span span;
} FileName;

typedef struct Alias {
    Name old;
    Name new; /* without a symbol, if the old name is suppressed */
} Alias;

typedef struct Include {
    FileName file;
    TypeDefinitions types; /* for the names that the file has free */
    Definitions values;
    VECTOR(Alias) aliases;
} Include;

typedef struct Export {
    Span span;
    bool everything; /* + */
    VECTOR(Name) names;
    VECTOR(Name) withheld;
    VECTOR(FileName) files;
} Export;

typedef struct Script {
    Block block;
    Signatures signatures;
    TypeDefinitions types;
    VECTOR(Interface *) abstypes;
    VECTOR(Include *) includes;
    Interface *free; /* may be NULL */
    Export *export;  /* may be NULL */
} Script;

#endif
