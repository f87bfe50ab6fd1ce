/* Lambda lifting, in Johnsson's manner: a local function becomes a global one that takes its free
 * variables first. */
#ifndef COMPILER_OPT_LIFT_H
#define COMPILER_OPT_LIFT_H

#include "compiler/core/build.h"

/* A new global that computes `body` from copies of `captured` and then from `params`. */
Global *lift_close(Builder b, const char *name, Vars captured, Vars params, Expr *body);

/* Lifts one lambda, and returns the partial application that stands for it. */
Expr *lift_lambda(Program *program, const char *name, Expr *lambda);

#endif
