/* What the parts of the interpreter share.
 *
 * Each opcode has a handler of type Code, and each handler ends in a tail call of the next. So the
 * interpreter passes control as native code does, and either can follow the other. In a handler
 *
 *   a  is the instruction
 *   b  is the registers, with the constants below them
 *   c  is where the block's next node goes. A block takes all its words from hp as it begins,
 *      because arithmetic may allocate in between.
 */
#ifndef PRTS_INTERP_DISPATCH_H
#define PRTS_INTERP_DISPATCH_H

#include "prts/gcode.h"
#include "prts/machine.h"

/* By opcode. */
extern Code *const interp_handlers[];

#define OPERATOR(id, name, operands, result, traits) Code interp_##name;
#include "prts/operators.def"
#undef OPERATOR

/* Makes the checks of block `a`, and then runs it. */
Code interp_check;

static inline const GInstruction *dispatch_instruction(Value a) {
    return (const GInstruction *)(uintptr_t)a;
}

static inline Word *dispatch_registers(Value b) {
    return (Word *)(uintptr_t)b;
}

/* The ends of a handler. */
#define DISPATCH_AT(instruction)                                                                   \
    JUMP(interp_handlers[(instruction)->opcode], m, sp, hp, (uintptr_t)(instruction), b, c)
#define DISPATCH_NEXT() DISPATCH_AT(dispatch_instruction(a) + 1)
#define DISPATCH_BLOCK(block)                                                                      \
    do {                                                                                           \
        const GBlock *target = (block);                                                            \
        if (target->safepoint.id != 0) {                                                           \
            JUMP(interp_check, m, sp, hp, (uintptr_t)target, b, c);                                \
        }                                                                                          \
        DISPATCH_AT(target->instructions);                                                         \
    } while (0)

#endif
