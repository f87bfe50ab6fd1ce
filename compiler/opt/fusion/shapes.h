/* Recognising list expressions. */
#ifndef COMPILER_OPT_FUSION_SHAPES_H
#define COMPILER_OPT_FUSION_SHAPES_H

#include "compiler/core/build.h"

/* The list itself, or its cell if it is a constant of one element. */
Expr *shape_open(Builder b, Expr *list);

/* The element, if `list` is [element]; otherwise NULL. */
Expr *shape_singleton(const Program *program, const Expr *list);

/* Whether it is a call of flatmap on a lambda. That and the list are its last two operands. */
bool shape_is_comprehension(const Program *program, const Expr *list);
Expr *shape_generator(const Expr *comprehension);
Expr *shape_source(const Expr *comprehension);

/* Whether it is a range or a map2, which a loop can go through without building it. */
bool shape_is_stream(const Program *program, const Expr *list);

/* The comprehension [x | x <- source]. */
Expr *shape_identity(Builder b, Expr *source);

/* Replaces each result of an expression, the parts in tail position that neither jump nor fail. */
void shape_map_results(Expr **slot, Expr *(*replace)(void *context, Expr *result), void *context);

/* Applies the rule for its role to every call outside the roles' own definitions, outermost first.
 * A rule returns the replacement, or NULL. */
typedef Expr *ShapeRule(void *context, Builder b, Expr *call);
void shape_rewrite(Program *program, ShapeRule *const rules[ROLE_COUNT], void *context);

#endif
