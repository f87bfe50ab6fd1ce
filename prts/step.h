/* The steps by which G-code passes control, for the interpreter and generated C alike.
 *
 * An inline function here chooses where to jump. Whatever is rare lies behind that jump, so that
 * compiled code makes no C calls and saves no C registers.
 */
#ifndef PRTS_STEP_H
#define PRTS_STEP_H

#include "prts/machine.h"

/* The continuation CODE_UPDATE. */
Code step_resume_update;

/* Updates the thunk `b`, which is outside the private range, and returns the result `a`. */
Code step_update_shared;

/* Performs the GPrimitive `a` on Machine.arguments, and returns its result to the top frame. */
Code step_primitive;

/* Interprets block number Machine.callee from its start. Its live registers are the arguments. */
__attribute__((cold)) Code interp_redo;

/* Word `index` of a node whose tag is known. */
static inline Word *step_word(Value node, unsigned tag, uint32_t index) {
    return (Word *)(uintptr_t)(node - tag) + index;
}

/* The evaluated value, or else the header of the thunk that stands for it. */
static inline Word step_peek(Value value) {
    return value_is_evaluated(value) ? value : thunk_read(value);
}

/* To evaluate a thunk, with it in `a` and that header in `b`. */
static inline Code *step_enter(Machine *m, Value thunk, Word header) {
    return thunk_claim_private(m, thunk, header) ? machine_code(m, header_id(header))
                                                 : thunk_enter_shared;
}

/* To call a function by its id. */
static inline Code *step_call(Machine *m, uint32_t id) {
    m->callee = id;
    return machine_code(m, id);
}

/* To give results to the top frame. */
static inline Code *step_return(const Machine *m, const Word *sp) {
    return machine_code(m, sp[0]);
}

/* To update a thunk and return, with the result in `a` and the thunk in `b`. */
static inline Code *step_update(Machine *m, const Word *sp, Value result, Value thunk) {
    if (__builtin_expect(!machine_owns(m, thunk), 0)) {
        return step_update_shared;
    }
    thunk_update(m, thunk, result);
    return step_return(m, sp);
}

/* The stack pointer for a tail call from a thunk's code. */
static inline Word *step_push_update(Word *sp, Value thunk) {
    sp[-2] = CODE_UPDATE;
    sp[-1] = thunk;
    return sp - 2;
}

#endif
