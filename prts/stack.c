/* The first chunk is small and comes from malloc, since most tasks need no other. The rest are runs
 * from the heap's pool, so a deep stack has huge pages, and leaves its memory to the heap. */
#include "prts/stack.h"

#include "prts/gc/chunk.h"
#include "prts/gc/state.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CHUNK_WORDS = 384,

    /* Growing moves frames of this size to the new chunk, so a computation must go back and forth
     * by as much to cross the boundary again. */
    MOVED_WORDS = 128,
};

static size_t chunk_bytes(const StackChunk *chunk) {
    return (size_t)((const char *)chunk->end - (const char *)chunk);
}

static size_t frame_words(const Heap *heap, const Word *frame) {
    return frame_shape(heap->image, frame[0]).words;
}

static void empty_chunk(StackChunk *chunk, Word *end) {
    *chunk = (StackChunk){.end = end};
    chunk->sp = end;
}

static void free_spare(Stack *stack) {
    if (stack->spare != NULL) {
        /* Relaxed: it is only a count. */
        atomic_fetch_sub_explicit(&stack->heap->stack_bytes, chunk_bytes(stack->spare),
                                  memory_order_relaxed);
        blocks_free(&stack->heap->blocks, stack->spare);
        stack->spare = NULL;
    }
}

static void pop_chunk(Stack *stack) {
    StackChunk *chunk = stack->top;
    chunk_unlist(chunk);
    free_spare(stack);
    stack->spare = chunk;
    stack->bytes -= chunk_bytes(chunk);
    stack->top = chunk->older;
    stack->top->newer = NULL;
    if (stack->unsearched == chunk) {
        stack->unsearched = stack->top;
    }
    chunk_touch(stack, stack->top);
}

bool stack_create(Stack *stack, Heap *heap) {
    size_t words = FIRST_CHUNK_WORDS + heap->stack_headroom;
    StackChunk *chunk = malloc(sizeof(StackChunk) + words * sizeof(Word));
    if (chunk == NULL) {
        return false;
    }
    empty_chunk(chunk, chunk->words + words);
    *stack = (Stack){
        .sp = chunk->end,
        .heap = heap,
        .top = chunk,
        .bottom = chunk,
        .unsearched = chunk,
        .bytes = chunk_bytes(chunk),
    };
    chunk_touch(stack, chunk);
    return true;
}

void stack_destroy(Stack *stack) {
    stack_reset(stack);
    free(stack->bottom);
}

void stack_reset(Stack *stack) {
    while (stack->top != stack->bottom) {
        pop_chunk(stack);
    }
    free_spare(stack);
    chunk_touch(stack, stack->bottom);
    stack->machine = NULL;
    stack->sp = stack->bottom->end;
}

static void move_stack(Stack *to, const Stack *from) {
    memcpy(to, from, sizeof *to);
    if (to->dirty != NULL) {
        to->dirty->dirty_link = &to->dirty;
    }
}

void stack_exchange(Stack *first, Stack *second) {
    Stack held;
    move_stack(&held, first);
    move_stack(first, second);
    move_stack(second, &held);
}

void stack_attach(Stack *stack, Machine *m) {
    stack->machine = m;
    m->mutator->stack = stack;
    m->sp = stack->sp;
}

void stack_detach(Stack *stack) {
    stack->sp = stack->machine->sp;
    stack->machine = NULL;
    chunk_touch(stack, stack->top);
    free_spare(stack);
}

uintptr_t stack_limit(const Stack *stack) {
    return (uintptr_t)(stack->top->words + stack->heap->stack_headroom);
}

size_t stack_bytes(const Stack *stack) {
    return stack->bytes;
}

static size_t new_chunk_bytes(const Heap *heap) {
    return round_up(sizeof(StackChunk) + 4 * (heap->stack_headroom + MOVED_WORDS) * sizeof(Word),
                    BLOCK_BYTES);
}

