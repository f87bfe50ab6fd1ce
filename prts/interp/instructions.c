/* The handlers of every instruction but the operators. */
#include "prts/interp/dispatch.h"

#include "prts/apply.h"
#include "prts/step.h"
#include "prts/task.h"

static inline Word *push_frame(Word *sp, const Word *r, const GFrame *frame) {
    GList slots = frame->slots;
    for (uint32_t i = slots.count; i-- > 0;) {
        *--sp = r[slots.items[i]];
    }
    *--sp = frame->id;
    return sp;
}

/* The stack pointer for a call of either kind. */
static inline Word *push_for_call(Word *sp, const Word *r, const GInstruction *call) {
    if (call->next != NULL) {
        return push_frame(sp, r, &call->next->frame);
    }
    return call->y != G_NONE ? step_push_update(sp, r[call->y]) : sp;
}

static inline Value operand(const Word *r, GList operands, uint32_t index) {
    return index < operands.count ? r[operands.items[index]] : 0;
}

/* Puts the operands from `first` on in Machine.arguments. */
static inline void pass_rest(Machine *m, const Word *r, GList operands, uint32_t first) {
    for (uint32_t i = first; i < operands.count; i++) {
        m->arguments[i - first] = r[operands.items[i]];
    }
}

Leave interp_check(CODE_PARAMETERS) {
    const GBlock *block = (const GBlock *)(uintptr_t)a;
    if ((block->heap_words > 0 && machine_heap_is_short(m, hp, block->heap_words)) ||
        (block->checks_stack && machine_stack_is_short(m, sp))) {
        sp = push_frame(sp, dispatch_registers(b), &block->safepoint);
        JUMP(machine_safepoint, m, sp, hp, block->heap_words, 0, 0);
    }
    c = (uintptr_t)hp;
    hp += block->heap_words;
    DISPATCH_AT(block->instructions);
}

static Leave run_move(CODE_PARAMETERS) {
    const GInstruction *move = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    r[move->result] = r[move->x];
    DISPATCH_NEXT();
}

static Leave run_load(CODE_PARAMETERS) {
    const GInstruction *load = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    r[load->result] = *step_word(r[load->x], load->tag, load->number);
    DISPATCH_NEXT();
}

static Leave run_new(CODE_PARAMETERS) {
    const GInstruction *instruction = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    GList fields = instruction->operands;
    Word *node = (Word *)(uintptr_t)c;
    node[0] = instruction->header;
    for (uint32_t i = 0; i < fields.count; i++) {
        node[1 + i] = r[fields.items[i]];
    }
    r[instruction->result] = value_from_node(node, instruction->tag);
    c = (uintptr_t)(node + 1 + fields.count);
    DISPATCH_NEXT();
}

static Leave run_tie(CODE_PARAMETERS) {
    const GInstruction *tie = dispatch_instruction(a);
    const Word *r = dispatch_registers(b);
    *step_word(r[tie->x], tie->tag, tie->number) = r[tie->y];
    DISPATCH_NEXT();
}

/* No jump leads backwards, so none reads a register that it sets. */
static Leave run_jump(CODE_PARAMETERS) {
    const GInstruction *jump = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    for (uint32_t i = 0; i < jump->operands.count; i++) {
        r[jump->next->params.items[i]] = r[jump->operands.items[i]];
    }
    DISPATCH_BLOCK(jump->next);
}

static inline const GBlock *find_case(const GInstruction *instruction, Word key) {
    const GCase *first = instruction->cases;
    for (uint32_t count = instruction->number; count > 1; count -= count / 2) {
        first += first[count / 2].key <= key ? count / 2 : 0;
    }
    return first->key == key ? first->block : instruction->other;
}

