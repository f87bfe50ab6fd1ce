/* The stack holds the spine of the expression being reduced, with its tip on top. Where a rule
 * needs an operand evaluated, the operand's spine goes on the same stack, above a NULL. Those
 * NULLs are the dump, so a deep recursion uses no C stack. */
#include "reducers/unwind.h"

#include "reducers/builtins.h"

enum {
    /* An entry keeps a cell alive, and counts against the limit with it. */
    ENTRY_BYTES = sizeof(Cell *) + sizeof(Cell),
    REDUCTIONS_PER_FLUSH = 1 << 20,
};

static void push(Graph *g, Cell *cell) {
    if (g->spine.count * ENTRY_BYTES > g->options->stack_bytes) {
        reduction_exceed(g, "stack overflow: the recursion needs more than",
                         g->options->stack_bytes, "+stack");
    }
    cells_push(g, &g->spine, cell);
}

/* Counting from the top, which is 0. */
static Cell *entry(const Graph *g, size_t depth) {
    return g->spine.items[g->spine.count - 1 - depth];
}

static bool is_value(const Cell *cell) {
    switch (cell->kind) {
    case CELL_APPLY:
        return cell->partial;
    case CELL_FUNCTION:
        return cell->rule->arity > 0;
    default:
        return cell->kind != CELL_HOLE;
    }
}

/* Goes down the spine, and returns its tip. */
static Cell *unwind(Graph *g) {
    for (;;) {
        Cell *cell = cell_follow(entry(g, 0));
        g->spine.items[g->spine.count - 1] = cell;
        if (cell->busy || cell->kind == CELL_HOLE) {
            g->rule = NULL;
            reduction_fail(g, "black hole: a value is needed in order to compute itself");
        }
        if (cell->kind != CELL_APPLY) {
            return cell;
        }
        push(g, cell->left);
    }
}

/* Collects the arguments of the function at the tip. False if there are too few. */
static bool gather(Graph *g, uint32_t arity) {
    for (g->arguments.count = 0; g->arguments.count < arity;) {
        Cell *application = entry(g, g->arguments.count + 1);
        if (application == NULL) {
            return false;
        }
        cells_push(g, &g->arguments, cell_follow(application->right));
    }
    return true;
}

/* Reduces the redex whose function is at the tip, or starts on an operand that it needs first. */
static void step(Graph *g, Cell *function) {
    const Rule *rule = function->rule;
    Redex redex = {entry(g, rule->arity), function, g->arguments.items};
    for (uint32_t i = 0; rule->operands[i] != '\0'; i++) {
        if (rule->operands[i] != 'l' && !is_value(redex.x[i])) {
            redex.root->busy = true;
            push(g, NULL);
            push(g, redex.x[i]);
            return;
        }
    }
    redex.root->busy = false;
    g->rule = rule;
    Cell *result = rule->reduce(g, redex);
    if (result != NULL) {
        cell_redirect(redex.root, result);
    }
    g->spine.count -= rule->arity;

    g->stats.combinator_reductions += rule->is_combinator;
    if (++g->stats.reductions % REDUCTIONS_PER_FLUSH == 0) {
        world_flush(g);
    }
    if (g->used_bytes > g->collect_at) {
        cells_collect(g);
    }
}

/* Pops the spine of an expression that has become a value, and its NULL. Returns the value. */
static Cell *resume(Graph *g) {
    while (entry(g, 1) != NULL) {
        g->spine.count--;
        entry(g, 0)->partial = true;
    }
    Cell *value = entry(g, 0);
    g->spine.count -= 2;
    return value;
}

Cell *unwind_evaluate(Graph *g, Cell *cell) {
    push(g, NULL);
    push(g, cell);
    while (g->spine.count > 0) {
        Cell *tip = unwind(g);
        if (tip->kind == CELL_FUNCTION && gather(g, tip->rule->arity)) {
            step(g, tip);
        } else {
            cell = resume(g);
        }
    }
    return cell;
}
