/* The simplifier: inlining, beta reduction, case of known constructor, case of case, constant
 * folding and the removal of dead code.
 *
 * Afterwards every evaluation is a case: a strict operand is a literal or an evaluated variable.
 * No work is duplicated, nothing is merged, and the order of evaluation stays as it was.
 */
#ifndef COMPILER_OPT_SIMPLIFY_SIMPLIFY_H
#define COMPILER_OPT_SIMPLIFY_SIMPLIFY_H

#include "compiler/core/core.h"

void simplify_global(Program *program, Global *global);

#endif
