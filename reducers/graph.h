/* The graph that both reducers work on: cells of one size, and a mark-scan collector. */
#ifndef REDUCERS_GRAPH_H
#define REDUCERS_GRAPH_H

#include "reducers/reducers.h"

#include <setjmp.h>
#include <stdio.h>

/* After <stdio.h>, as it asks. */
#include <gmp.h>

typedef struct Cell Cell;
typedef struct Graph Graph;
typedef struct Rule Rule;

typedef enum CellKind {
    CELL_FREE,
    CELL_HOLE,    /* is to be filled; if it is evaluated, it was defined as itself */
    CELL_INTEGER, /* also a character, and a constructor without fields, by its rank */
    CELL_BIG,
    CELL_FLOAT,
    CELL_ARRAY,

    /* From here on a cell has `left` and `right`, which may be NULL. */
    CELL_APPLY,       /* of left to right */
    CELL_INDIRECTION, /* to left */
    CELL_FUNCTION,    /* with a rule, whose own graph is in left */
    CELL_DATA,        /* the last application of a constructor, with the constructor's rule */

    /* Variables, and the other parts of a template: see template.c. */
    CELL_VARIABLE,
    CELL_BUILD,
    CELL_RESERVE,
    CELL_DEFINE,
} CellKind;

struct Cell {
    CellKind kind : 8;
    bool marked : 1;
    bool partial : 1; /* an application that is known to lack arguments, and so is a value */
    bool busy : 1;    /* a redex whose operands are being evaluated */
    bool pinned : 1;  /* see ski.c */
    uint32_t number;  /* of a variable */
    const Rule *rule;
    union {
        struct {
            Cell *left;
            Cell *right;
        };
        int64_t integer;
        mpz_t big; /* never within the range of `integer` */
        double real;
        struct {
            Cell **items;
            size_t length;
        };
    };
};

/* A function applied to as many arguments as its rule takes. */
typedef struct Redex {
    Cell *root;
    Cell *function;
    Cell **x; /* the arguments, none of them an indirection */
} Redex;

/* Returns what the redex is to become, or NULL after overwriting its root. */
typedef Cell *Reduce(Graph *g, Redex r);

/* What a function does: a combinator, a constructor, a case or a primitive. */
struct Rule {
    Reduce *reduce;
    uint32_t arity;
    const char *operands; /* a letter for each of the first: it is evaluated, unless that is l */
    const void *detail;   /* for `reduce` */
    const Origin *origin; /* for errors; may be NULL */
    bool is_combinator;
};

/* A stack that lives outside the arena, so that growing it leaves nothing behind. */
typedef struct Cells {
    Cell **items;
    size_t count;
    size_t capacity;
} Cells;

typedef struct Stream {
    FILE *file; /* NULL once it is closed */
    const char *name;
    bool is_output;
    bool as_bytes;
} Stream;

struct Graph {
    Program *program;
    Arena *arena;
    const ReducersOptions *options;
    ReducersStats stats;

    /* The roots. */
    Cells spine;
    Cell *cons;

    Cells blocks;
    Cell *free;
    size_t used_bytes;
    size_t collect_at;
    Cells marking;

    /* Whatever needs freeing is here, since a run may end anywhere. */
    Cells arguments;
    mpz_t scratch[3];
    char *text;
    VECTOR(Stream) streams;

    const Rule *rule; /* the latest to be applied */
    int status;
    jmp_buf end;
};

/* Ending the run. */
_Noreturn void reduction_end(Graph *g, int status);
/* `text` is of `length` bytes. Also says where the latest rule came from. */
_Noreturn void reduction_report(Graph *g, const char *heading, const char *text, size_t length);
_Noreturn void reduction_fail(Graph *g, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void reduction_exceed(Graph *g, const char *what, size_t limit, const char *option);

/* Memory. Allocating never collects, so a cell lasts at least until the end of a reduction. */
void cells_push(Graph *g, Cells *cells, Cell *cell);
/* Ends the run unless the heap has room for so much more. */
void cells_require(Graph *g, double bytes);
void cells_collect(Graph *g);
void cells_release(Graph *g);

Cell *cell_new(Graph *g, CellKind kind, Cell *left, Cell *right);
Cell *cell_function(Graph *g, Rule rule);
Cell *cell_integer(Graph *g, int64_t integer);
/* A CELL_INTEGER if it fits. */
Cell *cell_big(Graph *g, mpz_srcptr integer);
/* Fails unless it is finite. */
Cell *cell_float(Graph *g, double real);
/* The caller fills it. */
Cell *cell_array(Graph *g, size_t length);
Cell *cell_cons(Graph *g, Cell *head, Cell *tail);

static inline Cell *cell_apply(Graph *g, Cell *function, Cell *argument) {
    return cell_new(g, CELL_APPLY, function, argument);
}

/* The end of a chain of indirections, to which its start then leads at once. */
static inline Cell *cell_follow(Cell *cell) {
    Cell *end = cell;
    while (end->kind == CELL_INDIRECTION) {
        end = end->left;
    }
    if (end != cell) {
        cell->left = end;
    }
    return end;
}

/* Overwrites a redex or a hole with an indirection; with a hole, if that would lead to itself. */
static inline void cell_redirect(Cell *cell, Cell *target) {
    target = cell_follow(target);
    *cell = (Cell){.kind = target == cell ? CELL_HOLE : CELL_INDIRECTION, .left = target};
}

/* Overwrites a redex with an application. Returns NULL, for a Reduce to pass on. */
static inline Cell *cell_rewrite(Cell *root, Cell *function, Cell *argument) {
    *root = (Cell){.kind = CELL_APPLY, .left = function, .right = argument};
    return NULL;
}

/* A field of a CELL_DATA, from 0. */
Cell *cell_field(Cell *data, uint32_t index);

/* Takes the first element off an evaluated list. NULL at the end. */
Cell *cell_next(Cell **list);

#endif
