/* The optimiser: every Core-to-Core pass, in order, ending with lambda lifting. */
#ifndef COMPILER_OPT_PIPELINE_H
#define COMPILER_OPT_PIPELINE_H

#include "compiler/core/core.h"

#include <stdio.h>

/* The passes recurse over expressions, so run the compiler on a stack of this size. */
#define OPT_STACK_BYTES ((size_t)1 << 30)

typedef enum OptSparks {
    OPT_SPARKS_AUTO,
    OPT_SPARKS_MANUAL, /* none but those that the program asks for */
    OPT_SPARKS_OFF,
} OptSparks;

typedef enum OptStage {
    OPT_STAGE_LIFTED,     /* supercombinators, ready for G-code */
    OPT_STAGE_CORE,       /* the reachable definitions as the front end wrote them */
    OPT_STAGE_STRICTNESS, /* with strictness made explicit and sparks placed */
} OptStage;

typedef struct OptOptions {
    OptSparks sparks;
    OptStage stop;     /* where to stop */
    uint64_t disabled; /* bit i: leave out the pass that opt_pass_name(i) names */
    bool check;        /* run the Core checker after every pass */
    FILE *explain;     /* if not NULL, receives the account of sparks that +explain prints */
} OptOptions;

/* The passes that can be left out, counting from 0. NULL past the last. */
const char *opt_pass_name(unsigned index);

/* Rewrites the program in place. Returns NULL, or what the checker found wrong. */
const char *opt_run(Program *program, const OptOptions *options);

#endif
