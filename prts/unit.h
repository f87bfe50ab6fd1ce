/* What a library of native code exports, and the shorthand that it is written in. */
#ifndef PRTS_UNIT_H
#define PRTS_UNIT_H

#include "prts/machine.h"

/* Pass each of these to runtime_install, in any order. */
typedef struct UnitEntry {
    uint32_t id;
    Code *code;
} UnitEntry;

/* The symbol of an array of entries, which ends with one whose code is NULL. */
#define UNIT_TABLE_SYMBOL "prun_unit"

#define UNIT_SMALL(integer) ((Value)(integer)*2 + 1)
#define UNIT_STATIC(bytes) ((Value)(uintptr_t)m->statics + (bytes))

/* For an argument that is never read. It takes no instruction. */
static inline Value unit_any(void) {
    Value any;
    __asm__ volatile("" : "=r"(any));
    return any;
}

/* What a function that recurses in C returns. Its other results are where a bounce would put them.
 * If `hp` is NULL it has not finished: it has set up a bounce, and each caller pushes its frame. */
typedef struct UnitResult {
    Word first;
    Word *hp;
} UnitResult;

static inline UnitResult unit_unwind(Code *code, CODE_PARAMETERS) {
    machine_bounce(code, m, sp, hp, a, b, c);
    return (UnitResult){0, NULL};
}

#endif
