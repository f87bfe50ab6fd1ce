#include "compiler/backend/writer.h"

#include "compiler/core/primitive.h"

#include <inttypes.h>

/* What a block has done so far. */
typedef struct Progress {
    uint32_t words;             /* of the nodes that it has built */
    VECTOR(GOperand) unchecked; /* raw floats that may not be finite */
} Progress;

static void abandon(Writer *writer) {
    writer_print(writer, " goto redo%u;", writer->block->number);
    writer->abandons = true;
}

/* Operators. */

static bool may_box(const GInstruction *instruction) {
    if (instruction->opcode >= G_OPERATOR_COUNT) {
        return false;
    }
    char result = core_primitive_info(instruction->opcode)->result;
    return result == 'n' || result == 'F' || instruction->opcode == G_FIELD;
}

static const char *smallness(Writer *writer, const GInstruction *instruction) {
    if (core_primitive_info(instruction->opcode)->operands[0] == 'f') {
        return "false";
    }
    bool x_is_small = writer_is_small(writer, instruction->x);
    bool y_is_small = writer_is_small(writer, instruction->y);
    if (x_is_small && y_is_small) {
        return "true";
    }
    const char *x = writer_word(writer, instruction->x);
    const char *y = writer_word(writer, instruction->y);
    if (x_is_small || y_is_small) {
        return arena_format(writer->arena, "value_is_immediate(%s)", x_is_small ? y : x);
    }
    return arena_format(writer->arena, "value_is_immediate(%s & %s)", x, y);
}

static void mark_small(Writer *writer, GOperand operand) {
    if (operand > 0) {
        writer->locals[operand].is_small = true;
    }
}

/* What follows from the quick way's success. */
static void note_small(Writer *writer, const GInstruction *instruction) {
    bool is_small = core_primitive_info(instruction->opcode)->result == 'i';
    switch (instruction->opcode) {
    case G_INT_ADD:
    case G_INT_SUBTRACT:
    case G_INT_MULTIPLY:
    case G_INT_NEGATE:
    case G_SMALL_EQUAL:
    case G_INT_LESS:
    case G_INT_LESS_EQUAL:
    case G_DIV:
    case G_MOD:
        mark_small(writer, instruction->x);
        mark_small(writer, instruction->y);
        break;
    case G_ADD:
    case G_SUBTRACT:
    case G_MULTIPLY:
    case G_NEGATE:
        is_small =
            writer_is_small(writer, instruction->x) && writer_is_small(writer, instruction->y);
        break;
    default:
        break;
    }
    writer->locals[instruction->result].is_small = is_small;
}

static void excuse(Progress *progress, GOperand operand) {
    VECTOR_EACH (item, progress->unchecked) {
        *item = *item == operand ? G_NONE : *item;
    }
}

/* An operand needs no check of its own if the result can be finite only when the operand is. */
static void defer_check(Writer *writer, Progress *progress, const GInstruction *instruction) {
    GOpcode opcode = instruction->opcode;
    if (opcode == G_FLOAT_ADD || opcode == G_FLOAT_SUBTRACT || opcode == G_FLOAT_MULTIPLY) {
        excuse(progress, instruction->y);
    }
    if (opcode != G_FLOAT_EXP) {
        excuse(progress, instruction->x);
    }
    VECTOR_PUSH(writer->arena, &progress->unchecked, instruction->result);
}

/* One test serves them all. A sum that overflows only costs a needless slow path. */
static void check_floats(Writer *writer, Progress *progress) {
    const char *before = " if (!operator_is_finite(";
    VECTOR_EACH (item, progress->unchecked) {
        if (*item != G_NONE) {
            writer_print(writer, "%s%s", before, writer_variable(writer, *item));
            before = " + ";
        }
    }
    if (progress->unchecked.count > 0) {
        writer_print(writer, "))");
        abandon(writer);
    }
}

static void write_branch(Writer *writer, const GInstruction *test) {
    bool was_small = test->x > 0 && writer->locals[test->x].is_small;
    if (test->opcode == G_IS_IMMEDIATE) {
        mark_small(writer, test->x);
    }
    writer_print(writer, " if (word == VALUE_TRUE)");
    transfer_to_block(writer, test->next);
    if (test->x > 0) {
        writer->locals[test->x].is_small = was_small;
    }
    writer_print(writer, " else");
    transfer_to_block(writer, test->other);
}

