/* Source text, and places in it. */
#ifndef COMPILER_SUPPORT_SOURCE_H
#define COMPILER_SUPPORT_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Source {
    const char *path; /* as messages name it */
    const char *text; /* UTF-8 with '\n' line ends, NUL-terminated */
    size_t length;
    bool library; /* part of prun, not of the user's program */
} Source;

/* Where a piece of compiled code came from. Lines and columns count from 1. */
typedef struct Origin {
    const Source *source;
    const char *function; /* the top-level definition around it */
    uint32_t line;
    uint32_t column;
} Origin;

/* A stretch of a source: its bytes, and the line and column (in characters) where it starts. */
typedef struct Span {
    const Source *source;
    uint32_t start;
    uint32_t end;
    uint32_t line;
    uint32_t column;
} Span;

/* From the start of one span to the end of a later one. Only the first, if their sources differ. */
static inline Span span_join(Span first, Span last) {
    if (first.source == last.source && last.end > first.end) {
        first.end = last.end;
    }
    return first;
}

#endif
