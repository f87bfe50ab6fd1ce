/* Arithmetic that is cheaper to evaluate than to suspend, and tests that show it cannot fail.
 *
 * A few sums and products of moderate numbers cannot overflow a float, nor grow into a large
 * integer. So once its inputs are seen to be such, evaluating it early cannot be noticed.
 */
#ifndef COMPILER_OPT_EAGER_CHEAP_H
#define COMPILER_OPT_EAGER_CHEAP_H

#include "compiler/core/build.h"

/* What has to hold. A zeroed one asks for nothing. */
typedef struct CheapTests {
    Vars moderate; /* evaluated already, and a small integer or a float below 2^64 */
    Vars integers;
    Vars divisors; /* at least 1 */
} CheapTests;

/* Whether `expr` is such arithmetic, or a variable that holds a number. If so, adds its tests. */
bool cheap_add(Program *program, CheapTests *tests, Expr *expr);

/* Adds the tests to a prefix. Where one fails, it jumps to `otherwise`. */
void cheap_test(Builder b, Prefix *prefix, const CheapTests *tests, Var *otherwise);

#endif
