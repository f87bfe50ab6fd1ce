/* Choosing operators by the kinds of their operands, and converting between a number and a raw
 * float. Kinds have been inferred. */
#ifndef COMPILER_OPT_NUMBERS_OPERATORS_H
#define COMPILER_OPT_NUMBERS_OPERATORS_H

#include "compiler/core/build.h"

/* Whether an expression that has no branches gives a raw float. */
bool operators_is_raw(const Expr *expr);

/* These convert such an expression. The first is for one that is known to give a float. */
Expr *operators_as_raw(Builder b, Expr *expr);
Expr *operators_as_value(Builder b, Expr *expr);

/* A primitive, on atoms, in its form for floats or for integers. NULL if it has none here. */
Expr *operators_specialise(Builder b, Expr *primitive);

#endif
