/* Types as a program would write them, in ASCII. */
#ifndef COMPILER_PONDER_TYPE_TEXT_H
#define COMPILER_PONDER_TYPE_TEXT_H

#include "compiler/ponder/type.h"

/* Start with {arena}. Types written with one notation give different variables different names. */
typedef struct Notation {
    Arena *arena;
    bool in_full; /* otherwise a long type is cut short */
    Types variables;
    VECTOR(const char *) names; /* of those variables, and then of the quantifiers now open */
} Notation;

const char *pon_type_text(Notation *notation, Type *type);

#endif