static void write_operator(Writer *writer, Progress *progress, const GInstruction *instruction) {
    const CorePrimitiveInfo *info = core_primitive_info(instruction->opcode);
    writer_print(writer, " if (!operator_%s(m, &hp, %s, %s, %s, &word))", info->name,
                 smallness(writer, instruction), writer_word(writer, instruction->x),
                 writer_word(writer, instruction->y));
    abandon(writer);
    note_small(writer, instruction);
    if (info->result == 'b') {
        write_branch(writer, instruction);
        return;
    }
    writer_assign(writer, instruction->result, "word");
    if (info->result == 'f' && info->trait == TRAIT_MAY_FAIL && info->operands[0] == 'f') {
        defer_check(writer, progress, instruction);
    }
}

/* Blocks. */

static void write_new(Writer *writer, Progress *progress, const GInstruction *instruction) {
    uint32_t start = progress->words;
    writer_print(writer, " nodes[%u] = 0x%" PRIx64 ";", progress->words++, instruction->header);
    for (uint32_t i = 0; i < instruction->operands.count; i++) {
        writer_print(writer, " nodes[%u] = %s;", progress->words++,
                     writer_word(writer, instruction->operands.items[i]));
    }
    writer_assign(
        writer, instruction->result,
        arena_format(writer->arena, "value_from_node(nodes + %u, %u)", start, instruction->tag));
}

static const char *node_word(Writer *writer, const GInstruction *instruction) {
    return arena_format(writer->arena, "*step_word(%s, %u, %u)",
                        writer_word(writer, instruction->x), instruction->tag, instruction->number);
}

static void write_instruction(Writer *writer, Progress *progress, const GInstruction *instruction) {
    writer->locals[instruction->result].is_small = false;
    if (instruction->opcode < G_OPERATOR_COUNT) {
        write_operator(writer, progress, instruction);
    } else if (instruction->opcode == G_MOVE) {
        writer_assign(writer, instruction->result, writer_word(writer, instruction->x));
        writer->locals[instruction->result].is_small = writer_is_small(writer, instruction->x);
    } else if (instruction->opcode == G_LOAD) {
        writer_assign(writer, instruction->result, node_word(writer, instruction));
    } else if (instruction->opcode == G_NEW) {
        write_new(writer, progress, instruction);
    } else if (instruction->opcode == G_TIE) {
        writer_print(writer, " %s = %s;", node_word(writer, instruction),
                     writer_word(writer, instruction->y));
    } else {
        transfer_write(writer, instruction);
    }
}

static bool allocates(const GBlock *block) {
    bool found = block->heap_words > 0;
    for (uint32_t i = 0; i < block->count; i++) {
        found |= may_box(&block->instructions[i]);
    }
    return found;
}

static void write_checks(Writer *writer, const GBlock *block) {
    if (allocates(block)) {
        writer_print(writer, " nodes = hp;");
    }
    if (block->heap_words > 0) {
        writer_print(writer, " hp += %u; if (OPERATOR_UNLIKELY(machine_heap_is_short(m, hp, 0)))",
                     block->heap_words);
        abandon(writer);
    }
    if (block->checks_stack) {
        writer_print(writer, " if (OPERATOR_UNLIKELY(machine_stack_is_short(m, sp)))");
        abandon(writer);
    }
}

/* Sets what is known on entry to the block, and clears it for the next C function. */
static void recall_small(Writer *writer, const GBlock *block) {
    bool **small = &writer->small_on_entry[parts_index(writer->parts, block)];
    for (uint32_t i = 0; i < block->live.count; i++) {
        writer->locals[block->live.items[i]].is_small = *small != NULL && (*small)[i];
    }
    *small = NULL;
}

