/* Symbols: names stored once, so that equal names are equal pointers. */
#ifndef COMPILER_SUPPORT_SYMBOL_H
#define COMPILER_SUPPORT_SYMBOL_H

#include "compiler/support/table.h"

typedef struct Symbol {
    const char *text; /* NUL-terminated */
    size_t length;
    int keyword; /* for the lexer to set; 0 in an ordinary name */
    struct Symbol *same_hash;
} Symbol;

typedef struct Symbols {
    Arena *arena;
    const struct Symbols *parent; /* if not NULL: longer-lived symbols, which count as these */
    Table by_hash;
} Symbols;

Symbol *symbol_intern(Symbols *symbols, const char *text, size_t length);
Symbol *symbol_named(Symbols *symbols, const char *text);

#endif
