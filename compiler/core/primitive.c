#include "compiler/core/primitive.h"

#include <string.h>

static const CorePrimitiveInfo primitives[PRIM_COUNT] = {
#define OPERATOR(id, name, operands, result, trait)                                                \
    {#name, operands, sizeof(operands) - 1, result, TRAIT_##trait, true},
#define PRIMITIVE(id, name, operands, result, trait)                                               \
    {#name, operands, sizeof(operands) - 1, result, TRAIT_##trait, false},
#include "prts/operators.def"
#include "prts/primitives.def"
#undef OPERATOR
#undef PRIMITIVE
};

const CorePrimitiveInfo *core_primitive_info(CorePrimitive primitive) {
    return &primitives[primitive];
}

CorePrimitive core_primitive_named(const char *name) {
    CorePrimitive primitive = 0;
    while (primitive < PRIM_COUNT && strcmp(primitives[primitive].name, name) != 0) {
        primitive++;
    }
    return primitive;
}
