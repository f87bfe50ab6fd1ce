/* Liveness of a latent spark's captures, on the ways that control takes once it is promoted. A set
 * of captures is a word, whose top bit says that it has been worked out. */
#include "compiler/gcode/generator.h"

enum {
    MAX_CAPTURES = 63
};

#define KNOWN ((uint64_t)1 << MAX_CAPTURES)

static uint64_t capture_bit(const Latent *latent, GOperand operand) {
    uint64_t bits = 0;
    for (uint32_t i = 0; i < latent->captures.count && i < MAX_CAPTURES; i++) {
        bits |= (uint64_t)(latent->captures.items[i] == operand) << i;
    }
    return bits;
}

static uint64_t captures_among(const Latent *latent, GList list) {
    uint64_t bits = 0;
    for (uint32_t i = 0; i < list.count; i++) {
        bits |= capture_bit(latent, list.items[i]);
    }
    return bits;
}

static bool is_latent_in(const Latent *latent, const GBlock *block) {
    for (uint32_t i = 0; i < block->live.count && block->live.items[i] >= latent->token; i++) {
        if (block->live.items[i] == latent->token) {
            return true;
        }
    }
    return false;
}

static uint64_t uses_from(Draft *draft, Latent *latent, const GBlock *block);

static uint64_t work_out_uses(Draft *draft, Latent *latent, const GBlock *block) {
    if (!is_latent_in(latent, block)) {
        return captures_among(latent, block->live);
    }
    uint64_t uses = 0;
    for (uint32_t i = 0; i < block->count; i++) {
        for (uint32_t j = 0; j < gcode_use_count(&block->instructions[i]); j++) {
            uses |= capture_bit(latent, gcode_use(&block->instructions[i], j));
        }
    }
    const GInstruction *last = gcode_last(block);
    if (last->opcode == G_IS_PROMOTED && last->x > 0) {
        const Latent *tested = draft->registers.items[last->x].latent;
        if (tested == latent) {
            return uses | captures_among(latent, last->next->live);
        }
        uses |= tested != NULL ? captures_among(latent, tested->captures) : 0;
    }
    const GBlock *successor;
    for (uint32_t i = 0; (successor = gcode_successor(block, i)) != NULL; i++) {
        uses |= uses_from(draft, latent, successor);
    }
    return uses;
}

static uint64_t uses_from(Draft *draft, Latent *latent, const GBlock *block) {
    uint32_t index = block->number - latent->first_block;
    while (latent->uses.count <= index) {
        VECTOR_PUSH(draft->arena, &latent->uses, 0);
    }
    if (latent->uses.items[index] == 0) {
        uint64_t uses = work_out_uses(draft, latent, block) | KNOWN;
        latent->uses.items[index] = uses;
    }
    return latent->uses.items[index];
}

uint64_t release_captures(Draft *draft, Latent *latent, const GBlock *from) {
    uint64_t all = captures_among(latent, latent->captures) & ~capture_bit(latent, draft->self);
    return all & ~uses_from(draft, latent, from);
}
