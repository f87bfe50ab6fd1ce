#include "compiler/support/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 8,
    FIRST_BLOCK_BYTES = 4 * 1024, /* so that a short-lived arena costs little */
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
    size_t block_bytes;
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
        if (arena->block_bytes < BLOCK_BYTES) {
            arena->block_bytes = arena->block_bytes * 2 + FIRST_BLOCK_BYTES;
        }
        arena->room = arena->block_bytes + bytes;
        arena->next = add_block(arena, arena->room);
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

char *arena_format_list(Arena *arena, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    size_t bytes = (size_t)vsnprintf(NULL, 0, format, measured) + 1;
    va_end(measured);
    char *text = arena_allocate(arena, bytes);
    (void)vsnprintf(text, bytes, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}
