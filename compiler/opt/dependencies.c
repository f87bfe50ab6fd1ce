/* Dependency analysis: a letrec becomes nested lets and truly recursive letrecs, and loses the
 * bindings that its body cannot reach. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"
#include "compiler/support/components.h"

/* A letrec being read. Its variables' notes point at Members. */
typedef struct Group {
    Vertex *reading; /* the binding, or the body, that the walk is in */
} Group;

typedef struct Member {
    Vertex vertex;
    Group *group;
} Member;

typedef struct Sorter {
    Program *program;
    Arena *scratch;
    Global *owner;
} Sorter;

static void sort_within(Sorter *sorter, Expr **slot);

static Expr *nest(Builder b, Vertices sorted, Expr *body) {
    Bindings group = {0};
    for (uint32_t i = sorted.count; i-- > 0;) {
        const Vertex *vertex = sorted.items[i];
        const Binding *binding = vertex->subject;
        if (!vertex->cyclic) {
            body = core_let(b, binding->var, binding->value, body);
            continue;
        }
        VECTOR_PUSH(b.program->arena, &group, *binding);
        if (i == 0 || sorted.items[i - 1]->component != vertex->component) {
            body = core_letrec(b, group, body);
            group = (Bindings){0};
        }
    }
    return body;
}

static Expr *sort_letrec(Sorter *sorter, Expr *expr) {
    Group group = {0};
    VECTOR_EACH (binding, expr->letrec.bindings) {
        Member *member = ARENA_NEW(sorter->scratch, Member);
        *member = (Member){{.subject = binding}, &group};
        binding->var->note = member;
    }
    VECTOR_EACH (binding, expr->letrec.bindings) {
        group.reading = &((Member *)binding->var->note)->vertex;
        sort_within(sorter, &binding->value);
    }
    Vertex body = {0};
    group.reading = &body;
    sort_within(sorter, &expr->letrec.body);
    core_clear_notes(expr);
    return nest(core_at(sorter->program, expr->origin),
                components_sort(sorter->scratch, body.edges), expr->letrec.body);
}

static void sort_within(Sorter *sorter, Expr **slot) {
    Expr *expr = *slot;
    if (expr->kind == CORE_LETREC) {
        *slot = sort_letrec(sorter, expr);
        sorter->owner->facts.changed = true;
        return;
    }
    if (expr->kind == CORE_VAR && expr->var->note != NULL) {
        Member *member = expr->var->note;
        VECTOR_PUSH(sorter->scratch, &member->group->reading->edges, &member->vertex);
    }
    core_clear_notes(expr);
    CORE_EACH_CHILD (child, expr) {
        sort_within(sorter, child);
    }
}

void pass_dependencies(Optimiser *optimiser) {
    Sorter sorter = {optimiser->program, arena_create(), NULL};
    VECTOR_EACH (global, sorter.program->globals) {
        sorter.owner = *global;
        if ((*global)->form != GLOBAL_DATA) {
            sort_within(&sorter, &(*global)->body);
        }
    }
    arena_destroy(sorter.scratch);
}
