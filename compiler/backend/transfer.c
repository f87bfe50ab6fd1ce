#include "compiler/backend/writer.h"

#include <inttypes.h>

/* Sets the arguments from `first` on. */
static void pass(Writer *writer, GList operands, uint32_t first) {
    for (uint32_t i = 0; i < operands.count; i++) {
        writer_print(writer, " %s = %s;", writer_argument(writer, first + i),
                     writer_word(writer, operands.items[i]));
    }
}

static bool is_recursion(const Writer *writer) {
    return writer->part->kind >= PART_RECURSION;
}

static void jump_with_heap(Writer *writer, const char *code, const char *hp, uint32_t arguments) {
    const char *how = is_recursion(writer) ? "return unit_unwind" : "JUMP";
    writer_print(writer, " %s(%s, m, sp, %s", how, code, hp);
    for (uint32_t i = 0; i < 3; i++) {
        writer_print(writer, ", %s", i < arguments ? writer_argument(writer, i) : "unit_any()");
    }
    writer_print(writer, ");");
}

static void jump(Writer *writer, const char *code, uint32_t arguments) {
    jump_with_heap(writer, code, "hp", arguments);
}

static const char *recursion_name(Writer *writer, PartKind kind) {
    return writer_part_name(writer, writer->parts->function, kind, writer->parts->function->id);
}

static void give_up_base_case(Writer *writer) {
    GList params = writer->part->blocks.items[0]->params;
    writer_print(writer, " return %s(m, sp, first_hp",
                 recursion_name(writer, writer->part->callee));
    for (uint32_t i = 0; i < params.count; i++) {
        writer_print(writer, ", %s", writer_variable(writer, params.items[i]));
    }
    writer_print(writer, ");");
}

void transfer_away(Writer *writer, const GBlock *block, const char *hp) {
    if (writer->part->kind == PART_BASE) {
        give_up_base_case(writer);
        return;
    }
    pass(writer, block->live, 0);
    writer_print(writer, " m->callee = %u;", block->number);
    jump_with_heap(writer, "interp_redo", hp, block->live.count);
}

static void note_small_on_entry(Writer *writer, const GBlock *block) {
    bool **small = &writer->small_on_entry[parts_index(writer->parts, block)];
    bool is_first = *small == NULL;
    if (is_first) {
        *small = ARENA_ARRAY(writer->arena, bool, block->live.count + 1);
    }
    for (uint32_t i = 0; i < block->live.count; i++) {
        (*small)[i] = (is_first || (*small)[i]) && writer_is_small(writer, block->live.items[i]);
    }
}

void transfer_to_block(Writer *writer, const GBlock *block) {
    uint32_t index = parts_index(writer->parts, block);
    BlockPlan plan = writer->parts->plans[index];
    bool is_away = is_recursion(writer) ? !writer->part->holds[index] : plan.is_doomed;
    if (!is_away && (is_recursion(writer) || !plan.is_landing || plan.keeper == writer->part)) {
        note_small_on_entry(writer, block);
        writer_print(writer, " goto B%u;", block->number);
        return;
    }
    writer_print(writer, " {");
    if (is_away) {
        transfer_away(writer, block, "hp");
    } else {
        pass(writer, block->live, 0);
        jump(writer, writer_part_name(writer, block->function, PART_LANDING, block->number),
             block->live.count);
    }
    writer_print(writer, " }");
}

static void write_jump(Writer *writer, const GInstruction *instruction) {
    for (uint32_t i = 0; i < instruction->operands.count; i++) {
        GOperand param = instruction->next->params.items[i];
        GOperand operand = instruction->operands.items[i];
        writer_assign(writer, param, writer_word(writer, operand));
        writer->locals[param].is_small = writer_is_small(writer, operand);
    }
    transfer_to_block(writer, instruction->next);
}

static void write_switch(Writer *writer, const GInstruction *instruction) {
    const char *format = instruction->opcode == G_SWITCH ? " switch (%s) {"
                         : instruction->opcode == G_SWITCH_TAG
                             ? " switch (%s & TAG_MASK) {"
                             : " switch (header_rank(*value_node(%s))) {";
    writer_print(writer, format, writer_word(writer, instruction->x));
    for (uint32_t i = 0; i < instruction->number; i++) {
        writer_print(writer, " case %" PRIu64 "U:", instruction->cases[i].key);
        transfer_to_block(writer, instruction->cases[i].block);
    }
    writer_print(writer, " default:");
    transfer_to_block(writer, instruction->other);
    writer_print(writer, " }");
}

