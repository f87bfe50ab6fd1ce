/* Growable arrays in an arena. A zeroed vector is empty. */
#ifndef COMPILER_SUPPORT_VECTOR_H
#define COMPILER_SUPPORT_VECTOR_H

#include "compiler/support/arena.h"

#include <stdint.h>

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count;                                                                            \
        uint32_t capacity;                                                                         \
    }

void *vector_grow(Arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t size);

/* Returns `items`, or a larger copy when there is no room for one more. */
static inline void *vector_reserve(Arena *arena, void *items, uint32_t count, uint32_t *capacity,
                                   size_t size) {
    return count < *capacity ? items : vector_grow(arena, items, count, capacity, size);
}

/* `item` is evaluated before the vector grows, so computing it may push too. */
#define VECTOR_PUSH(arena, vector, item)                                                           \
    do {                                                                                           \
        __typeof__(*(vector)->items) pushed_ = (item);                                             \
        (vector)->items = vector_reserve((arena), (vector)->items, (vector)->count,                \
                                         &(vector)->capacity, sizeof(__typeof__(pushed_)));        \
        (vector)->items[(vector)->count++] = pushed_;                                              \
    } while (0)

/* Runs the statement that follows with `item` pointing at each element. The vector must not grow
 * meanwhile. */
#define VECTOR_EACH(item, vector)                                                                  \
    for (__typeof__ (&*(vector).items)(item) = (vector).items;                                     \
         (vector).count > 0 && (item) < (vector).items + (vector).count; (item)++)

#endif
