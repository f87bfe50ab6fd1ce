/* Core as a list of integers, in the form that prelude/readvals.m describes and interprets. */
#ifndef COMPILER_MIRANDA_ENCODE_H
#define COMPILER_MIRANDA_ENCODE_H

#include "compiler/core/core.h"
#include "compiler/support/table.h"

typedef VECTOR(int64_t) Code;

/* From a Global, a Constructor or a CorePrimitiveInfo to 1 + the number of its value. The function
 * that takes a constructor apart has the number after the constructor's. */
typedef Table Numbering;

/* The expression is as the front end makes it. False if it needs something that has no number. */
bool encode_expr(Arena *arena, const Numbering *numbering, const Expr *expr, Code *code);

#endif