/* The new frame overwrites the old, so whatever moves is loaded first. */
static void push_frame(Writer *writer, GFrame frame) {
    uint32_t count = frame.slots.count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t depth = writer->locals[frame.slots.items[i]].depth;
        if (depth != 0 && depth != count - i) {
            writer_print(writer, " Word slot%u = sp[-%u];", 1 + i, depth);
        }
    }
    writer_print(writer, " sp -= %u; sp[0] = %u;", 1 + count, frame.id);
    for (uint32_t i = 0; i < count; i++) {
        GOperand reg = frame.slots.items[i];
        uint32_t depth = writer->locals[reg].depth;
        if (depth == 0) {
            writer_print(writer, " sp[%u] = %s;", 1 + i, writer_word(writer, reg));
        } else if (depth != count - i) {
            writer_print(writer, " sp[%u] = slot%u;", 1 + i, 1 + i);
        }
    }
}

/* No register can be read after this. */
static void push_for_call(Writer *writer, const GInstruction *call) {
    if (call->next != NULL) {
        push_frame(writer, call->next->frame);
    } else if (call->y != G_NONE) {
        writer_print(writer, " sp = step_push_update(sp, %s);", writer_word(writer, call->y));
    }
}

/* The results are in place. */
static void give_results(Writer *writer, GOperand thunk, uint32_t count) {
    if (thunk == G_NONE) {
        jump(writer, "step_return(m, sp)", count);
    } else {
        writer_print(writer, " b = %s;", writer_word(writer, thunk));
        jump(writer, "step_update(m, sp, a, b)", 2);
    }
}

static void write_eval(Writer *writer, const GInstruction *eval) {
    writer_print(writer, " a = %s; b = step_peek(a); if (!value_is_evaluated(b)) {",
                 writer_word(writer, eval->x));
    push_for_call(writer, eval);
    jump(writer, "step_enter(m, a, b)", 2);
    writer_print(writer, " }");
    if (eval->next == NULL) {
        writer_print(writer, " a = b;");
        give_results(writer, eval->y, 1);
        return;
    }
    GOperand value = eval->next->params.items[0];
    writer_assign(writer, value, "b");
    writer->locals[value].is_small = writer_is_small(writer, eval->x);
    transfer_to_block(writer, eval->next);
}

/* A function's call of itself stays in its C function, where the arguments can be in registers. */
static void write_loop(Writer *writer, const GInstruction *call) {
    const GBlock *first = writer->part->blocks.items[0];
    for (uint32_t i = 0; i < call->operands.count; i++) {
        writer_print(writer, " Word next%u = %s;", i, writer_word(writer, call->operands.items[i]));
    }
    push_for_call(writer, call);
    for (uint32_t i = 0; i < call->operands.count; i++) {
        writer_assign(writer, first->params.items[i], arena_format(writer->arena, "next%u", i));
    }
    writer_print(writer, " goto B%u;", first->number);
}

/* Recursion in C. */

static const char *recursion_result(Writer *writer, uint32_t index) {
    static const char *const first[] = {"result.first", "m->bounce.b", "m->bounce.c"};
    return index < 3 ? first[index] : writer_argument(writer, index);
}

/* `arguments` has a C expression of type Word for each parameter. */
static void call_recursion(Writer *writer, PartKind callee, uint32_t frame_words,
                           const char *const *arguments) {
    const GFunction *function = writer->parts->function;
    GList params = function->blocks[0]->params;
    writer_print(writer, " UnitResult result = %s(m, sp - %u, hp", recursion_name(writer, callee),
                 frame_words);
    for (uint32_t i = 0; i < params.count; i++) {
        writer_print(writer, function->raw[params.items[i]] ? ", word_to_double(%s)" : ", %s",
                     arguments[i]);
    }
    writer_print(writer, "); hp = result.hp; if (OPERATOR_UNLIKELY(hp == NULL)) {");
}

