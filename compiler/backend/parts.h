/* How a supercombinator is divided into C functions.
 *
 * Every entry and continuation is a C function, with its own copy of the blocks that it reaches
 * without a call. Where that would copy a block too often, or make a function too long, the block
 * becomes a landing: one more C function, which takes the block's live registers as arguments. Only
 * the oldest copy, which has met no thunk on its way, goes on without it. So the C, and the time to
 * compile it, are linear in the G-code.
 */
#ifndef COMPILER_BACKEND_PARTS_H
#define COMPILER_BACKEND_PARTS_H

#include "compiler/support/vector.h"
#include "prts/gcode.h"

typedef enum PartKind {
    PART_ENTRY,
    PART_CONTINUATION,
    PART_WRAPPER, /* an entry that has no blocks, and calls a PART_RECURSION */
    PART_LANDING,

    /* These are not of type Code: see recursion.h. */
    PART_RECURSION,
    PART_INNER, /* a copy of that, to be inlined */
    PART_INNERMOST,
    PART_BASE, /* the cases that make no call, to be inlined */
} PartKind;

typedef struct Part {
    PartKind kind;
    uint32_t id;                   /* its code id, or for a landing its block's number */
    uint32_t rank;                 /* its place in the list */
    VECTOR(const GBlock *) blocks; /* where it starts, and then each before its successors */
    uint32_t size;                 /* as for backend_function_size */

    /* For recursion in C. */
    const bool *holds; /* by block */
    PartKind callee;
} Part;

typedef struct BlockPlan {
    bool is_doomed; /* every path from it ends in a failure, so it is left to the interpreter */
    bool is_landing;
    const Part *keeper; /* the part, if any, that has a copy of the landing */
} BlockPlan;

typedef struct Parts {
    const GFunction *function;
    VECTOR(Part *) list; /* empty if the supercombinator is best left to the interpreter */
    BlockPlan *plans;    /* by block */
} Parts;

/* The entry is the first of the list. */
Parts parts_divide(Arena *arena, const GFunction *function);

Part *parts_add(Arena *arena, Parts *parts, PartKind kind, uint32_t id);
uint32_t parts_block_size(const GBlock *block);

/* Whether a block is so long that native code just hands it to the interpreter. */
bool parts_is_too_long(const GBlock *block);

/* For the arrays that go by block. */
static inline uint32_t parts_index(const Parts *parts, const GBlock *block) {
    return block->number - parts->function->blocks[0]->number;
}

#endif
