/* The primitive operations of Core: the runtime's operators, then its primitives. */
#ifndef COMPILER_CORE_PRIMITIVE_H
#define COMPILER_CORE_PRIMITIVE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum CorePrimitive {
#define OPERATOR(id, name, operands, result, traits) PRIM_##id,
#define PRIMITIVE OPERATOR
#include "prts/operators.def"
#include "prts/primitives.def"
#undef OPERATOR
#undef PRIMITIVE
    PRIM_COUNT,
} CorePrimitive;

typedef enum CoreTrait {
    TRAIT_TOTAL,    /* a function of its operands that always has a value */
    TRAIT_MAY_FAIL, /* a function of its operands */
    TRAIT_PINNED,   /* depends on the schedule: never shared, dropped or run ahead of time */
    TRAIT_READS,    /* pinned, and observes the world: only a needed task performs it */
    TRAIT_WRITES,   /* as READS, and changes the world: no evaluation moves across it */
} CoreTrait;

typedef struct CorePrimitiveInfo {
    const char *name;
    const char *operands; /* one letter each: see prts/operators.def */
    uint32_t arity;
    char result;
    CoreTrait trait;
    bool is_operator; /* performed in line, not by a call */
} CorePrimitiveInfo;

const CorePrimitiveInfo *core_primitive_info(CorePrimitive primitive);

/* PRIM_COUNT if there is none of that name. */
CorePrimitive core_primitive_named(const char *name);

#endif
