/* Tables of text, which go to a terminal or into the report alike. */
#ifndef CLI_LAB_SHEET_H
#define CLI_LAB_SHEET_H

#include "compiler/support/vector.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct Sheet {
    Arena *arena;
    const char *alignments; /* a letter for each column: l or r */
    size_t columns;
    VECTOR(const char *) cells; /* row by row; the first row is the headings */
} Sheet;

/* `headings` has one for each letter of `alignments`. */
Sheet sheet_start(Arena *arena, const char *alignments, const char *const *headings);

void sheet_add(Sheet *sheet, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether it has only its headings. */
bool sheet_is_empty(const Sheet *sheet);

/* In a unit that suits the size. */
const char *sheet_time(Arena *arena, double seconds);

void sheet_print_text(FILE *out, const Sheet *sheet);
void sheet_print_html(FILE *out, const Sheet *sheet);

#endif
