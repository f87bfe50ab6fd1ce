#include "compiler/backend/parts.h"

enum {
    MAX_COPIES = 4,
    MAX_PART_SIZE = 400,
    MAX_BLOCK_SIZE = 600,
    MAX_LIVE = 200, /* every slow path names each live register */
    EMPTY_PART_SIZE = 3,
};

/* The parts that a block is in. */
typedef struct Owners {
    Part *items[MAX_COPIES];
    uint32_t count;
    bool overflowed;
} Owners;

uint32_t parts_block_size(const GBlock *block) {
    uint32_t words = block->live.count;
    for (uint32_t i = 0; i < block->count; i++) {
        const GInstruction *instruction = &block->instructions[i];
        words += instruction->operands.count + gcode_case_count(instruction);
    }
    return block->count + words / 4;
}

bool parts_is_too_long(const GBlock *block) {
    return parts_block_size(block) - gcode_case_count(gcode_last(block)) / 4 > MAX_BLOCK_SIZE;
}

static void add_owner(Owners *owners, Part *part) {
    for (uint32_t i = 0; i < owners->count; i++) {
        if (owners->items[i] == part) {
            return;
        }
    }
    if (owners->count == MAX_COPIES || part->size > MAX_PART_SIZE) {
        owners->overflowed = true;
    } else {
        owners->items[owners->count++] = part;
    }
}

Part *parts_add(Arena *arena, Parts *parts, PartKind kind, uint32_t id) {
    Part *part = ARENA_NEW(arena, Part);
    *part = (Part){.kind = kind, .id = id, .size = EMPTY_PART_SIZE};
    VECTOR_PUSH(arena, &parts->list, part);
    return part;
}

/* Completes the owners that a block has inherited from its predecessors. */
static void settle_owners(Arena *arena, Parts *parts, const GBlock *block, Owners *owners) {
    bool is_continuation = block->frame.id != 0;
    bool too_many = owners->overflowed || (is_continuation && owners->count == MAX_COPIES);
    for (uint32_t i = 0; i < owners->count; i++) {
        too_many |= owners->items[i]->size > MAX_PART_SIZE;
    }
    if (too_many) {
        parts->is_landing[parts_index(parts, block)] = true;
        *owners = (Owners){{parts_add(arena, parts, PART_LANDING, block->number)}, 1, false};
    }
    if (is_continuation) {
        add_owner(owners, parts_add(arena, parts, PART_CONTINUATION, block->frame.id));
    }
}

static bool falls_through(const GBlock *block) {
    const GInstruction *last = gcode_last(block);
    return !gcode_is_call(last) || last->opcode == G_EVAL;
}

Parts parts_divide(Arena *arena, const GFunction *function) {
    Parts parts = {.function = function,
                   .is_landing = ARENA_ARRAY(arena, bool, function->block_count)};
    for (uint32_t i = 0; i < function->block_count; i++) {
        if (function->blocks[i]->live.count > MAX_LIVE) {
            return parts;
        }
    }
    Owners *owners = ARENA_ARRAY(arena, Owners, function->block_count);
    add_owner(&owners[0], parts_add(arena, &parts, PART_ENTRY, function->id));
    for (uint32_t i = 0; i < function->block_count; i++) {
        const GBlock *block = function->blocks[i];
        settle_owners(arena, &parts, block, &owners[i]);
        bool too_long = parts_is_too_long(block);
        for (uint32_t j = 0; j < owners[i].count; j++) {
            Part *part = owners[i].items[j];
            VECTOR_PUSH(arena, &part->blocks, block);
            part->size += too_long ? 1 : parts_block_size(block);
            const GBlock *next;
            for (uint32_t k = 0; !too_long && (next = gcode_successor(block, k)) != NULL; k++) {
                if (falls_through(block)) {
                    add_owner(&owners[parts_index(&parts, next)], part);
                }
            }
        }
    }
    return parts;
}
