/* Verifies the invariants stated in core.h. */
#ifndef COMPILER_CORE_CHECK_H
#define COMPILER_CORE_CHECK_H

#include "compiler/core/core.h"

/* NULL if the program is well formed; otherwise what is wrong, and in which global. The rules of
 * lifted Core apply to every global whose form is not GLOBAL_ANY. */
const char *core_check(const Program *program);

#endif