static Leave run_switch(CODE_PARAMETERS) {
    const GInstruction *instruction = dispatch_instruction(a);
    Word key = dispatch_registers(b)[instruction->x];
    if (instruction->opcode == G_SWITCH_TAG) {
        key &= TAG_MASK;
    } else if (instruction->opcode == G_SWITCH_RANK) {
        key = header_rank(value_node(key)[0]);
    }
    DISPATCH_BLOCK(find_case(instruction, key));
}

static Leave run_return(CODE_PARAMETERS) {
    const GInstruction *instruction = dispatch_instruction(a);
    const Word *r = dispatch_registers(b);
    GList results = instruction->operands;
    a = operand(r, results, 0);
    if (instruction->y != G_NONE) {
        b = r[instruction->y];
        JUMP(step_update(m, sp, a, b), m, sp, hp, a, b, c);
    }
    if (results.count > 1) {
        b = operand(r, results, 1);
        c = operand(r, results, 2);
        pass_rest(m, r, results, 3);
    }
    JUMP(step_return(m, sp), m, sp, hp, a, b, c);
}

static Leave run_unreachable(CODE_PARAMETERS) {
    const GInstruction *instruction = dispatch_instruction(a);
    sp = push_for_call(sp, dispatch_registers(b), instruction);
    task_fail(m, "internal error: control reached a place that the compiler had ruled out");
    JUMP(task_raise, m, sp, hp, (uintptr_t)instruction->place, 0, c);
}

static Leave run_eval(CODE_PARAMETERS) {
    const GInstruction *eval = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    Value value = r[eval->x];
    Word state = step_peek(value);
    if (!value_is_evaluated(state)) {
        sp = push_for_call(sp, r, eval);
        JUMP(step_enter(m, value, state), m, sp, hp, value, state, c);
    }
    if (eval->next != NULL) {
        r[eval->next->params.items[0]] = state;
        DISPATCH_BLOCK(eval->next);
    }
    Value self = r[eval->y];
    JUMP(eval->y != G_NONE ? step_update(m, sp, state, self) : step_return(m, sp), m, sp, hp, state,
         self, c);
}

static Leave run_call(CODE_PARAMETERS) {
    const GInstruction *call = dispatch_instruction(a);
    const Word *r = dispatch_registers(b);
    GList arguments = call->operands;
    sp = push_for_call(sp, r, call);
    pass_rest(m, r, arguments, 3);
    c = operand(r, arguments, 2);
    JUMP(step_call(m, call->number), m, sp, hp, operand(r, arguments, 0), operand(r, arguments, 1),
         c);
}

static Leave run_apply(CODE_PARAMETERS) {
    const GInstruction *call = dispatch_instruction(a);
    const Word *r = dispatch_registers(b);
    GList arguments = call->operands;
    sp = push_for_call(sp, r, call);
    pass_rest(m, r, arguments, 2);
    a = r[call->x];
    c = operand(r, arguments, 1);
    JUMP(apply_code(m, a, arguments.count), m, sp, hp, a, operand(r, arguments, 0), c);
}

static Leave run_primitive(CODE_PARAMETERS) {
    const GInstruction *call = dispatch_instruction(a);
    const Word *r = dispatch_registers(b);
    pass_rest(m, r, call->operands, 0);
    JUMP(step_primitive, m, push_for_call(sp, r, call), hp, call->number, b, c);
}

Code *const interp_handlers[] = {
#define OPERATOR(id, name, operands, result, traits) [G_##id] = interp_##name,
#include "prts/operators.def"
#undef OPERATOR
    [G_MOVE] = run_move,         [G_LOAD] = run_load,
    [G_NEW] = run_new,           [G_TIE] = run_tie,
    [G_JUMP] = run_jump,         [G_SWITCH] = run_switch,
    [G_SWITCH_TAG] = run_switch, [G_SWITCH_RANK] = run_switch,
    [G_RETURN] = run_return,     [G_UNREACHABLE] = run_unreachable,
    [G_EVAL] = run_eval,         [G_CALL] = run_call,
    [G_APPLY] = run_apply,       [G_PRIMITIVE] = run_primitive,
};
