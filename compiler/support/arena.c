#include "compiler/support/arena.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    ALIGNMENT = 8,
    FIRST_BLOCK_BYTES = 4 * 1024, /* so that a short-lived arena costs little */
    BLOCK_BYTES = 256 * 1024,
    HUGE_PAGE_BYTES = 2 * 1024 * 1024,
    HUGE_BLOCK_BYTES = 4 * HUGE_PAGE_BYTES,
};

typedef struct Block {
    struct Block *previous;
    size_t mapped_bytes; /* 0 if it came from calloc */
    char bytes[];
} Block;

struct Arena {
    Block *blocks;
    char *next;
    size_t room;
    size_t block_bytes;
    size_t total_bytes;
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

/* With small pages, a large program would spend a quarter of its compilation on page faults. */
static bool add_huge_block(Arena *arena) {
    Block *block =
        mmap(NULL, HUGE_BLOCK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) {
        return false;
    }
    madvise(block, HUGE_BLOCK_BYTES, MADV_HUGEPAGE);
    *block = (Block){arena->blocks, HUGE_BLOCK_BYTES};
    arena->blocks = block;
    arena->next = block->bytes;
    arena->room = HUGE_BLOCK_BYTES - sizeof(Block);
    return true;
}

static void make_room(Arena *arena, size_t bytes) {
    if (arena->total_bytes >= HUGE_PAGE_BYTES / 4 && add_huge_block(arena)) {
        return;
    }
    if (arena->block_bytes < BLOCK_BYTES) {
        arena->block_bytes = arena->block_bytes * 2 + FIRST_BLOCK_BYTES;
    }
    arena->room = arena->block_bytes + bytes;
    arena->total_bytes += arena->room;
    arena->next = add_block(arena, arena->room);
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
        if (block->mapped_bytes > 0) {
            munmap(block, block->mapped_bytes);
        } else {
            free(block);
        }
    }
    free(arena);
}

void *arena_allocate(Arena *arena, size_t bytes) {
    bytes = (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (bytes >= arena->room) {
        if (bytes > BLOCK_BYTES / 4) {
            return add_block(arena, bytes);
        }
        make_room(arena, bytes);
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
