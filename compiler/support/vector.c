#include "compiler/support/vector.h"

#include <string.h>

void *vector_grow(Arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t size) {
    *capacity = count < 2 ? count + 2 : count * 2;
    void *larger = arena_allocate(arena, *capacity * size);
    if (count > 0) {
        memcpy(larger, items, count * size);
    }
    return larger;
}
