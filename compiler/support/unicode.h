/* UTF-8, and the little that the compiler knows about characters. */
#ifndef COMPILER_SUPPORT_UNICODE_H
#define COMPILER_SUPPORT_UNICODE_H

#include "compiler/support/arena.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    UNICODE_LAST = 0x10FFFF,
    UNICODE_REPLACEMENT = 0xFFFD,
    UNICODE_MAX_BYTES = 4,
};

static inline bool unicode_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Reads one character of NUL-terminated text. Returns its bytes, or 0 if they are ill formed. */
size_t unicode_decode(const char *text, uint32_t *code);
/* Returns the bytes written. */
size_t unicode_encode(uint32_t code, char *out);

/* The columns that a character takes on a terminal. */
uint32_t unicode_width(uint32_t code);

/* A character that word processors and web pages put in place of plain ones. */
typedef struct Lookalike {
    uint32_t code;
    const char *name;
    const char *plain; /* what was probably meant; empty if nothing was */
} Lookalike;

/* NULL if the character is not one. */
const Lookalike *unicode_lookalike(uint32_t code);
const char *unicode_lookalike_advice(Arena *arena, const Lookalike *lookalike);

#endif
