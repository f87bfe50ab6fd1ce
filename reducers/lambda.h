/* Core as the enriched lambda calculus, from which both reducers start. Constructors, cases and
 * primitives have become constant functions, and join points ordinary definitions. */
#ifndef REDUCERS_LAMBDA_H
#define REDUCERS_LAMBDA_H

#include "reducers/graph.h"

typedef enum LambdaKind {
    LAMBDA_CONSTANT,
    LAMBDA_VARIABLE,
    LAMBDA_APPLY,
    LAMBDA_ABSTRACTION, /* of vars, over body */
    LAMBDA_LET,         /* one var, and its value */
    LAMBDA_LETREC,      /* a value for each var */
} LambdaKind;

typedef struct Lambda Lambda;

struct Lambda {
    LambdaKind kind;
    union {
        Cell *constant; /* a global is one too */
        Var *var;
        struct {
            Lambda *function;
            Lambda *argument;
        };
        struct {
            Vars vars;
            Lambda **values;
            Lambda *body;
        };
    };
};

typedef struct LambdaGlobal {
    Cell *cell; /* a hole, for a reducer to redirect */
    Lambda *term;
} LambdaGlobal;

typedef struct LambdaProgram {
    VECTOR(LambdaGlobal) globals;
    Cell *entry;
} LambdaProgram;

/* Afterwards the notes of the variables are free for other use. */
LambdaProgram lambda_from_core(Graph *g);

/* Each reducer is a way to fill the cells of the globals. */
void template_compile(Graph *g, LambdaProgram program);
void ski_compile(Graph *g, LambdaProgram program);

#endif
