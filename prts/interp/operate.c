/* The operators' handlers: the quick way if there is one, and otherwise the general way. */
#include "prts/interp/dispatch.h"

#include "prts/operators.h"
#include "prts/step.h"
#include "prts/task.h"

/* Why a float operator's result was not finite. */
static NumberFault float_fault(GOpcode opcode, Word y) {
    switch (opcode) {
    case G_FLOAT_DIVIDE:
        return word_to_double(y) == 0 ? NUMBER_ZERO_DIVISOR : NUMBER_OVERFLOW;
    case G_FLOAT_SQRT:
        return NUMBER_SQRT_DOMAIN;
    case G_FLOAT_LOG:
        return NUMBER_LOG_DOMAIN;
    default:
        return NUMBER_OVERFLOW;
    }
}

/* VALUE_NONE after task_fail. */
static Value general_result(Machine *m, GOpcode opcode, Word x, Word y) {
    static Value (*const binary[G_OPERATOR_COUNT])(Machine *, Value,
                                                   Value) = {[G_ADD] = number_add,
                                                             [G_INT_ADD] = number_add,
                                                             [G_SUBTRACT] = number_subtract,
                                                             [G_INT_SUBTRACT] = number_subtract,
                                                             [G_MULTIPLY] = number_multiply,
                                                             [G_INT_MULTIPLY] = number_multiply,
                                                             [G_DIV] = number_div,
                                                             [G_MOD] = number_mod,
                                                             [G_DIVIDE] = number_divide,
                                                             [G_BIT_AND] = bits_and,
                                                             [G_BIT_OR] = bits_or,
                                                             [G_BIT_XOR] = bits_xor,
                                                             [G_SHIFT_LEFT] = bits_shift_left,
                                                             [G_SHIFT_RIGHT] = bits_shift_right,
                                                             [G_ARRAY_AT] = array_element,
                                                             [G_NUMBER_AT] = array_element};
    static Value (*const unary[G_OPERATOR_COUNT])(Machine *, Value) = {
        [G_NEGATE] = number_negate, [G_INT_NEGATE] = number_negate, [G_ENTIER] = number_entier,
        [G_SQRT] = number_sqrt,     [G_SIN] = number_sin,           [G_COS] = number_cos,
        [G_ARCTAN] = number_arctan, [G_EXP] = number_exp,           [G_LOG] = number_log,
        [G_BIT_COUNT] = bits_count};
    if (binary[opcode] != NULL) {
        return binary[opcode](m, x, y);
    }
    if (unary[opcode] != NULL) {
        return unary[opcode](m, x);
    }
    switch (opcode) {
    case G_EQUAL:
    case G_INT_EQUAL:
    case G_SMALL_EQUAL:
        return value_from_bool(number_compare(x, y) == 0);
    case G_LESS:
    case G_INT_LESS:
        return value_from_bool(number_compare(x, y) < 0);
    case G_LESS_EQUAL:
    case G_INT_LESS_EQUAL:
        return value_from_bool(number_compare(x, y) <= 0);
    case G_FLOAT_ENTIER:
        return number_float_entier(m, word_to_double(x));
    case G_COMPARE_SHALLOW:
        return task_fail(m, "attempt to compare functions");
    case G_FIELD:
    case G_POWER: /* the quick way is the general one, and has failed */
        return VALUE_NONE;
    default:
        return number_fail(m, float_fault(opcode, y));
    }
}

/* Out of line, so that its caller has no local whose address is taken. */
__attribute__((noinline)) static bool convert(Machine *m, Value number, Word *bits) {
    double real = 0;
    bool fits = number_to_double(m, number, &real);
    *bits = word_from_double(real);
    return fits;
}

__attribute__((noinline)) static Leave operate_generally(CODE_PARAMETERS) {
    const GInstruction *instruction = dispatch_instruction(a);
    Word *r = dispatch_registers(b);
    Value result = VALUE_NONE;
    bool succeeded;
    m->hp = hp;
    if (instruction->opcode == G_TO_FLOAT) {
        r[instruction->result] = word_from_double(number_as_double(r[instruction->x]));
        succeeded = true;
    } else if (instruction->opcode == G_FLOAT_AT) {
        Value element = array_element(m, r[instruction->x], r[instruction->y]);
        succeeded = element != VALUE_NONE && convert(m, element, &r[instruction->result]);
    } else {
        result = general_result(m, instruction->opcode, r[instruction->x], r[instruction->y]);
        succeeded = result != VALUE_NONE;
    }
    hp = m->hp;
    if (!succeeded) {
        sp = instruction->in_thunk ? step_push_update(sp, r[G_SELF]) : sp;
        JUMP(task_raise, m, sp, hp, (uintptr_t)instruction->place, 0, 0);
    }
    if (instruction->next != NULL) {
        DISPATCH_BLOCK(result == VALUE_TRUE ? instruction->next : instruction->other);
    }
    if (result != VALUE_NONE) {
        r[instruction->result] = result;
    }
    DISPATCH_NEXT();
}

#define OPERATOR(id, name, operands, letter, traits)                                               \
    Leave interp_##name(CODE_PARAMETERS) {                                                         \
        const GInstruction *instruction = dispatch_instruction(a);                                 \
        Word *r = dispatch_registers(b);                                                           \
        Word x = r[instruction->x];                                                                \
        Word y = r[instruction->y];                                                                \
        Word result = 0;                                                                           \
        if (!operator_##name(m, &hp, value_is_immediate(x & y), x, y, &result) ||                  \
            ((letter) == 'f' && !operator_is_finite(word_to_double(result)))) {                    \
            JUMP(operate_generally, m, sp, hp, a, b, c);                                           \
        }                                                                                          \
        if ((letter) != 'b') {                                                                     \
            r[instruction->result] = result;                                                       \
            DISPATCH_NEXT();                                                                       \
        }                                                                                          \
        if (result == VALUE_TRUE) {                                                                \
            DISPATCH_BLOCK(instruction->next);                                                     \
        }                                                                                          \
        DISPATCH_BLOCK(instruction->other);                                                        \
    }
#include "prts/operators.def"
#undef OPERATOR
