/* Occurrence analysis: how each variable is used. */
#ifndef COMPILER_OPT_OCCURRENCE_H
#define COMPILER_OPT_OCCURRENCE_H

#include "compiler/core/core.h"

/* For every variable and label bound within the expression, sets `occurrence` and `uses`, and
 * clears the note. Removes the bindings that nothing uses. Free variables stay as they are. */
void occurrence_analyse(Program *program, Expr **slot);

#endif