static void write_block(Writer *writer, const GBlock *block) {
    writer->block = block;
    writer->abandons = false;
    recall_small(writer, block);
    writer_print(writer, "\nB%u:", block->number);
    if (parts_is_too_long(block)) {
        transfer_away(writer, block, "hp");
        return;
    }
    Progress progress = {0};
    for (uint32_t i = 0; i < block->count; i++) {
        writer_line(writer, block->instructions[i].place);
        if (i == 0) {
            write_checks(writer, block);
        }
        if (i == block->count - 1) {
            check_floats(writer, &progress);
        }
        write_instruction(writer, &progress, &block->instructions[i]);
    }
    if (writer->abandons) {
        writer_print(writer, "\nredo%u:", block->number);
        transfer_away(writer, block, allocates(block) ? "nodes" : "hp");
    }
}

/* C functions. */

static const char *type_of(const Writer *writer, GOperand reg) {
    return writer->parts->function->raw[reg] ? "double" : "Value";
}

static void declare(Writer *writer, GOperand reg) {
    Local *local = &writer->locals[reg];
    if (reg != G_NONE && local->depth == 0 && local->declared_in != writer->part) {
        local->declared_in = writer->part;
        writer_print(writer, " %s %s;", type_of(writer, reg), writer_variable(writer, reg));
    }
}

static void declare_all(Writer *writer, GList registers) {
    for (uint32_t i = 0; i < registers.count; i++) {
        declare(writer, registers.items[i]);
    }
}

static void declare_assigned(Writer *writer, const GBlock *block) {
    if (parts_is_too_long(block)) {
        return;
    }
    for (uint32_t i = 0; i < block->count; i++) {
        declare(writer, block->instructions[i].result);
    }
    const GInstruction *last = gcode_last(block);
    if (last->next != NULL) {
        declare_all(writer, last->next->params);
    }
}

static void set_depths(Writer *writer, GList slots, bool in_frame) {
    for (uint32_t i = 0; i < slots.count; i++) {
        writer->locals[slots.items[i]].depth = in_frame ? slots.count - i : 0;
    }
}

static void write_signature(Writer *writer, PartKind kind, GList params) {
    const GFunction *function = writer->parts->function;
    writer_print(writer, " %s UnitResult %s(Machine *m, Word *sp, Word *hp",
                 kind == PART_RECURSION ? "static __attribute__((noinline))" : "OPERATOR_INLINE",
                 writer_part_name(writer, function, kind, function->id));
    for (uint32_t i = 0; i < params.count; i++) {
        writer_print(writer, ", %s %s", type_of(writer, params.items[i]),
                     writer_variable(writer, params.items[i]));
        writer->locals[params.items[i]].declared_in = writer->part;
    }
    writer_print(writer, ")");
}

static void open_recursion(Writer *writer, GList params) {
    if (writer->part->callee == PART_RECURSION) {
        write_signature(writer, PART_RECURSION, params);
        writer_print(writer, ";");
    }
    write_signature(writer, writer->part->kind, params);
    writer_print(writer, " { Value a, b, c; Word *first_hp = hp;");
}

static void open_code(Writer *writer, const char *name, GList received) {
    writer_print(writer, " static Leave %s(CODE_PARAMETERS) {", name);
    declare_all(writer, received);
    for (uint32_t i = 0; i < received.count; i++) {
        writer_assign(writer, received.items[i], writer_argument(writer, i));
    }
}

void blocks_write_part(Writer *writer, const Part *part) {
    const GBlock *first = part->blocks.items[0];
    const char *name = writer_part_name(writer, first->function, part->kind, part->id);
    GList slots = part->kind == PART_CONTINUATION ? first->frame.slots : (GList){0};
    writer->part = part;
    set_depths(writer, slots, true);

    writer_line(writer, first->instructions[0].place);
    if (part->kind >= PART_RECURSION) {
        open_recursion(writer, first->params);
    } else {
        open_code(writer, name, part->kind == PART_LANDING ? first->live : first->params);
    }
    if (part->kind == PART_CONTINUATION) {
        writer_print(writer, " sp += %u;", 1 + slots.count);
    }
    writer_print(writer, "\n    Word word, *nodes;");
    VECTOR_EACH (block, part->blocks) {
        declare_assigned(writer, *block);
    }
    VECTOR_EACH (block, part->blocks) {
        write_block(writer, *block);
    }
    writer_print(writer, "\n}\n");
    set_depths(writer, slots, false);
}
