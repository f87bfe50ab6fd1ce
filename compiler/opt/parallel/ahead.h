/* The compiler's side of prelude/ahead.m: a loop hands its later turns to other workers, and takes
 * their items back in order.
 *
 *   run       = AHEAD need items skip (State s)
 *   items n s = the items of the next n turns, as a lazy list
 *   skip n s  = the state after them
 *
 *   consumer (item : later) run = <use the item>, and go on with `later` and run
 *   consumer [] run             = consumer chunk next,        if run 0 is Run chunk next
 *                               = the sequential loop from s, if it is Resume (State s)
 *
 * A consumer should not hold the state. If that is a list of lazy structures, the consumer would
 * keep alive all that the other workers unfold.
 */
#ifndef COMPILER_OPT_PARALLEL_AHEAD_H
#define COMPILER_OPT_PARALLEL_AHEAD_H

#include "compiler/core/build.h"

typedef struct Ahead {
    Constructor *state; /* holds the loop's state variables */
    Vars place;         /* the consumer's last two parameters */
    Vars later;         /* after ahead_take: their values for the next turn */
} Ahead;

/* Whether the program has the library that this needs. */
bool ahead_is_available(const Program *program);

Ahead ahead_new(Builder b, uint32_t state_count);

/* A turn is an expression over the state whose results are these, or [] where the loop ends. */
Expr *ahead_yield(Builder b, const Ahead *ahead, Expr *item, Exprs next);

/* The run that begins at the state `start`. Copies the turn. */
Expr *ahead_start(Builder b, const Ahead *ahead, Expr *need, Vars state, const Expr *turn,
                  Exprs start);

/* A run without items, for a consumer that follows the state by itself. */
Expr *ahead_refuse(Builder b);

/* The consumer's last two operands, at the beginning of a run. */
Exprs ahead_enter(Builder b, Expr *run);

/* Adds to the consumer's body the test for another item, and returns that. `others` are its other
 * parameters. `resume` is in the scope of `state`, which is empty if the consumer has its own. */
Expr *ahead_take(Builder b, Ahead *ahead, Prefix *body, Expr *consumer, Vars others, Vars state,
                 Expr *resume);

#endif
