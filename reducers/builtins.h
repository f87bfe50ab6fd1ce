/* The functions that are not combinators. */
#ifndef REDUCERS_BUILTINS_H
#define REDUCERS_BUILTINS_H

#include "reducers/graph.h"

/* How a primitive of Core is reduced; a table of them ends with a row of zeroes.
 *
 * An operand is   v  evaluated                l  left as it is
 *                 s  a list, with its spine and its elements evaluated
 *                 p  a list, with its spine evaluated
 */
typedef struct Builtin {
    CorePrimitive primitive;
    const char *operands;
    Reduce *reduce;
    int64_t variant; /* where several rows share `reduce` */
} Builtin;

static inline int builtin_variant(Redex r) {
    return (int)((const Builtin *)r.function->rule->detail)->variant;
}

/* One that is in no table ends the run, if it is ever reduced. */
Cell *builtin_primitive(Graph *g, CorePrimitive primitive, const Origin *origin);

/* arithmetic.c */
extern const Builtin arithmetic_builtins[];
/* The nearest float, or an infinity. */
double arithmetic_real(const Cell *number);
/* `scratch` holds the result if the integer is not big. */
mpz_srcptr arithmetic_integer(const Cell *integer, mpz_ptr scratch);
/* -1, 0 or 1. */
int arithmetic_compare(Graph *g, const Cell *a, const Cell *b);

/* bitwise.c */
extern const Builtin bitwise_builtins[];

/* data.c */
extern const Builtin data_builtins[];
Cell *data_constructor(Graph *g, const Constructor *constructor);
/* It takes the scrutinee, a function of the fields for each alternative, and any `otherwise`. */
Cell *data_case(Graph *g, const Expr *match);
Cell *data_seq(Graph *g);
/* It takes a list, and gives it with its spine evaluated, and perhaps its elements. */
Cell *data_force(Graph *g, bool elements);

/* strings.c. A byte that is not UTF-8 stands for the character 0xDC00 plus the byte. */
extern const Builtin strings_builtins[];
/* `bytes` has a NUL after its length. */
Cell *strings_prepend(Graph *g, const char *bytes, size_t length, bool as_bytes, Cell *rest);
/* Returns the number of bytes: 0 if `as_bytes` has none for this character. */
size_t strings_encode(int64_t code, bool as_bytes, char *bytes);
/* An evaluated string as UTF-8 with a final NUL, which lasts until the next call. */
const char *strings_text(Graph *g, Cell *list, size_t *length);

/* world.c */
extern const Builtin world_builtins[];
void world_open(Graph *g);
void world_flush(Graph *g);
/* False, after a message, if some output could not be written. */
bool world_close(Graph *g);

#endif
