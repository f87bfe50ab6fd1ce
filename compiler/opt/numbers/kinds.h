/* Whole-program inference of which numbers are floats.
 *
 * A function has one version for each set of parameters at which it is passed evaluated floats;
 * inference makes the copies and points the calls at them. Fields are tracked by constructor. What
 * goes into any list, array or unknown function may come out of any other.
 */
#ifndef COMPILER_OPT_NUMBERS_KINDS_H
#define COMPILER_OPT_NUMBERS_KINDS_H

#include "compiler/core/core.h"

/* What a value may turn out to be, as a set. */
typedef enum Kind {
    KIND_NONE = 0,
    KIND_FLOAT = 1,
    KIND_OTHER = 2,
    KIND_STRAY = 4, /* a float that the program does not make, such as one that it reads */
    KIND_FOREIGN = KIND_OTHER | KIND_STRAY,
} Kind;

typedef struct KindsResult {
    Kind kind;
    bool is_called_unknown; /* so it has to return an ordinary value */
} KindsResult;

/* Marks `raw_float` the parameters of each version and `float_fields` of each constructor. What
 * the other functions answer lives in `scratch`, and in the notes of variables and globals. */
void kinds_infer(Program *program, Arena *scratch);

Kind kinds_of_atom(const Expr *atom);
Kind kinds_of_var(const Var *var);
KindsResult kinds_of_result(const Global *global);

#endif
