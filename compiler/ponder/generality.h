/* The relation of generality: whether a value of one type may be used at another.
 *
 * A quantifier on the less general side becomes a fixed variable. One on the more general side
 * becomes an unknown, which may turn out to be any type, even a quantified one. As in Fairbairn's
 * checker, comparing an unknown with a type only records a bound; pon_solve then gives each
 * unknown a value and compares its bounds with that. The choice is a heuristic, as it must be, for
 * the relation is undecidable. The comparisons are exact, so no choice accepts a wrong program.
 *
 * Every parameter has a declared type, so a Comparison lasts for one application or cast, and no
 * unknown outlives it.
 */
#ifndef COMPILER_PONDER_GENERALITY_H
#define COMPILER_PONDER_GENERALITY_H

#include "compiler/ponder/conversion.h"

typedef struct Bound {
    Type *type;
    bool is_given; /* it must be at least as general as the unknown; otherwise at most */
    Conversion *conversion;
    uint32_t operand;
} Bound;

typedef VECTOR(Bound) Bounds;

struct Unknown {
    Bounds bounds;
    uint32_t horizon;   /* its value may not hold a fixed variable that is younger than this */
    uint32_t mentioned; /* the last round of solving in which another's bounds held it */
};

typedef enum ClashKind {
    CLASH_DIFFERENT,
    CLASH_CIRCULAR, /* the first type would have to contain itself */
    CLASH_ESCAPING, /* the second would take a fixed variable out of its quantifier */
} ClashKind;

typedef struct Clash {
    ClashKind kind;
    Type *found;
    Type *expected;
} Clash;

typedef struct Comparison {
    Typer *typer;
    Converter converter;
    Types unknowns;
    Table assumed; /* the conversions between pairs of types that are being unfolded, or were */
    uint32_t depth;
    uint32_t
        operand; /* the caller's number for what is being compared: after a failure, what failed */
    Clash clash;
} Comparison;

static inline Comparison pon_comparison(Typer *typer) {
    return (Comparison){.typer = typer, .converter = {.typer = typer}};
}

/* generality.c */
/* False if `general` cannot be at least as general as `special`. Fills in the conversion. */
bool pon_compare(Comparison *c, Type *general, Type *special, Conversion *conversion);
Type *pon_comparison_unknown(Comparison *c, const char *name);
/* Replaces the quantifiers at the top by unknowns, or moves them to a function's result if its
 * parameter does not need them. Sets `*conversion`. */
Type *pon_instantiate(Comparison *c, Type *forall, Conversion **conversion);
/* Gives an unknown its value, and compares its bounds with that. */
bool pon_assign(Comparison *c, Type *unknown, Type *value);

/* solve.c */
/* Finds the unknowns so as to make `result`, if there is one, as general as may be. */
bool pon_solve(Comparison *c, Type *result);
/* After that: the type with a quantifier for each unknown that nothing has bounded. */
Type *pon_generalise(Comparison *c, Type *type);

#endif
