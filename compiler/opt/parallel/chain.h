/* Chains: the lets and cases that follow each other with no choice but to fail. */
#ifndef COMPILER_OPT_PARALLEL_CHAIN_H
#define COMPILER_OPT_PARALLEL_CHAIN_H

#include "compiler/core/build.h"

/* Moves into each costly scrutinee the steps just before it that nothing else uses, so that it
 * stands for a whole piece of work. The order of evaluation stays. Needs occurrence analysis. */
void chain_regroup(Program *program, Expr **slot);

bool chain_is_step(const Expr *expr);

/* A step's scrutinee, or the value of a let. */
Expr *chain_work(Expr *step);

/* Whether a step evaluates something costly. */
bool chain_is_costly(Expr *step);

/* Whether a step binds one of these variables. */
bool chain_binds_any(Expr *step, Vars vars);

/* Adds the free variables of an expression to a set. */
void chain_add_uses(Program *program, Vars *vars, Expr *expr);

/* A step that shares its parts with this one, but goes on to `remainder` where this one goes on at
 * `next`. Its other branches become `exit` unless that is NULL. Clone the result before use. */
Expr *chain_divert(Builder b, Expr *step, Expr *const *next, Expr *remainder, Expr *exit);

#endif
