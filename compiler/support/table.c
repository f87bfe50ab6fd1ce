#include "compiler/support/table.h"

#include <stdbool.h>

enum {
    FIRST_CAPACITY = 8
};

struct TableSlot {
    uint64_t key;
    void *value;
    bool taken;
};

/* The slot that holds the key, or the free one where it belongs. */
static TableSlot *find_slot(const Table *table, uint64_t key) {
    uint32_t mask = table->capacity - 1;
    uint32_t index = (uint32_t)(((key ^ key >> 32) * 0x9E3779B97F4A7C15U) >> 32) & mask;
    while (table->slots[index].taken && table->slots[index].key != key) {
        index = (index + 1) & mask;
    }
    return &table->slots[index];
}

static void grow(Arena *arena, Table *table) {
    Table old = *table;
    table->capacity = old.capacity == 0 ? FIRST_CAPACITY : old.capacity * 2;
    table->slots = ARENA_ARRAY(arena, TableSlot, table->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].taken) {
            *find_slot(table, old.slots[i].key) = old.slots[i];
        }
    }
}

void *table_get_word(const Table *table, uint64_t key) {
    return table->count == 0 ? NULL : find_slot(table, key)->value;
}

void table_put_word(Arena *arena, Table *table, uint64_t key, void *value) {
    if (table->count >= table->capacity / 2) {
        grow(arena, table);
    }
    TableSlot *slot = find_slot(table, key);
    table->count += !slot->taken;
    *slot = (TableSlot){key, value, true};
}
