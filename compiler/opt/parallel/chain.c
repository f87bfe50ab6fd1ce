#include "compiler/opt/parallel/chain.h"

#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"

enum {
    MAX_GROUP = 300, /* nodes */
    MAX_STEPS = 64,
};

bool chain_is_step(const Expr *expr) {
    return expr->kind == CORE_LET || expr->kind == CORE_CASE;
}

Expr *chain_work(Expr *step) {
    return *core_child(step, 0);
}

bool chain_is_costly(Expr *step) {
    return step->kind == CORE_CASE && graph_is_costly(step->match.scrutinee);
}

typedef struct Search {
    Vars vars;
    Expr *within;
    bool found;
    bool escapes;
} Search;

static void search_vars(Var **binder, void *context) {
    Search *search = context;
    search->found |= core_vars_index(search->vars, *binder) < search->vars.count;
}

bool chain_binds_any(Expr *step, Vars vars) {
    Search search = {.vars = vars};
    core_each_binder(step, search_vars, &search);
    return search.found;
}

void chain_add_uses(Program *program, Vars *vars, Expr *expr) {
    Vars free = core_free_vars(program, expr);
    VECTOR_EACH (var, free) {
        if (core_vars_index(*vars, *var) == vars->count) {
            VECTOR_PUSH(program->arena, vars, *var);
        }
    }
}

Expr *chain_divert(Builder b, Expr *step, Expr *const *next, Expr *remainder, Expr *exit) {
    Expr *copy = arena_copy(b.program->arena, step, sizeof *step);
    if (step->kind == CORE_CASE) {
        Alternatives *branches = &copy->match.alternatives;
        branches->items =
            arena_copy(b.program->arena, branches->items, branches->count * sizeof(Alternative));
    }
    CORE_EACH_TAIL (tail, step) {
        *core_tail(copy, tail_index) = tail == next ? remainder : exit != NULL ? exit : *tail;
    }
    return copy;
}

static uint32_t count_uses(Expr *expr, const Var *var) {
    uint32_t count = expr->kind == CORE_VAR && expr->var == var;
    CORE_EACH_CHILD (child, expr) {
        count += count_uses(*child, var);
    }
    return count;
}

static void search_uses(Var **binder, void *context) {
    Search *search = context;
    uint32_t count = count_uses(search->within, *binder);
    search->found |= count > 0;
    search->escapes |= count != (*binder)->uses;
}

static bool belongs_in(Expr *step, Expr *scrutinee) {
    if (core_size(scrutinee, MAX_GROUP) > MAX_GROUP || graph_is_ordered(chain_work(step))) {
        return false;
    }
    Search search = {.within = scrutinee};
    core_each_binder(step, search_uses, &search);
    return search.found && !search.escapes;
}

typedef struct Taint {
    Program *program;
    Vars vars;
} Taint;

static void add_taint(Var **binder, void *context) {
    Taint *taint = context;
    VECTOR_PUSH(taint->program->arena, &taint->vars, *binder);
}

static bool uses_any(Program *program, Expr *expr, Vars vars) {
    Vars free = vars.count > 0 ? core_free_vars(program, expr) : vars;
    VECTOR_EACH (var, free) {
        if (core_vars_index(vars, *var) < vars.count) {
            return true;
        }
    }
    return false;
}

/* Whether the scrutinee combines the last of these steps with the result of the costly one before
 * it. Those two have to stay in one chain, to run side by side. */
static bool combines(Program *program, Expr **const *steps, uint32_t count, Expr *scrutinee) {
    if (!chain_is_costly(*steps[count - 1])) {
        return false;
    }
    uint32_t first = count - 1;
    while (first > 0 && !chain_is_costly(*steps[first - 1])) {
        first--;
    }
    Taint taint = {program, {0}};
    for (uint32_t i = first - 1; first > 0 && i + 1 < count; i++) {
        if (i < first || uses_any(program, chain_work(*steps[i]), taint.vars)) {
            core_each_binder(*steps[i], add_taint, &taint);
        }
    }
    return uses_any(program, scrutinee, taint.vars) &&
           !uses_any(program, chain_work(*steps[count - 1]), taint.vars);
}

static void regroup_chain(Program *program, Expr **slot) {
    Expr **earlier[MAX_STEPS];
    uint32_t count = 0;
    while (chain_is_step(*slot) && count < MAX_STEPS) {
        Expr *step = *slot;
        while (count > 0 && chain_is_costly(step) &&
               belongs_in(*earlier[count - 1], step->match.scrutinee) &&
               !combines(program, earlier, count, step->match.scrutinee)) {
            slot = earlier[--count];
            *core_sequel(*slot) = step->match.scrutinee;
            step->match.scrutinee = *slot;
            *slot = step;
        }
        earlier[count++] = slot;
        if (core_sequel(step) == NULL) {
            break;
        }
        slot = core_sequel(step);
    }
    for (uint32_t i = 0; i < count; i++) {
        Expr *step = *earlier[i];
        CORE_EACH_CHILD (child, step) {
            if (i + 1 == count || child != earlier[i + 1]) {
                chain_regroup(program, child);
            }
        }
    }
}

void chain_regroup(Program *program, Expr **slot) {
    if (chain_is_step(*slot)) {
        regroup_chain(program, slot);
        return;
    }
    CORE_EACH_CHILD (child, *slot) {
        chain_regroup(program, child);
    }
}
