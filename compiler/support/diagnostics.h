/* Errors and warnings about source text.
 *
 * They are gathered while a front end runs and printed together, in the order of the text:
 *
 *     count.m:4:22: error: the right operand of `++` has the wrong type
 *         4 | label = "count: " ++ count
 *           |                      ^^^^^
 *           = expected: [char]
 *           = hint: ...
 */
#ifndef COMPILER_SUPPORT_DIAGNOSTICS_H
#define COMPILER_SUPPORT_DIAGNOSTICS_H

#include "compiler/support/source.h"
#include "compiler/support/vector.h"

#include <stdio.h>

/* Errors past this many, and warnings likewise, are only counted. */
enum {
    DIAGNOSTICS_LIMIT = 20
};

typedef struct Diagnostic Diagnostic;

/* Start with {arena}. */
typedef struct Diagnostics {
    Arena *arena;
    VECTOR(Diagnostic *) kept;
    uint32_t error_count;
    uint32_t warning_count;
} Diagnostics;

#define DIAGNOSTICS_FORMAT(position) __attribute__((format(printf, (position), (position) + 1)))

/* Both return NULL past the limit, and for a repetition. A span without a source is about no place
 * in particular. */
Diagnostic *diagnostics_error(Diagnostics *diagnostics, Span span, const char *format, ...)
    DIAGNOSTICS_FORMAT(3);
Diagnostic *diagnostics_warning(Diagnostics *diagnostics, Span span, const char *format, ...)
    DIAGNOSTICS_FORMAT(3);

bool diagnostics_line_has_error(const Diagnostics *diagnostics, Span span);

/* Additions to a diagnostic, which may be NULL: a fact, advice, and another place that matters. */
void diagnostic_note(Diagnostic *diagnostic, const char *format, ...) DIAGNOSTICS_FORMAT(2);
void diagnostic_hint(Diagnostic *diagnostic, const char *format, ...) DIAGNOSTICS_FORMAT(2);
void diagnostic_place(Diagnostic *diagnostic, Span span, const char *format, ...)
    DIAGNOSTICS_FORMAT(3);

/* Warnings are left out when there are errors, which often cause them. */
void diagnostics_print(Diagnostics *diagnostics, FILE *out, bool colour);

#endif
