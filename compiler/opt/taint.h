/* An optimistic analysis: a fact is presumed of every place, and whatever spoils it for one place
 * spoils it for all those that the place is connected to. */
#ifndef COMPILER_OPT_TAINT_H
#define COMPILER_OPT_TAINT_H

#include "compiler/support/vector.h"

#include <stdbool.h>

typedef struct TaintPlace {
    bool spoilt;
    VECTOR(struct TaintPlace *) onward;
} TaintPlace;

typedef struct Taint {
    Arena *arena;
    VECTOR(TaintPlace *) pending;
} Taint;

/* In both of these, NULL stands for a place that is not followed. */
void taint_connect(Taint *taint, TaintPlace *from, TaintPlace *to);
void taint_spoil(Taint *taint, TaintPlace *place);

/* Once all are connected: completes `spoilt`. */
void taint_spread(Taint *taint);

#endif
