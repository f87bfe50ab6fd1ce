/* Finding the loop in a function that calls itself: the work of one turn, and the state that
 * decides the later turns without needing that work. */
#ifndef COMPILER_OPT_PARALLEL_RECURSION_H
#define COMPILER_OPT_PARALLEL_RECURSION_H

#include "compiler/core/build.h"

enum {
    RECURSION_MAX_STEPS = 32
};

typedef struct Turn {
    /* The way from the function's start to the work, which is the scrutinee at the last slot. */
    Expr **slots[RECURSION_MAX_STEPS];
    uint32_t count;
    bool kept[RECURSION_MAX_STEPS]; /* the steps that the state or the work needs */

    Exprs calls; /* of the function itself: every way on from the work fails, or makes just one */
    Vars state;  /* some of the parameters */
    Exprs next;  /* their next values, in terms of what is in scope at the work */
} Turn;

/* The work is a costly call if there is a suitable one, and else the evaluation of an element of
 * the state. `lambda` is the function's body or a copy of it. If there is no turn, `*serial` may
 * be set to the costly work that stands in the way. */
bool recursion_find_turn(Program *program, const Global *function, Expr *lambda, Turn *turn,
                         Expr **serial);

#endif
