/* Values seen without their types: what comparison and `force` need to know of any value.
 *
 * Values of one type are ordered thus: immediates by their value and before any constructor with
 * fields, numbers by size, constructors by rank and then field by field, arrays by length and then
 * likewise. Functions have no order.
 *
 * The primitives compare_shallow, field_count and field are here too.
 */
#ifndef PRTS_STRUCTURE_H
#define PRTS_STRUCTURE_H

#include "prts/value.h"

enum {
    STRUCTURE_UNDECIDED = 2
};

/* The operator compare_ready, on two evaluated values: -1, 0 or 1 as a small integer, or
 * STRUCTURE_UNDECIDED on reaching a thunk, a function or its bound on work. It allocates nothing,
 * and any worker may call it between safepoints. */
Value structure_compare_ready(Value left, Value right);

#endif
