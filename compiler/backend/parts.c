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
    Part *oldest;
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
    if (owners->oldest == NULL || part->rank < owners->oldest->rank) {
        owners->oldest = part;
    }
    if (owners->count == MAX_COPIES) {
        owners->overflowed = true;
    } else {
        owners->items[owners->count++] = part;
    }
}

Part *parts_add(Arena *arena, Parts *parts, PartKind kind, uint32_t id) {
    Part *part = ARENA_NEW(arena, Part);
    *part = (Part){.kind = kind, .id = id, .rank = parts->list.count, .size = EMPTY_PART_SIZE};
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
        BlockPlan *plan = &parts->plans[parts_index(parts, block)];
        Part *oldest = owners->oldest;
        *owners = (Owners){0};
        plan->is_landing = true;
        if (oldest != NULL && oldest->size <= MAX_PART_SIZE) {
            plan->keeper = oldest;
            add_owner(owners, oldest);
        }
        add_owner(owners, parts_add(arena, parts, PART_LANDING, block->number));
    }
    if (is_continuation) {
        add_owner(owners, parts_add(arena, parts, PART_CONTINUATION, block->frame.id));
    }
}

static bool falls_through(const GBlock *block) {
    const GInstruction *last = gcode_last(block);
    return !gcode_is_call(last) || last->opcode == G_EVAL;
}

static void find_doomed(Parts *parts) {
    for (uint32_t i = parts->function->block_count; i-- > 0;) {
        const GBlock *block = parts->function->blocks[i];
        const GBlock *next = gcode_successor(block, 0);
        bool doomed = next != NULL || gcode_last(block)->opcode == G_UNREACHABLE;
        for (uint32_t j = 0; (next = gcode_successor(block, j)) != NULL; j++) {
            doomed &= parts->plans[parts_index(parts, next)].is_doomed;
        }
        parts->plans[i].is_doomed = doomed;
    }
}

static bool is_worth_compiling(const Parts *parts) {
    for (uint32_t i = 0; i < parts->function->block_count; i++) {
        if (parts->function->blocks[i]->live.count > MAX_LIVE) {
            return false;
        }
    }
    return !parts->plans[0].is_doomed;
}

/* `owners` is by block. */
static void add_block(Arena *arena, const Parts *parts, Part *part, const GBlock *block,
                      Owners *owners) {
    VECTOR_PUSH(arena, &part->blocks, block);
    if (parts_is_too_long(block)) {
        return;
    }
    part->size += parts_block_size(block);
    const GBlock *next;
    for (uint32_t i = 0; falls_through(block) && (next = gcode_successor(block, i)) != NULL; i++) {
        add_owner(&owners[parts_index(parts, next)], part);
    }
}

Parts parts_divide(Arena *arena, const GFunction *function) {
    Parts parts = {.function = function,
                   .plans = ARENA_ARRAY(arena, BlockPlan, function->block_count)};
    find_doomed(&parts);
    if (!is_worth_compiling(&parts)) {
        return parts;
    }
    Owners *owners = ARENA_ARRAY(arena, Owners, function->block_count);
    add_owner(&owners[0], parts_add(arena, &parts, PART_ENTRY, function->id));
    for (uint32_t i = 0; i < function->block_count; i++) {
        if (!parts.plans[i].is_doomed) {
            settle_owners(arena, &parts, function->blocks[i], &owners[i]);
            for (uint32_t j = 0; j < owners[i].count; j++) {
                add_block(arena, &parts, owners[i].items[j], function->blocks[i], owners);
            }
        }
    }
    return parts;
}
