/* G-code: what the interpreter runs, and what the back end turns into C. See docs/gcode.md.
 *
 * A supercombinator is an acyclic graph of blocks, over registers that are assigned once. Its only
 * loop is a tail call of itself. A block changes nothing that another can see before its last
 * instruction, so native code may abandon it at any point and have the interpreter start it again.
 */
#ifndef PRTS_GCODE_H
#define PRTS_GCODE_H

#include "prts/image.h"

#include <stdatomic.h>

/* A register if positive, and constant number ~operand if negative. */
typedef int32_t GOperand;

enum {
    G_NONE = 0
};

typedef struct GList {
    const GOperand *items;
    uint32_t count;
} GList;

typedef enum GConstantKind {
    G_IMMEDIATE, /* or VALUE_LATENT */
    G_RAW_FLOAT,
    G_STATIC, /* a value, less the address of the static area */
} GConstantKind;

typedef struct GConstant {
    GConstantKind kind;
    Word word;
} GConstant;

typedef enum GOpcode {
/* result = x op y. An operator that gives a truth value ends its block instead: it goes to `next`
 * if true and to `other` if false. Boxing and unboxing never appear: they are G_NEW and G_LOAD. */
#define OPERATOR(id, name, operands, result, traits) G_##id,
#include "prts/operators.def"
#undef OPERATOR

    G_MOVE, /* result = x */
    G_LOAD, /* result = word `number` of the node x, whose tag is `tag` */
    G_NEW,  /* result = a node of `header` and `operands`, tagged with `tag` */
    G_TIE,  /* word `number` of x, which this block has built, = y: closes a cycle */

    /* The rest end a block. */
    G_JUMP,        /* to `next`, whose parameters take `operands` */
    G_SWITCH,      /* to the one of `number` `cases` whose key is x, or else to `other` */
    G_SWITCH_TAG,  /* the same on x's tag */
    G_SWITCH_RANK, /* the same on the rank in x's header */
    G_RETURN,      /* gives `operands` to the top frame, after updating the thunk y if any */
    G_UNREACHABLE, /* follows a call that never returns */

    /* Calls push the frame of `next`, whose parameters take the results. Without a `next` they are
     * tail calls, and push an update frame for the thunk y if any. */
    G_EVAL,      /* evaluates x, and needs no frame if that has been done */
    G_CALL,      /* the function whose code id is `number`, on `operands` */
    G_APPLY,     /* the evaluated function x, whatever its arity, on `operands` */
    G_PRIMITIVE, /* primitive `number` on `operands`; never a tail call */
} GOpcode;

enum {
    G_OPERATOR_COUNT = G_MOVE
};

typedef enum GPrimitive {
#define PRIMITIVE(id, name, operands, result, traits) G_PRIMITIVE_##id,
#include "prts/primitives.def"
#undef PRIMITIVE
    G_AWAIT_NEED, /* comes before every primitive that touches the world, and has no result */
} GPrimitive;

typedef struct GBlock GBlock;

typedef struct GCase {
    Word key; /* cases are in rising order of this */
    GBlock *block;
} GCase;

typedef struct GInstruction {
    uint16_t opcode;
    uint8_t tag;
    bool in_thunk; /* so a failure here has to fail the thunk in G_SELF */
    GOperand result;
    GOperand x;
    GOperand y;
    GList operands;
    uint32_t number;
    union {
        Word header;
        GCase *cases;
    };
    GBlock *next;
    GBlock *other;
    const ImagePlace *place; /* NULL if there is none */
} GInstruction;

/* The registers that a frame holds, from slot 1 on. An id of 0 means that there is no frame. */
typedef struct GFrame {
    uint32_t id;
    GList slots;
} GFrame;

struct GBlock {
    GInstruction *instructions;
    uint32_t count;
    uint32_t number; /* in GCode.blocks */
    GList params;
    GList live; /* on entry, parameters included */

    /* Checks on entry. If one fails, the block resumes from `safepoint` without repeating them. */
    uint32_t heap_words;
    bool checks_stack;
    GFrame safepoint;

    GFrame frame; /* if the block is a continuation */
    const struct GFunction *function;
};

/* How control arrives at a code id: see prts/machine.h. */
typedef enum GEntryKind {
    G_ENTRY_NONE, /* it never does: the id only lists references */
    G_ENTRY_FUNCTION,
    G_ENTRY_CLOSURE, /* the first parameter is the function node */
    G_ENTRY_THUNK,   /* the only parameter is the thunk, in register G_SELF */
    G_ENTRY_CONTINUATION,
    G_ENTRY_SAFEPOINT, /* always interpreted */
} GEntryKind;

enum {
    G_SELF = 1
};

typedef struct GEntry {
    GEntryKind kind;
    const GBlock *block;
} GEntry;

typedef struct GFunction {
    uint32_t id; /* of its first block */
    uint32_t block_count;
    GBlock *const *blocks; /* consecutive in number, and each before its successors */
    uint32_t register_count;
    const bool *raw;          /* by register: it holds a raw float */
    const char *const *names; /* by register: the variable's name, or NULL */
    _Atomic(uint32_t) *heat;  /* the interpreter's count: the one thing that a run changes */
} GFunction;

typedef struct GCode {
    uint32_t function_count;
    const GFunction *const *functions;
    GBlock *const *blocks;
    const GEntry *entries; /* by code id */
    uint32_t constant_count;
    const GConstant *constants;
    uint32_t max_registers;
} GCode;

static inline const GInstruction *gcode_last(const GBlock *block) {
    return &block->instructions[block->count - 1];
}

static inline bool gcode_is_call(const GInstruction *instruction) {
    return instruction->opcode >= G_EVAL;
}

static inline uint32_t gcode_case_count(const GInstruction *instruction) {
    bool is_switch = instruction->opcode >= G_SWITCH && instruction->opcode <= G_SWITCH_RANK;
    return is_switch ? instruction->number : 0;
}

/* The blocks that can follow a block, counting from 0. NULL past the last. */
static inline GBlock *gcode_successor(const GBlock *block, uint32_t index) {
    const GInstruction *last = gcode_last(block);
    uint32_t leading = last->next != NULL ? 1 : gcode_case_count(last);
    if (index < leading) {
        return last->next != NULL ? last->next : last->cases[index].block;
    }
    return index == leading ? last->other : NULL;
}

/* An instruction's operands, counting from 0: x, y and then the list. Some may be G_NONE. */
static inline uint32_t gcode_use_count(const GInstruction *instruction) {
    return 2 + instruction->operands.count;
}

static inline GOperand gcode_use(const GInstruction *instruction, uint32_t index) {
    if (index < 2) {
        return index == 0 ? instruction->x : instruction->y;
    }
    return instruction->operands.items[index - 2];
}

#endif
