/* What the front end refuses as too large. docs/ponder.md lists the same figures. */
#ifndef COMPILER_PONDER_LIMITS_H
#define COMPILER_PONDER_LIMITS_H

enum {
    LIMIT_OPERANDS = 100,       /* of one application, and names declared together */
    LIMIT_TYPE_PARAMETERS = 50, /* of a generator */
    LIMIT_OVERLOADS = 200,      /* meanings of one operator */
    LIMIT_NESTING = 2000,       /* brackets, functions, casts and types inside each other */
    LIMIT_CHAIN = 20000,        /* operators and local declarations inside each other */
    LIMIT_TYPE_SIZE = 100000,   /* names and arrows in a type, written out in full */
    LIMIT_PARENTS = 200,        /* files read for PARENT */

    /* Steps of work on types: so many, and more for each token. */
    LIMIT_WORK = 1000000,
    LIMIT_WORK_PER_TOKEN = 300,
    LIMIT_COMPARISON_DEPTH = 10000,
};

#endif
