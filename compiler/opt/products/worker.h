/* Worker and wrapper: changing how a function is called. Shared by the passes that take products
 * apart, on the way into functions and on the way out. */
#ifndef COMPILER_OPT_PRODUCTS_WORKER_H
#define COMPILER_OPT_PRODUCTS_WORKER_H

#include "compiler/core/build.h"

/* What is known of a parameter's uses, or of a function's results. It only ever rises. */
typedef enum BoxState {
    BOX_UNUSED,
    BOX_OPTIONAL, /* either way will do */
    BOX_PRODUCT,  /* best taken apart */
    BOX_KEPT,
} BoxState;

typedef struct Box {
    BoxState state;
    Constructor *product;
    VECTOR(struct Box *) followers; /* each is at least what this one is */
} Box;

/* Whether a constructor is the only one of its type, and has few enough fields to pass apart. */
bool box_is_product(const Constructor *constructor);

/* `product` counts only for BOX_PRODUCT. */
void box_raise(Box *box, BoxState state, Constructor *product);
void box_follow(Arena *arena, Box *follower, Box *leader);

/* Whether a pass may give this global a worker. */
bool worker_is_allowed(const Program *program, const Global *global);

/* A new global with this definition, that takes over the function's work. */
Global *worker_create(Program *program, const Global *function, Vars params, Expr *body);

/* Replaces each call of a global whose note is not NULL by a copy of its body, its wrapper. */
void worker_expose(Program *program);

#endif
