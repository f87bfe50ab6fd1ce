/* The passes, in the order of their first appearance in pipeline.c.
 *
 * Each rewrites the program in place and marks what it touched as `changed`. Each may rely on the
 * facts of graph.h being fresh when it starts.
 */
#ifndef COMPILER_OPT_PASSES_H
#define COMPILER_OPT_PASSES_H

#include "compiler/core/core.h"

typedef struct Explanation Explanation;

typedef struct Optimiser {
    Program *program;
    Explanation *explanation; /* NULL unless +explain is given */
} Optimiser;

typedef void Pass(Optimiser *optimiser);

/* Splits each letrec into its smallest recursive groups. */
Pass pass_dependencies;

/* Moves constructors that are applied only to constants into static data. */
Pass pass_constants;

/* Lambda lifting, of the local functions that have names, and of every lambda. */
Pass pass_lift_named;
Pass pass_lift_all;

/* Gives each function that is used as a value an entry that takes its arguments lazily. */
Pass pass_wrappers;

/* Names every operand, and makes every evaluation explicit. */
Pass pass_normalise;

/* Turns every suspended expression into a supercombinator, which leaves lifted Core. */
Pass pass_suspend;

#endif
