#include "compiler/support/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 8,
    BLOCK_BYTES = 256 * 1024,
};

typedef struct Block {
    struct Block *previous;
    char bytes[];
} Block;

struct Arena {
    Block *blocks;
    char *next;
    size_t room;
};

static void *allocate_or_exit(size_t bytes) {
    void *memory = calloc(1, bytes);
    if (memory == NULL) {
        (void)fputs("prun: out of memory while compiling\n", stderr);
        _Exit(1);
    }
    return memory;
}

static char *add_block(Arena *arena, size_t bytes) {
    Block *block = allocate_or_exit(sizeof(Block) + bytes);
    block->previous = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

Arena *arena_create(void) {
    return allocate_or_exit(sizeof(Arena));
}

void arena_destroy(Arena *arena) {
    if (arena == NULL) {
        return;
    }
    while (arena->blocks != NULL) {
        Block *block = arena->blocks;
        arena->blocks = block->previous;
        free(block);
    }
    free(arena);
}

void *arena_allocate(Arena *arena, size_t bytes) {
    bytes = (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (bytes > BLOCK_BYTES / 4) {
        return add_block(arena, bytes);
    }
    if (bytes >= arena->room) {
        arena->next = add_block(arena, BLOCK_BYTES);
        arena->room = BLOCK_BYTES;
    }
    void *memory = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return memory;
}

void *arena_copy(Arena *arena, const void *data, size_t bytes) {
    void *copy = arena_allocate(arena, bytes);
    if (bytes > 0) {
        memcpy(copy, data, bytes);
    }
    return copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    if (length > 0) {
        memcpy(copy, text, length);
    }
    return copy;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_allocate(arena, bytes);
    va_start(arguments, format);
    (void)vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return text;
}
