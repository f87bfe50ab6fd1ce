#include "compiler/support/symbol.h"

#include <string.h>

/* FNV-1a. */
static uint64_t hash_text(const char *text, size_t length) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (unsigned char)text[i]) * 0x100000001B3U;
    }
    return hash;
}

Symbol *symbol_intern(Symbols *symbols, const char *text, size_t length) {
    uint64_t hash = hash_text(text, length);
    const Symbols *level = symbols;
    do {
        Symbol *known = table_get_word(&level->by_hash, hash);
        for (; known != NULL; known = known->same_hash) {
            if (known->length == length && memcmp(known->text, text, length) == 0) {
                return known;
            }
        }
        level = level->parent;
    } while (level != NULL);
    Symbol *symbol = ARENA_NEW(symbols->arena, Symbol);
    symbol->text = arena_string(symbols->arena, text, length);
    symbol->length = length;
    symbol->same_hash = table_get_word(&symbols->by_hash, hash);
    table_put_word(symbols->arena, &symbols->by_hash, hash, symbol);
    return symbol;
}

Symbol *symbol_named(Symbols *symbols, const char *text) {
    return symbol_intern(symbols, text, strlen(text));
}
