/* Types in Miranda's notation. */
#ifndef COMPILER_MIRANDA_TYPE_TEXT_H
#define COMPILER_MIRANDA_TYPE_TEXT_H

#include "compiler/miranda/type.h"

/* Start with {arena}. Types that are written through one of these agree on their variables. */
typedef struct TypeNotation {
    Arena *arena;
    bool in_full; /* otherwise a very long type ends in "..." */
    Table stars;  /* by variable */
    Table taken;  /* by number of stars */
    uint32_t last;
} TypeNotation;

/* Keeps the names that a signature gave to the variables of a type that will be written. */
void type_text_reserve(TypeNotation *notation, Type *type);
const char *type_text(TypeNotation *notation, Type *type);

#endif
