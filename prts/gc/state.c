#include "prts/gc/state.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 256,
    KEPT_CAPACITY = 1 << 16,
};

void heap_out_of_memory(const Heap *heap) {
    heap->roots.out_of_memory(heap->roots.context,
                              "out of memory: the system refuses more, though the limit set by "
                              "+heap has not been reached");
    abort();
}

void heap_corrupt(const char *fault, const void *where, Word word) {
    fprintf(stderr, "prun: internal error: the heap is corrupt: %s (%#" PRIx64 " at %p)\n", fault,
            word, where);
    abort();
}

void words_grow(const Heap *heap, Words *words, size_t more) {
    size_t capacity = size_max(size_max(2 * words->capacity, words->count + more), FIRST_CAPACITY);
    Word *items = realloc(words->items, capacity * sizeof(Word));
    if (items == NULL) {
        heap_out_of_memory(heap);
    }
    words->items = items;
    words->capacity = capacity;
}

void words_append(const Heap *heap, Words *words, const Word *items, size_t count) {
    if (count > 0) {
        words_reserve(heap, words, count);
        memcpy(words->items + words->count, items, count * sizeof(Word));
        words->count += count;
    }
}

void words_clear(Words *words) {
    words->count = 0;
    if (words->capacity > KEPT_CAPACITY) {
        free(words->items);
        *words = (Words){0};
    }
}
