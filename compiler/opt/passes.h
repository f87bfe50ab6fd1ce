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

Pass pass_dependencies; /* splits each letrec into its smallest recursive groups */
Pass pass_constants;    /* moves constructors applied to constants into static data */
Pass pass_laziness;     /* moves costly numbers out of lambdas */
Pass pass_localise;     /* moves a constant to its only use */
Pass pass_simplify;     /* simplify/simplify.h */
Pass pass_arity;        /* gives a function the parameters of its result */
Pass pass_lift_named;   /* lambda lifting, of the local functions that have names */
Pass pass_specialise;   /* copies a function for the functions that it is passed */

Pass pass_flatten;     /* merges comprehensions */
Pass pass_fuse_left;   /* turns each foldl into loops */
Pass pass_fuse_right;  /* and each foldr */
Pass pass_sink;        /* moves each let in to its uses */
Pass pass_lists;       /* places sparks by how much of each list is needed */
Pass pass_build_lists; /* turns the remaining comprehensions into loops */
Pass pass_lift_all;    /* lambda lifting, of every lambda */

Pass pass_strictness;  /* evaluates what is certain to be needed, instead of suspending it */
Pass pass_evaluated;   /* marks what only ever holds values */
Pass pass_arguments;   /* passes products as their fields, and drops unused parameters */
Pass pass_loops;       /* places sparks in recursive loops */
Pass pass_sparks;      /* and between costly expressions that are all needed */
Pass pass_unspark;     /* removes every spark that the compiler has placed */
Pass pass_eager_calls; /* lets a loop compute cheap operands that it may not need */
Pass pass_results;     /* returns products as their fields */

Pass pass_wrappers;  /* gives a function that is used as a value an entry that takes thunks */
Pass pass_floats;    /* infers the kinds of numbers, and keeps floats raw */
Pass pass_normalise; /* names every operand, and makes every evaluation explicit */
Pass pass_eager;     /* evaluates what is cheaper to evaluate than to suspend */
Pass pass_suspend;   /* turns each suspension into a supercombinator, which leaves lifted Core */
Pass pass_once;      /* marks the thunks that need no update */

#endif
