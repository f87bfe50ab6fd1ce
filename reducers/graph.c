#include "reducers/graph.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_CELLS = 4096,
    LEAST_COLLECTED_BYTES = 1 << 20,
};

/* GMP aborts on an integer that is much larger. */
#define LARGEST_OBJECT_BYTES 0x1p32

static void *granted(Graph *g, void *memory) {
    if (memory == NULL) {
        reduction_fail(g, "out of memory: the system refuses more, whatever +heap allows");
    }
    return memory;
}

void cells_push(Graph *g, Cells *cells, Cell *cell) {
    if (cells->count == cells->capacity) {
        size_t capacity = 2 * cells->capacity + 64;
        cells->items = granted(g, realloc(cells->items, capacity * sizeof(Cell *)));
        cells->capacity = capacity;
    }
    cells->items[cells->count++] = cell;
}

void cells_require(Graph *g, double bytes) {
    size_t limit = g->options->heap_bytes;
    if (bytes > LARGEST_OBJECT_BYTES || (double)g->used_bytes + bytes > (double)limit) {
        reduction_exceed(g, "out of memory: the heap has reached its limit of", limit, "+heap");
    }
}

static void charge(Graph *g, size_t bytes) {
    g->used_bytes += bytes;
    g->stats.allocated_bytes += bytes;
}

/* What a cell owns outside itself. */
static size_t outside_bytes(const Cell *cell) {
    return cell->kind == CELL_BIG     ? mpz_size(cell->big) * sizeof(mp_limb_t)
           : cell->kind == CELL_ARRAY ? cell->length * sizeof(Cell *)
                                      : 0;
}

static void free_cell(Graph *g, Cell *cell) {
    if (cell->kind == CELL_BIG) {
        mpz_clear(cell->big);
    } else if (cell->kind == CELL_ARRAY) {
        free(cell->items);
    }
    *cell = (Cell){.kind = CELL_FREE, .left = g->free};
    g->free = cell;
}

static void add_block(Graph *g) {
    cells_require(g, BLOCK_CELLS * sizeof(Cell));
    cells_push(g, &g->blocks, NULL);
    g->blocks.count--;
    Cell *block = granted(g, calloc(BLOCK_CELLS, sizeof(Cell)));
    g->blocks.items[g->blocks.count++] = block;
    for (size_t i = BLOCK_CELLS; i-- > 0;) {
        free_cell(g, &block[i]);
    }
}

Cell *cell_new(Graph *g, CellKind kind, Cell *left, Cell *right) {
    if (g->free == NULL) {
        add_block(g);
    }
    Cell *cell = g->free;
    g->free = cell->left;
    *cell = (Cell){.kind = kind, .left = left, .right = right};
    charge(g, sizeof *cell);
    return cell;
}

Cell *cell_function(Graph *g, Rule rule) {
    Cell *cell = cell_new(g, CELL_FUNCTION, NULL, NULL);
    rule.operands = rule.operands != NULL ? rule.operands : "";
    cell->rule = arena_copy(g->arena, &rule, sizeof rule);
    return cell;
}

Cell *cell_integer(Graph *g, int64_t integer) {
    Cell *cell = cell_new(g, CELL_INTEGER, NULL, NULL);
    cell->integer = integer;
    return cell;
}

Cell *cell_big(Graph *g, mpz_srcptr integer) {
    if (mpz_fits_slong_p(integer)) {
        return cell_integer(g, mpz_get_si(integer));
    }
    Cell *cell = cell_new(g, CELL_BIG, NULL, NULL);
    mpz_init_set(cell->big, integer);
    charge(g, outside_bytes(cell));
    return cell;
}

Cell *cell_float(Graph *g, double real) {
    if (!isfinite(real)) {
        reduction_fail(g, "floating point overflow");
    }
    Cell *cell = cell_new(g, CELL_FLOAT, NULL, NULL);
    cell->real = real;
    return cell;
}

Cell *cell_array(Graph *g, size_t length) {
    cells_require(g, (double)length * sizeof(Cell *));
    Cell *cell = cell_new(g, CELL_ARRAY, NULL, NULL);
    cell->items = granted(g, calloc(length + 1, sizeof(Cell *)));
    cell->length = length;
    charge(g, outside_bytes(cell));
    return cell;
}

Cell *cell_cons(Graph *g, Cell *head, Cell *tail) {
    Cell *cell = cell_new(g, CELL_DATA, cell_apply(g, g->cons, head), tail);
    cell->rule = g->cons->rule;
    return cell;
}

Cell *cell_field(Cell *data, uint32_t index) {
    for (uint32_t later = data->rule->arity - 1 - index; later > 0; later--) {
        data = cell_follow(data->left);
    }
    return cell_follow(data->right);
}

Cell *cell_next(Cell **list) {
    Cell *cell = *list;
    if (cell->kind != CELL_DATA) {
        return NULL;
    }
    *list = cell_field(cell, 1);
    return cell_field(cell, 0);
}

/* The collector */

/* Also shorts out indirections, which are then garbage. */
static void reach(Graph *g, Cell **pointer) {
    Cell *cell = *pointer != NULL ? cell_follow(*pointer) : NULL;
    *pointer = cell;
    if (cell != NULL && !cell->marked) {
        cell->marked = true;
        cells_push(g, &g->marking, cell);
    }
}

static void mark(Graph *g, Cell **root) {
    reach(g, root);
    while (g->marking.count > 0) {
        Cell *cell = g->marking.items[--g->marking.count];
        g->used_bytes += sizeof *cell + outside_bytes(cell);
        if (cell->kind >= CELL_APPLY) {
            reach(g, &cell->right);
            reach(g, &cell->left);
        }
        for (size_t i = 0; cell->kind == CELL_ARRAY && i < cell->length; i++) {
            reach(g, &cell->items[i]);
        }
    }
}

static void scan(Graph *g) {
    g->free = NULL;
    for (size_t block = 0; block < g->blocks.count; block++) {
        for (size_t i = BLOCK_CELLS; i-- > 0;) {
            Cell *cell = &g->blocks.items[block][i];
            if (!cell->marked) {
                free_cell(g, cell);
            }
            cell->marked = false;
        }
    }
}

void cells_collect(Graph *g) {
    g->used_bytes = 0;
    mark(g, &g->cons);
    for (size_t i = 0; i < g->spine.count; i++) {
        mark(g, &g->spine.items[i]);
    }
    scan(g);
    size_t live = g->used_bytes;
    size_t limit = g->options->heap_bytes;
    g->stats.collections++;
    g->stats.max_live_bytes = live > g->stats.max_live_bytes ? live : g->stats.max_live_bytes;

    /* With less room than this, the run would do little but collect. */
    if (live > limit / 4 * 3) {
        cells_require(g, (double)limit);
    }
    /* A scan passes over every block, so all of them are used before the next. */
    size_t wanted = 2 * live + LEAST_COLLECTED_BYTES;
    size_t owned = g->blocks.count * BLOCK_CELLS * sizeof(Cell) / 8 * 7;
    wanted = wanted > owned ? wanted : owned;
    g->collect_at = wanted < limit / 8 * 7 ? wanted : limit / 8 * 7;
}

void cells_release(Graph *g) {
    for (size_t block = 0; block < g->blocks.count; block++) {
        for (size_t i = 0; i < BLOCK_CELLS; i++) {
            free_cell(g, &g->blocks.items[block][i]);
        }
        free(g->blocks.items[block]);
    }
    free(g->blocks.items);
    free(g->marking.items);
    free(g->spine.items);
    free(g->arguments.items);
}
