/* What happens to a value that is used at a less general type.
 *
 * In the language, nothing does. But three of its types are held as data, not as the functions that
 * define them, and an option is held in one of two ways:
 *
 *     Bool               False or True
 *     Pair [A, B]        a tuple
 *     Option [A >< B]    Nil or Cons, so that a List is the runtime's list
 *     any other Option   Absent or Present
 *
 * So each proof that one type is at least as general as another comes with a conversion, which is
 * nearly always idle. A variable stands for values as its instance holds them: `opt-in` makes a
 * Present, and is wrapped where it is used on pairs (Leroy's method for unboxed values).
 *
 * Conversions form a graph, with a cycle for each recursive type. A NULL one is idle.
 */
#ifndef COMPILER_PONDER_CONVERSION_H
#define COMPILER_PONDER_CONVERSION_H

#include "compiler/ponder/type.h"

typedef enum ConversionKind {
    CONVERSION_SEQUENCE, /* the first, then the second */
    CONVERSION_FUNCTION, /* the first on the argument, the second on the result */
    CONVERSION_PAIR,     /* one on each half */
    CONVERSION_OPTION,   /* the first on the contents; from one way of holding it to another */
    CONVERSION_FOLD,     /* the first, and then from a function to data */
    CONVERSION_UNFOLD,   /* from data to a function, and then the first */
} ConversionKind;

typedef struct Conversion Conversion;

struct Conversion {
    ConversionKind kind;
    Conversion *first;
    Conversion *second;
    Type *data;      /* the type that is folded or unfolded */
    bool from_list;  /* the option is held as a list before, */
    bool to_list;    /* and after */
    bool is_reached; /* from a marker */
    bool is_shared;  /* there are several ways to it, and perhaps a cycle */
    bool is_active;  /* it is not idle */
};

/* An unknown in a pattern, which stands for one type before a conversion and another after. */
typedef struct Marker {
    Type *unknown;
    Type *before;
    Type *after;
    Conversion *forward;
    Conversion *backward;
} Marker;

typedef VECTOR(Marker) Markers;

typedef struct Pattern {
    Conversion *conversion;
    Type *type;
    Markers markers;
} Pattern;

/* The conversions of one comparison. Start with {typer}. */
typedef struct Converter {
    Typer *typer;
    VECTOR(Conversion *) made;
    VECTOR(Pattern) patterns;
} Converter;

/* An idle one, to be filled in. */
Conversion *pon_conversion(Converter *converter);
/* Makes `conversion` lead to one that was made before. */
void pon_conversion_share(Conversion *conversion, Conversion *earlier);
/* The conversion between the two readings of a type, which is worked out by the next function. */
Conversion *pon_conversion_along(Converter *converter, Type *type, Markers markers);
/* Once no more unknowns will be found. */
void pon_conversions_finish(Converter *converter);

static inline bool pon_conversion_is_active(const Conversion *conversion) {
    return conversion != NULL && conversion->is_active;
}

#endif
