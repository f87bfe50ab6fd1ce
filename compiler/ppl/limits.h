/* What the front end refuses as too large. docs/ppl.md lists the same figures. */
#ifndef COMPILER_PPL_LIMITS_H
#define COMPILER_PPL_LIMITS_H

enum {
    PPL_LIMIT_NESTING = 5000,        /* terms inside each other, apart from the outermost `let`s */
    PPL_LIMIT_DEFINITIONS = 50000,   /* the outermost `let`s */
    PPL_LIMIT_WIDTH = 1000,          /* components of a tuple or a sum */
    PPL_LIMIT_PARAMETERS = 100,      /* of a function, and arguments of a call */
    PPL_LIMIT_INFERENCE = 10000000,  /* parts of types that inference builds or visits */
    PPL_LIMIT_STEPPED_TERM = 1000000 /* parts of a term that +step prints */
};

#endif
