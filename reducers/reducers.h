/* The reference reducers: two small sequential graph reducers, after Peyton Jones, "The
 * Implementation of Functional Programming Languages". docs/reducers.md describes them.
 *
 * They run Core as a front end wrote it, and use nothing of the runtime, not even its arithmetic.
 * So where one of them agrees with the G-machine, that is evidence.
 */
#ifndef REDUCERS_REDUCERS_H
#define REDUCERS_REDUCERS_H

#include "compiler/core/core.h"

typedef enum ReducersKind {
    REDUCERS_TEMPLATE, /* instantiates the bodies of supercombinators */
    REDUCERS_SKI,      /* reduces Turner's combinators */
} ReducersKind;

typedef struct ReducersOptions {
    ReducersKind kind;
    size_t heap_bytes;
    size_t stack_bytes;
    int argument_count; /* the script's name, then its arguments */
    char *const *arguments;
} ReducersOptions;

typedef struct ReducersStats {
    uint64_t reductions;
    uint64_t combinator_reductions; /* those that are not of built-in functions */
    uint64_t allocated_bytes;
    uint64_t max_live_bytes;
    uint64_t collections;
} ReducersStats;

const char *reducers_name(ReducersKind kind);

/* Runs the program, which it may rewrite, reports any failure on stderr and returns the exit
 * status. It recurses over expressions, so it needs the stack that the compiler does. */
int reducers_run(Program *program, const ReducersOptions *options, ReducersStats *stats);

#endif