static StackChunk *take_chunk(Stack *stack) {
    StackChunk *chunk = stack->spare;
    if (chunk != NULL) {
        stack->spare = NULL;
        empty_chunk(chunk, chunk->end);
        return chunk;
    }
    Heap *heap = stack->heap;
    Extent extent = blocks_take(&heap->blocks, NULL, SPACE_NONE, new_chunk_bytes(heap), 0);
    if (extent.start == NULL) {
        return NULL;
    }
    chunk = (StackChunk *)extent.start;
    empty_chunk(chunk, extent.end);
    /* Relaxed: it is only a count. */
    atomic_fetch_add_explicit(&heap->stack_bytes, chunk_bytes(chunk), memory_order_relaxed);
    return chunk;
}

/* The first frame that stays behind. A chunk always keeps its oldest. */
static Word *first_kept_frame(const Stack *stack, Word *sp) {
    Word *kept = sp;
    while (kept - sp < MOVED_WORDS && kept + frame_words(stack->heap, kept) < stack->top->end) {
        kept += frame_words(stack->heap, kept);
    }
    return kept;
}

StackRoom stack_make_room(Stack *stack, size_t limit_bytes) {
    Machine *m = stack->machine;
    if ((uintptr_t)m->sp >= stack_limit(stack)) {
        return STACK_HAS_ROOM;
    }
    if (stack->bytes + new_chunk_bytes(stack->heap) > limit_bytes) {
        return STACK_OVER_LIMIT;
    }
    StackChunk *chunk = take_chunk(stack);
    if (chunk == NULL) {
        return STACK_REFUSED;
    }
    StackChunk *older = stack->top;
    older->sp = first_kept_frame(stack, m->sp);
    *--chunk->sp = CODE_UNDERFLOW;
    chunk->sp -= older->sp - m->sp;
    m->sp = memcpy(chunk->sp, m->sp, bytes_between(m->sp, older->sp));
    chunk_touch(stack, older);
    chunk->older = older;
    older->newer = chunk;
    stack->top = chunk;
    stack->bytes += chunk_bytes(chunk);
    return STACK_HAS_ROOM;
}

/* Apart from stack_underflow, which can then end in a tail call. */
static __attribute__((noinline)) Word *return_to_older_chunk(Machine *m) {
    Stack *stack = m->mutator->stack;
    uintptr_t limit = stack_limit(stack);
    pop_chunk(stack);
    /* Relaxed: if another thread has raised the limit, the safepoint that follows synchronises. */
    atomic_compare_exchange_strong_explicit(&m->stack_limit, &limit, stack_limit(stack),
                                            memory_order_relaxed, memory_order_relaxed);
    return stack->top->sp;
}

Leave stack_underflow(CODE_PARAMETERS) {
    sp = return_to_older_chunk(m);
    JUMP(machine_code(m, sp[0]), m, sp, hp, a, b, c);
}

/* Steps over the end of a chunk. */
static void settle(StackWalk *walk) {
    while (walk->frame == walk->chunk->end || walk->frame[0] == CODE_UNDERFLOW) {
        walk->chunk = walk->chunk->older;
        if (walk->chunk == NULL) {
            walk->frame = NULL;
            return;
        }
        walk->frame = walk->chunk->sp;
    }
}

StackWalk stack_walk(const Stack *stack) {
    StackWalk walk = {chunk_top_sp(stack), stack->top, stack->heap};
    settle(&walk);
    return walk;
}

void stack_walk_next(StackWalk *walk) {
    walk->frame += frame_words(walk->heap, walk->frame);
    settle(walk);
}

Word *stack_find_oldest(Stack *stack, StackFrameTest *test, void *context) {
    for (int searched = 0; searched < STACK_CHUNKS_IN_A_SEARCH; searched++) {
        StackChunk *chunk = stack->unsearched;
        Word *oldest = NULL;
        Word *frame = chunk == stack->top ? chunk_top_sp(stack) : chunk->sp;
        for (; frame < chunk->end; frame += frame_words(stack->heap, frame)) {
            if (frame[0] != CODE_UNDERFLOW && test(context, frame)) {
                oldest = frame;
            }
        }
        if (oldest != NULL) {
            chunk_touch(stack, chunk);
        }
        if (oldest != NULL || chunk == stack->top) {
            return oldest;
        }
        stack->unsearched = chunk->newer;
    }
    return NULL;
}

void stack_restart_search(Stack *stack) {
    stack->unsearched = stack->bottom;
}
