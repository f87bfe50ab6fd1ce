/* G-code generation: lifted Core becomes an Image, which both engines run.
 *
 * prts/gcode.h defines the instructions. The schemes recurse over expressions, as the optimiser's
 * passes do, and need as large a stack.
 */
#ifndef COMPILER_GCODE_GCODE_H
#define COMPILER_GCODE_GCODE_H

#include "compiler/core/core.h"
#include "prts/image.h"

#include <stdio.h>

/* The image lives in the program's arena. NULL if the program is beyond what a node can describe:
 * then `*error` is a whole diagnostic, with its place and no final newline. */
const Image *gcode_compile(const Program *program, const char **error);

/* The same, on top of `lower`, which may be NULL and must outlive the result. That holds the code
 * ids, blocks, constants and static nodes of both, but only the program's own supercombinators. */
const Image *gcode_extend(const Image *lower, const Program *program, const char **error);

/* G-code as text, for +dump. */
void gcode_print(FILE *out, const Image *image);

#endif
