#include "compiler/gcode/generator.h"

GOperand draft_register(Draft *draft, const char *name, bool raw, bool evaluated) {
    Register fresh = {.name = name, .raw = raw, .evaluated = raw || evaluated};
    VECTOR_PUSH(draft->arena, &draft->registers, fresh);
    return (GOperand)draft->registers.count - 1;
}

bool draft_is_raw(const Draft *draft, GOperand operand) {
    return operand >= 0 ? draft->registers.items[operand].raw
                        : draft->generator->constants.items[~operand].kind == G_RAW_FLOAT;
}

bool draft_is_evaluated(const Draft *draft, GOperand operand) {
    if (operand >= 0) {
        return draft->registers.items[operand].evaluated;
    }
    GConstant constant = draft->generator->constants.items[~operand];
    return constant.kind != G_STATIC || value_is_evaluated(constant.word);
}

GOperand draft_immediate(Draft *draft, Value value) {
    return generator_constant(draft->generator, G_IMMEDIATE, value);
}

GList draft_list(Draft *draft, const GOperand *items, uint32_t count) {
    if (count == 0) {
        return (GList){0};
    }
    return (GList){arena_copy(draft->arena, items, count * sizeof(GOperand)), count};
}

GBlock *draft_block(Draft *draft, GList params) {
    GBlock *block = ARENA_NEW(draft->arena, GBlock);
    block->params = params;
    return block;
}

/* Until a block is opened, its number counts the instructions that lead to it. */
void draft_open(Draft *draft, GBlock *block) {
    if (block->number == 0 && draft->blocks.count > 0) {
        draft->open = NULL;
        return;
    }
    block->number = draft->generator->blocks.count;
    VECTOR_PUSH(draft->arena, &draft->generator->blocks, block);
    VECTOR_PUSH(draft->arena, &draft->blocks, block);
    draft->open = block;
}

GList draft_meet(Draft *draft, GBlock *block) {
    GBlock *previous = draft->blocks.items[draft->blocks.count - 1];
    const GInstruction *last = gcode_last(previous);
    if (block->number != 1 || last->opcode != G_JUMP || last->next != block) {
        draft_open(draft, block);
        return block->params;
    }
    /* Closing the block copied its instructions, and left the vector's own in place. */
    draft->instructions.count = previous->count - 1;
    draft->open = previous;
    return last->operands;
}

void draft_set_origin(Draft *draft, const Origin *origin) {
    if (origin != NULL && origin != draft->origin) {
        draft->origin = origin;
        draft->place = NULL;
    }
}

void draft_emit(Draft *draft, GInstruction instruction) {
    if (draft->open == NULL) {
        return;
    }
    if (draft->place == NULL && draft->origin != NULL) {
        ImagePlace place = generator_place(draft->origin);
        draft->place = arena_copy(draft->arena, &place, sizeof place);
    }
    instruction.place = draft->place;
    instruction.in_thunk = draft->self != G_NONE;
    VECTOR_PUSH(draft->arena, &draft->instructions, instruction);
}

void draft_close(Draft *draft, GInstruction instruction) {
    GBlock *block = draft->open;
    if (block == NULL) {
        return;
    }
    draft_emit(draft, instruction);
    block->count = draft->instructions.count;
    block->instructions =
        arena_copy(draft->arena, draft->instructions.items, block->count * sizeof(GInstruction));
    draft->instructions.count = 0;
    draft->open = NULL;
    GBlock *successor;
    for (uint32_t i = 0; (successor = gcode_successor(block, i)) != NULL; i++) {
        successor->number++;
    }
}

static bool only_jumps(const GBlock *block) {
    return block->count == 1 && block->params.count == 0 && block->instructions->opcode == G_JUMP &&
           block->instructions->operands.count == 0;
}

static void shorten(GBlock **target) {
    if (*target != NULL && only_jumps(*target)) {
        *target = (*target)->instructions->next;
    }
}

void draft_shorten_jumps(Draft *draft) {
    Generator *generator = draft->generator;
    bool *kept = ARENA_ARRAY(draft->arena, bool, draft->blocks.count);
    uint32_t base = draft->blocks.items[0]->number;
    kept[0] = true;
    for (uint32_t i = draft->blocks.count; i-- > 0;) {
        GBlock *block = draft->blocks.items[i];
        GInstruction *last = &block->instructions[block->count - 1];
        kept[i] |= !only_jumps(block);
        if (gcode_is_call(last) && last->next != NULL) {
            kept[last->next->number - base] = true;
            continue;
        }
        shorten(&last->next);
        shorten(&last->other);
        for (uint32_t j = 0; j < gcode_case_count(last); j++) {
            shorten(&last->cases[j].block);
        }
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < draft->blocks.count; i++) {
        if (kept[i]) {
            GBlock *block = draft->blocks.items[i];
            block->number = base + count;
            generator->blocks.items[block->number] = draft->blocks.items[count++] = block;
        }
    }
    draft->blocks.count = count;
    generator->blocks.count = base + count;
}

GList draft_single(Draft *draft, GOperand operand) {
    return draft_list(draft, &operand, 1);
}

GOperand draft_emit_value(Draft *draft, GInstruction instruction, bool raw, bool evaluated) {
    instruction.result = draft_register(draft, NULL, raw, evaluated);
    draft_emit(draft, instruction);
    return instruction.result;
}

void draft_bind(Draft *draft, const Var *var, GOperand operand) {
    draft->generator->variables[var->id] = operand;
    if (operand > 0 && draft->registers.items[operand].name == NULL) {
        draft->registers.items[operand].name = var->name;
    }
}

GOperand draft_bind_register(Draft *draft, const Var *var) {
    GOperand fresh = draft_register(draft, var->name, var->raw_float, var->evaluated);
    draft_bind(draft, var, fresh);
    return fresh;
}

GList draft_bind_registers(Draft *draft, Vars vars) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, vars.count);
    for (uint32_t i = 0; i < vars.count; i++) {
        items[i] = draft_bind_register(draft, vars.items[i]);
    }
    return (GList){items, vars.count};
}
