/* The call graph of the whole program, and the estimates of cost that follow from it. */
#ifndef COMPILER_OPT_GRAPH_H
#define COMPILER_OPT_GRAPH_H

#include "compiler/core/build.h"

/* Drops the globals that neither the entry point nor a role reaches, puts the rest in an order in
 * which definitions precede their uses, and refreshes their facts. */
void graph_refresh(Program *program);

/* Whether any global is marked as changed. */
bool graph_is_stale(const Program *program);

/* Notes what a global mentions, and takes its mark off without making it untidy. */
void graph_read(Program *program, Global *global);

/* For +verify: a global that has not the mentions that it had, and is not marked. Or NULL. */
const Global *graph_find_unmarked(Program *program);

/* Whether evaluating `expr` may loop: it calls a costly or unknown function, or needs a costly
 * constant. Evaluating a variable does not count. */
bool graph_is_costly(Expr *expr);

/* The same for everything that `expr` suspends, too. */
bool graph_holds_cost(Expr *expr);

/* Whether evaluating `expr` itself writes, or offers a spark. */
bool graph_is_ordered(Expr *expr);

/* The role that a global has, or ROLE_COUNT. While it has one, passes leave its calls as they are.
 */
Role graph_role(const Program *program, const Global *global);

/* The role of the function that `expr` applies to exactly its parameters, or ROLE_COUNT. */
Role graph_called_role(const Program *program, const Expr *expr);

Expr *graph_call_role(Builder b, Role role, Exprs operands);

#endif
