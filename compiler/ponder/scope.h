/* What words and symbols mean at a place in a program.
 *
 * The thesis tells names, types and operators apart by their fonts. Here a word is whichever of the
 * three it was last declared to be.
 */
#ifndef COMPILER_PONDER_SCOPE_H
#define COMPILER_PONDER_SCOPE_H

#include "compiler/ponder/syntax.h"

/* A level is twice a priority, so that the comma can lie between the last two. */
enum {
    LEVEL_DEFAULT = 2,
    LEVEL_COMMA = 17,
    LEVEL_LOOSEST = 18,
};

typedef struct Fixity {
    int level; /* 0 if none was declared */
    bool to_right;
} Fixity;

typedef enum Use {
    USE_NONE,
    USE_VALUE,
    USE_TYPE,
    USE_OPERATOR,
} Use;

typedef struct Meaning {
    Use use;
    Binder *value;

    Generator *generator; /* a type is one of these two */
    Type *variable;

    Fixity fixity;
    const Overload *infix;
    const Overload *prefix;
    const Overload *bracket;
    const Symbol *opener; /* of the last bracket that it was declared to close */
    Generator *type_infix;
} Meaning;

typedef struct Shadow {
    const Symbol *symbol;
    Meaning *hidden;
} Shadow;

/* Start with {arena}. */
typedef struct Scope {
    Arena *arena;
    Table meanings;
    VECTOR(Shadow) shadows; /* one for each declaration that is in force */
} Scope;

/* Never NULL, even for a NULL symbol. */
const Meaning *pon_scope_find(const Scope *scope, const Symbol *symbol);
/* A meaning to fill in. An operator keeps what it had as an operator. */
Meaning *pon_scope_declare(Scope *scope, const Symbol *symbol, Use use);
/* Ends the declarations made since there were so many shadows. */
void pon_scope_leave(Scope *scope, uint32_t shadows);

#endif