static void write_recursive_call(Writer *writer, const GInstruction *call) {
    const char **arguments = ARENA_ARRAY(writer->arena, const char *, call->operands.count);
    for (uint32_t i = 0; i < call->operands.count; i++) {
        arguments[i] = writer_word(writer, call->operands.items[i]);
    }
    call_recursion(writer, writer->part->callee, 1 + call->next->frame.slots.count, arguments);
    push_frame(writer, call->next->frame);
    writer_print(writer, " return result; }");
    GList results = call->next->params;
    for (uint32_t i = 0; i < results.count; i++) {
        writer_assign(writer, results.items[i], recursion_result(writer, i));
        writer->locals[results.items[i]].is_small = false;
    }
    transfer_to_block(writer, call->next);
}

static void write_return(Writer *writer, const GInstruction *instruction) {
    GList results = instruction->operands;
    if (!is_recursion(writer)) {
        pass(writer, results, 0);
        give_results(writer, instruction->y, results.count);
        return;
    }
    writer_print(writer, " UnitResult result = {0, hp};");
    for (uint32_t i = 0; i < results.count; i++) {
        writer_print(writer, " %s = %s;", recursion_result(writer, i),
                     writer_word(writer, results.items[i]));
    }
    writer_print(writer, " return result;");
}

void transfer_write_wrapper(Writer *writer) {
    const GFunction *function = writer->parts->function;
    const GBlock *first = function->blocks[0];
    const char **arguments = ARENA_ARRAY(writer->arena, const char *, first->params.count);
    for (uint32_t i = 0; i < first->params.count; i++) {
        arguments[i] = writer_argument(writer, i);
    }
    writer_line(writer, first->instructions[0].place);
    writer_print(writer, " static Leave %s(CODE_PARAMETERS) {",
                 writer_code_name(writer, function->id));
    call_recursion(writer, PART_RECURSION, 0, arguments);
    writer_print(writer,
                 " JUMP(m->bounce.code, m, m->sp, m->hp, m->bounce.a, m->bounce.b, m->bounce.c); }"
                 " JUMP(step_return(m, sp), m, sp, hp, result.first, m->bounce.b, m->bounce.c);"
                 "\n}\n");
}

/* Calls. */

static void write_call(Writer *writer, const GInstruction *call) {
    if (is_recursion(writer) && call->next != NULL) {
        write_recursive_call(writer, call);
        return;
    }
    if (is_recursion(writer) ||
        (writer->part->kind == PART_ENTRY && call->number == writer->part->id)) {
        write_loop(writer, call);
        return;
    }
    pass(writer, call->operands, 0);
    push_for_call(writer, call);
    const char *code = table_get_word(&writer->compiled, call->number) != NULL
                           ? writer_code_name(writer, call->number)
                           : arena_format(writer->arena, "step_call(m, %u)", call->number);
    jump(writer, code, call->operands.count);
}

static void write_apply(Writer *writer, const GInstruction *call) {
    uint32_t count = call->operands.count;
    writer_print(writer, " a = %s;", writer_word(writer, call->x));
    pass(writer, call->operands, 1);
    push_for_call(writer, call);
    jump(writer, arena_format(writer->arena, "apply_code(m, a, %u)", count), 1 + count);
}

static void write_primitive(Writer *writer, const GInstruction *call) {
    writer_print(writer, " a = %u;", call->number);
    pass(writer, call->operands, 3);
    push_for_call(writer, call);
    jump(writer, "step_primitive", 1);
}

void transfer_write(Writer *writer, const GInstruction *instruction) {
    writer_print(writer, " {");
    switch (instruction->opcode) {
    case G_JUMP:
        write_jump(writer, instruction);
        break;
    case G_RETURN:
        write_return(writer, instruction);
        break;
    case G_EVAL:
        write_eval(writer, instruction);
        break;
    case G_CALL:
        write_call(writer, instruction);
        break;
    case G_APPLY:
        write_apply(writer, instruction);
        break;
    case G_PRIMITIVE:
        write_primitive(writer, instruction);
        break;
    default:
        write_switch(writer, instruction);
    }
    writer_print(writer, " }");
}
