/* From text to syntax. Errors are reported to the compilation. */
#ifndef COMPILER_PONDER_PARSE_H
#define COMPILER_PONDER_PARSE_H

#include "compiler/ponder/compilation.h"

/* Adds a file's top-level declarations to the compilation and its scope. Returns its expression,
 * or NULL if it ends without one. `end` gets the place where that would be. */
Term *pon_parse_file(Compilation *c, const Source *source, Span *end);

#endif
