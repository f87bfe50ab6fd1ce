/* Applying a function whose arity is not known. Generated C includes this header. */
#ifndef PRTS_APPLY_H
#define PRTS_APPLY_H

#include "prts/machine.h"

/* Applies the evaluated function `a` to Machine.applied arguments, passed as to a function node.
 * It pushes a CODE_APPLY frame for each that is left over, and is no safepoint. */
Code apply_any;

/* The continuation CODE_APPLY. */
Code apply_resume;

/* Where to jump, with `function` in `a`, to apply it to `count` arguments. */
static inline Code *apply_code(Machine *m, Value function, uint32_t count) {
    Word header = *(const Word *)(uintptr_t)(function - TAG_OTHER);
    if (__builtin_expect(header_kind(header) == NODE_FUNCTION && header_arity(header) == count,
                         1)) {
        return machine_code(m, header_id(header));
    }
    m->applied = count;
    return apply_any;
}

#endif
