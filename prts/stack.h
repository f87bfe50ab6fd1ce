/* A task's stack: a chain of chunks, of which only the newest is in use.
 *
 * A stack starts as a few kilobytes. Frames move when it grows, so nothing may keep a pointer to
 * one across a safepoint. A stack belongs to one thread at a time: the worker it is attached to,
 * whoever holds its suspended task, or the collector.
 */
#ifndef PRTS_STACK_H
#define PRTS_STACK_H

#include "prts/frame.h"
#include "prts/gc/heap.h"

typedef struct StackChunk StackChunk;

/* To be embedded in a task, and not moved. Only `sp` is for others to use. */
typedef struct Stack {
    Word *sp;         /* while detached; frames may be pushed here as on Machine.sp */
    Machine *machine; /* while attached, and then its sp counts */
    Heap *heap;
    StackChunk *top;
    StackChunk *bottom;
    StackChunk *spare;      /* the chunk last left, kept against the next growth */
    StackChunk *dirty;      /* the chunks that may refer to young nodes */
    StackChunk *unsearched; /* the oldest chunk that stack_find_oldest has not ruled out */
    size_t bytes;
    _Atomic(uint64_t) reached; /* the number of the last collection that was told of it */
} Stack;

/* An empty, detached stack, on which the caller pushes the frame that ends the task. False if the
 * system refuses the memory. */
bool stack_create(Stack *stack, Heap *heap);
void stack_destroy(Stack *stack);

/* Empties a stack for another task, and detaches it if need be. */
void stack_reset(Stack *stack);

/* Gives each of two detached stacks the other's frames. */
void stack_exchange(Stack *first, Stack *second);

/* Makes this the stack that `m` runs on, and sets Machine.sp. The caller sets stack_limit. */
void stack_attach(Stack *stack, Machine *m);

/* Saves Machine.sp in the stack. */
void stack_detach(Stack *stack);

/* The true value of Machine.stack_limit. When control returns to an older chunk, stack_underflow
 * changes Machine.stack_limit itself, unless another thread has raised it to get attention. */
uintptr_t stack_limit(const Stack *stack);

/* The memory that its chunks take. */
size_t stack_bytes(const Stack *stack);

typedef enum StackRoom {
    STACK_HAS_ROOM,
    STACK_OVER_LIMIT,
    STACK_REFUSED, /* by the system */
} StackRoom;

/* For an attached stack, at a safepoint: grows it if Machine.sp is below stack_limit, but not to
 * more than `limit_bytes`. Changes Machine.sp, and the caller sets Machine.stack_limit. */
StackRoom stack_make_room(Stack *stack, size_t limit_bytes);

/* The frames, newest first, without the underflow frames:
 *
 *   for (StackWalk walk = stack_walk(stack); walk.frame != NULL; stack_walk_next(&walk))
 */
typedef struct StackWalk {
    Word *frame;
    const StackChunk *chunk;
    const Heap *heap;
} StackWalk;

StackWalk stack_walk(const Stack *stack);
void stack_walk_next(StackWalk *walk);

enum {
    STACK_CHUNKS_IN_A_SEARCH = 256
};

typedef bool StackFrameTest(void *context, const Word *frame);

/* The oldest frame that passes the test, or NULL. The caller may store any value in its slots.
 * A chunk in which no frame passes is left out of later searches until control returns to it, so
 * a search costs one chunk, and a deep stack is passed over once. One call gives up after
 * STACK_CHUNKS_IN_A_SEARCH, and the next goes on from there. */
Word *stack_find_oldest(Stack *stack, StackFrameTest *test, void *context);

/* Makes the next search start from the oldest frame, for a test that has become less strict. */
void stack_restart_search(Stack *stack);

#endif
