/* A chunk of a stack, as the stack and the collector both see it.
 *
 * Only the chunks on a stack's `dirty` list can refer to young nodes, so a minor collection passes
 * over the rest. A chunk joins the list when it is written to. Scanning it notes whether it still
 * refers to a young node, and if not, the next collection takes it off the list.
 */
#ifndef PRTS_GC_CHUNK_H
#define PRTS_GC_CHUNK_H

#include "prts/stack.h"

struct StackChunk {
    StackChunk *older;
    StackChunk *newer;
    StackChunk *next_dirty;
    StackChunk **dirty_link; /* what points to it on the list, or NULL */
    bool may_be_young;
    Word *sp; /* of the top chunk, only as of the last collection */
    Word *end;
    Word words[];
};

static inline void chunk_touch(Stack *stack, StackChunk *chunk) {
    chunk->may_be_young = true;
    if (chunk->dirty_link != NULL) {
        return;
    }
    chunk->next_dirty = stack->dirty;
    if (stack->dirty != NULL) {
        stack->dirty->dirty_link = &chunk->next_dirty;
    }
    stack->dirty = chunk;
    chunk->dirty_link = &stack->dirty;
}

static inline void chunk_unlist(StackChunk *chunk) {
    if (chunk->dirty_link == NULL) {
        return;
    }
    *chunk->dirty_link = chunk->next_dirty;
    if (chunk->next_dirty != NULL) {
        chunk->next_dirty->dirty_link = chunk->dirty_link;
    }
    chunk->dirty_link = NULL;
}

static inline Word *chunk_top_sp(const Stack *stack) {
    return stack->machine != NULL ? stack->machine->sp : stack->sp;
}

#endif
