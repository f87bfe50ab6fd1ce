/* A call of something that takes a fixed number of operands, and is given any number. */
#ifndef COMPILER_CORE_SATURATE_H
#define COMPILER_CORE_SATURATE_H

#include "compiler/core/build.h"

typedef struct Saturation {
    Exprs operands; /* exactly enough */
    Bindings given; /* if there were too few: those given, which every later call shares */
    Vars missing;
    Exprs surplus;
} Saturation;

Saturation saturation_start(Builder b, uint32_t arity, Exprs operands);

/* `result` is the call with exactly its operands. */
Expr *saturation_finish(Builder b, const Saturation *call, Expr *result);

#endif
