/* Core as text, for +dump. */
#ifndef COMPILER_CORE_PRINT_H
#define COMPILER_CORE_PRINT_H

#include "compiler/core/core.h"

#include <stdio.h>

void core_print_program(FILE *out, const Program *program);
void core_print_global(FILE *out, const Global *global);

#endif
