/* Reads numerals, characters and strings. */
#ifndef COMPILER_MIRANDA_LITERAL_H
#define COMPILER_MIRANDA_LITERAL_H

#include "compiler/miranda/token.h"

typedef struct Scanned {
    const char *end;
    Literal *literal; /* NULL if it is malformed */
    Flaw flaw;
} Scanned;

/* The text starts with a digit, or a point and a digit. */
Scanned literal_scan_numeral(Arena *arena, const char *text);
/* The text starts with a quote of either kind. In a literate script a line that continues a
 * string starts with '>'. */
Scanned literal_scan_quoted(Arena *arena, const char *text, bool literate);

/* A string as UTF-8, or NULL if it holds the character 0. */
const char *literal_text(Arena *arena, const Literal *string);

#endif
