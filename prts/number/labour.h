/* What a call of GMP needs besides room for its result. Private to prts/number. */
#ifndef PRTS_NUMBER_LABOUR_H
#define PRTS_NUMBER_LABOUR_H

#include "prts/gc/heap.h"
#include "prts/number/integer.h"

enum {
    LABOUR_MOST_OPERANDS = 3,

    /* GMP's scratch memory is at most about this many times the longest number involved. */
    LABOUR_SCRATCH_FACTOR = 5,
    LABOUR_NEGLIGIBLE_LIMBS = 4096,

    /* For an operator, whose registers are no roots, so that it must stay in the runtime. */
    LABOUR_NEVER_LONG = INT32_MAX,
};

/* Counts the scratch memory for a number of this size against the heap's limit, until labour_repay.
 * False if it does not fit. */
static inline bool labour_borrow(Machine *m, mp_size_t limbs) {
    return limbs <= LABOUR_NEGLIGIBLE_LIMBS ||
           heap_borrow(m, (size_t)limbs * LABOUR_SCRATCH_FACTOR * sizeof(mp_limb_t));
}

static inline void labour_repay(Machine *m, mp_size_t limbs) {
    if (limbs > LABOUR_NEGLIGIBLE_LIMBS) {
        heap_repay(m, (size_t)limbs * LABOUR_SCRATCH_FACTOR * sizeof(mp_limb_t));
    }
}

/* A primitive's computation on integers, which may take any time. */
typedef struct Labour {
    mpz_srcptr operands[LABOUR_MOST_OPERANDS];

    IntegerOperand storage[LABOUR_MOST_OPERANDS];
    mpz_t copies[LABOUR_MOST_OPERANDS];
    size_t copy_count;
    mp_size_t limbs;
} Labour;

/* Sets `operands`. If they have `long_limbs` between them they are copies, and until labour_end the
 * worker is outside the runtime (prts/task.h), where neither a collection nor the end of the run
 * waits for it. False if the heap has no room. */
bool labour_begin(Machine *m, Labour *labour, const Value *integers, size_t count,
                  mp_size_t long_limbs);
void labour_end(Machine *m, Labour *labour);

#endif
