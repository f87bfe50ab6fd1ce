/* Hash tables in an arena, from pointers or other words to pointers. A zeroed table is empty.
 *
 * A table cannot be traversed, so that no output depends on where things lie in memory.
 */
#ifndef COMPILER_SUPPORT_TABLE_H
#define COMPILER_SUPPORT_TABLE_H

#include "compiler/support/arena.h"

#include <stdint.h>

typedef struct TableSlot TableSlot;

typedef struct Table {
    TableSlot *slots;
    uint32_t count;
    uint32_t capacity;
} Table;

/* NULL if the key has no value. */
void *table_get_word(const Table *table, uint64_t key);
/* Replaces any earlier value. */
void table_put_word(Arena *arena, Table *table, uint64_t key, void *value);

static inline void *table_get(const Table *table, const void *key) {
    return table_get_word(table, (uintptr_t)key);
}

static inline void table_put(Arena *arena, Table *table, const void *key, void *value) {
    table_put_word(arena, table, (uintptr_t)key, value);
}

#endif
