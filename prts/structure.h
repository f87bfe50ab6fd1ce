/* Values seen without their types: what comparison and `force` need to know of any value.
 *
 * Values of one type are ordered thus: immediates by their value and before any constructor with
 * fields, numbers by size, constructors by rank and then field by field, arrays by length and then
 * likewise. Functions have no order.
 *
 * Each function is the operator of its name, and takes evaluated values.
 */
#ifndef PRTS_STRUCTURE_H
#define PRTS_STRUCTURE_H

#include "prts/machine.h"

enum {
    STRUCTURE_UNDECIDED = 2
};

/* Whether this is a constructor whose words are its fields, in order. */
static inline bool structure_is_plain(Value value) {
    Word header = value_is_immediate(value) ? 0 : value_node(value)[0];
    return header_kind(header) == NODE_CONSTRUCTOR && header_float_fields(header) == 0;
}

/* -1, 0 or 1 as a small integer, or STRUCTURE_UNDECIDED on reaching a thunk, a function or its
 * bound on work. It allocates nothing, and any worker may call it between safepoints. */
Value structure_compare_ready(Value left, Value right);

/* -1, 0 or 1 if the outermost parts decide, and otherwise one more than the number of fields that
 * do. VALUE_NONE for functions, which the caller is to report. */
Value structure_compare_shallow(Value left, Value right);

Value structure_field_count(Value value);

/* It may be a thunk. A raw float is boxed, so this can fail as number_box does. */
Value structure_field(Machine *m, Value value, Value index);

#endif
