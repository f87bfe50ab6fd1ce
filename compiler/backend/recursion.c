#include "compiler/backend/recursion.h"

enum {
    MAX_BODY_SIZE = 150,
    MAX_UNROLLED_SIZE = 100,
    MAX_BASE_SIZE = 12,

    /* The recursion ends with the stack's chunk, which is small unless some frame is huge. */
    MAX_FRAME_WORDS = 512,
};

static bool is_for_sharing_work(const GInstruction *last, const GBlock *next) {
    return (last->opcode == G_IS_PROMOTED || last->opcode == G_IS_HUNGRY) && next == last->next;
}

/* Some of a supercombinator's blocks. */
typedef struct Selection {
    bool *holds;
    uint32_t size;
    uint32_t calls; /* that are not tail calls */
} Selection;

/* All but the rare blocks, which are left to the interpreter. No calls, if one is to elsewhere. */
static Selection select_body(Arena *arena, const Parts *parts) {
    const GFunction *function = parts->function;
    Selection body = {.holds = ARENA_ARRAY(arena, bool, function->block_count)};
    body.holds[0] = true;
    for (uint32_t i = 0; i < function->block_count; i++) {
        const GBlock *block = function->blocks[i];
        const GInstruction *last = gcode_last(block);
        if (!body.holds[i]) {
            continue;
        }
        if (gcode_is_call(last) && (last->opcode != G_CALL || last->number != function->id)) {
            return (Selection){0};
        }
        body.calls += gcode_is_call(last) && last->next != NULL;
        body.size += parts_block_size(block);
        const GBlock *next;
        for (uint32_t j = 0; (next = gcode_successor(block, j)) != NULL; j++) {
            uint32_t index = parts_index(parts, next);
            body.holds[index] |= !parts->plans[index].is_doomed && !is_for_sharing_work(last, next);
        }
    }
    return body;
}

/* A call that turns out not to be a base case starts again, so this is done twice. */
static bool is_cheap(const GBlock *block) {
    for (uint32_t i = 0; i < block->count; i++) {
        GOpcode opcode = block->instructions[i].opcode;
        bool is_slow = opcode == G_POWER || opcode == G_COMPARE_READY ||
                       (opcode >= G_SQRT && opcode <= G_LOG) ||
                       (opcode >= G_FLOAT_SQRT && opcode <= G_FLOAT_LOG);
        if (is_slow || gcode_is_call(&block->instructions[i])) {
            return false;
        }
    }
    return true;
}

/* The blocks on the cheap paths from the entry to a return. */
static Selection select_base(Arena *arena, const Parts *parts, Selection body) {
    const GFunction *function = parts->function;
    bool *returns = ARENA_ARRAY(arena, bool, function->block_count);
    const GBlock *next;
    for (uint32_t i = function->block_count; i-- > 0;) {
        const GBlock *block = function->blocks[i];
        returns[i] = gcode_last(block)->opcode == G_RETURN;
        for (uint32_t j = 0; (next = gcode_successor(block, j)) != NULL; j++) {
            returns[i] |= returns[parts_index(parts, next)];
        }
        returns[i] &= body.holds[i] && is_cheap(block);
    }
    Selection base = {.holds = ARENA_ARRAY(arena, bool, function->block_count)};
    base.holds[0] = returns[0];
    for (uint32_t i = 0; i < function->block_count; i++) {
        const GBlock *block = function->blocks[i];
        base.size += base.holds[i] ? parts_block_size(block) : 0;
        for (uint32_t j = 0; base.holds[i] && (next = gcode_successor(block, j)) != NULL; j++) {
            base.holds[parts_index(parts, next)] = returns[parts_index(parts, next)];
        }
    }
    return base;
}

/* Returns its kind. */
static PartKind add_part(Arena *arena, Parts *parts, PartKind kind, Selection selection,
                         PartKind callee) {
    Part *part = parts_add(arena, parts, kind, parts->function->id);
    part->holds = selection.holds;
    part->callee = callee;
    part->size += selection.size;
    for (uint32_t i = 0; i < parts->function->block_count; i++) {
        if (selection.holds[i]) {
            VECTOR_PUSH(arena, &part->blocks, parts->function->blocks[i]);
        }
    }
    return kind;
}

void recursion_add_parts(Arena *arena, const Image *image, Parts *parts) {
    if (image->gcode->entries[parts->function->id].kind != G_ENTRY_FUNCTION ||
        image->max_frame_words > MAX_FRAME_WORDS || parts->list.count == 0) {
        return;
    }
    Selection body = select_body(arena, parts);
    if (body.calls == 0 || body.size > MAX_BODY_SIZE) {
        return;
    }
    *parts->list.items[0] = (Part){.kind = PART_WRAPPER, .id = parts->function->id, .size = 1};
    PartKind callee = PART_RECURSION;
    Selection base = select_base(arena, parts, body);
    if (base.size > 0 && base.size <= MAX_BASE_SIZE) {
        callee = add_part(arena, parts, PART_BASE, base, callee);
    }
    uint32_t size = body.size;
    for (PartKind kind = PART_INNERMOST; kind > PART_RECURSION; kind--) {
        if (body.size + body.calls * size <= MAX_UNROLLED_SIZE) {
            size = body.size + body.calls * size;
            callee = add_part(arena, parts, kind, body, callee);
        }
    }
    body.size = size;
    add_part(arena, parts, PART_RECURSION, body, callee);
}
