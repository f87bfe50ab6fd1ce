/* Cursors: going through a list expression by means of a few state variables, without building it
 * if it is a range, or a map2 or map of such. */
#ifndef COMPILER_OPT_FUSION_CURSOR_H
#define COMPILER_OPT_FUSION_CURSOR_H

#include "compiler/opt/parallel/ahead.h"

typedef struct Cursor {
    struct Stream *stream;
    Exprs start; /* the first value of each state variable */
} Cursor;

/* One function that goes through a cursor. */
typedef struct CursorLoop {
    Var *name;
    Vars state;
    Prefix body;
    Expr *element; /* after cursor_step */
    Exprs next;    /* likewise: the state after that element */
} CursorLoop;

/* Consumes the list. What stays the same all the way is bound in `prefix`. */
Cursor cursor_open(Builder b, Prefix *prefix, Expr *list);

CursorLoop cursor_loop(Builder b, const Cursor *cursor, const char *name);

/* Adds to the loop's body the test for another element. It copies `if_done`. */
void cursor_step(Builder b, const Cursor *cursor, CursorLoop *loop, const Expr *if_done);

/* A call of the loop on `leading` and then on a copy of `state`. */
Expr *cursor_call(Builder b, const CursorLoop *loop, Exprs leading, Exprs state);

/* The loop's definition, whose parameters are `leading` and then its state. */
Binding cursor_define(Builder b, CursorLoop *loop, Vars leading, Expr *remainder);

/* The run of `function` of each element, from the state `from` on. */
Expr *cursor_ahead(Builder b, const Cursor *cursor, const Ahead *ahead, Expr *need, Expr *function,
                   Exprs from);

#endif
