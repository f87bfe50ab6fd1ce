#include "compiler/opt/graph.h"

#include "compiler/core/walk.h"
#include "compiler/support/components.h"

typedef struct Graph {
    Arena *scratch;
    Vertex *vertices; /* by global id */
    Vertices unread;
} Graph;

static Vertex *reach(Graph *graph, Global *global) {
    Vertex *vertex = &graph->vertices[global->id];
    if (vertex->subject == NULL) {
        vertex->subject = global;
        global->facts.uses = 0;
        VECTOR_PUSH(graph->scratch, &graph->unread, vertex);
    }
    global->facts.uses++;
    return vertex;
}

static bool is_costly_step(const Expr *expr) {
    if (expr->kind == CORE_GLOBAL) {
        return core_arity(expr->global) == 0 && expr->global->facts.costly;
    }
    if (expr->kind != CORE_APPLY || core_is_partial(expr)) {
        return false;
    }
    const Global *callee = core_callee(expr);
    return callee == NULL || callee->facts.costly;
}

static bool is_ordered_step(const Expr *expr) {
    if (expr->kind == CORE_PRIMITIVE) {
        const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
        return info->trait == TRAIT_WRITES || (info->trait == TRAIT_PINNED && !info->is_operator);
    }
    return expr->kind == CORE_APPLY && expr->call.function->kind == CORE_GLOBAL &&
           expr->call.function->global->facts.ordered && !core_is_partial(expr);
}

static void read_within(Arena *arena, GlobalFacts *facts, Expr *expr) {
    if (expr->kind == CORE_GLOBAL) {
        VECTOR_PUSH(arena, &facts->mentions, expr->global);
        return;
    }
    if (expr->kind == CORE_SUSPEND || expr->kind == CORE_CLOSURE) {
        VECTOR_PUSH(arena, &facts->mentions, expr->call.code);
    } else if (expr->kind == CORE_PRIMITIVE) {
        facts->has_effect |= is_ordered_step(expr);
    }
    facts->size++;
    CORE_EACH_CHILD (child, expr) {
        if ((*child)->kind == CORE_GLOBAL || !core_is_atom(*child)) {
            read_within(arena, facts, *child);
        }
    }
}

void graph_read(Program *program, Global *global) {
    global->facts.mentions.count = 0;
    global->facts.size = 0;
    global->facts.has_effect = false;
    global->facts.changed = false;
    read_within(program->arena, &global->facts, global->body);
}

/* Whether `test` holds of a node that evaluating `expr` may reach without entering a thunk. An
 * effect on the right of a let counts, since that is how the prelude names an effect's result. */
static bool reaches(Expr *expr, bool (*test)(const Expr *)) {
    if (test(expr)) {
        return true;
    }
    if (expr->kind == CORE_LET && (expr->let.var->evaluated || test == is_ordered_step) &&
        reaches(expr->let.value, test)) {
        return true;
    }
    if (expr->kind == CORE_CASE && reaches(expr->match.scrutinee, test)) {
        return true;
    }
    if (expr->kind == CORE_CONSTRUCT || expr->kind == CORE_PRIMITIVE || expr->kind == CORE_APPLY) {
        for (uint32_t i = 0; i < expr->call.operands.count; i++) {
            if (core_operand_is_strict(expr, i, NULL) &&
                reaches(expr->call.operands.items[i], test)) {
                return true;
            }
        }
    }
    CORE_EACH_TAIL (tail, expr) {
        if (reaches(*tail, test)) {
            return true;
        }
    }
    return false;
}

bool graph_is_costly(Expr *expr) {
    return reaches(expr, is_costly_step);
}

bool graph_holds_cost(Expr *expr) {
    if (core_is_failure(expr)) {
        return false;
    }
    CORE_EACH_CHILD (child, expr) {
        if (graph_holds_cost(*child)) {
            return true;
        }
    }
    return expr->kind == CORE_GLOBAL ? expr->global->facts.costly : is_costly_step(expr);
}

bool graph_is_ordered(Expr *expr) {
    return reaches(expr, is_ordered_step);
}

static Expr *code_of(const Global *global) {
    return global->body->kind == CORE_LAMBDA ? global->body->lambda.body : global->body;
}

/* The compiler's own sparks must not change how the code around them is optimised. */
static bool only_speculates(const Program *program, const Global *global) {
    return global == program->roles[ROLE_AHEAD] || global == program->roles[ROLE_OFFER];
}

/* Static data can be long, and only what it mentions can be costly. */
static bool holds_cost(const Global *global) {
    if (global->form != GLOBAL_DATA) {
        return graph_holds_cost(code_of(global));
    }
    VECTOR_EACH (mention, global->facts.mentions) {
        if ((*mention)->facts.costly) {
            return true;
        }
    }
    return false;
}

static bool may_be_ordered(const Global *global) {
    VECTOR_EACH (mention, global->facts.mentions) {
        if ((*mention)->facts.ordered) {
            return true;
        }
    }
    return global->facts.has_effect;
}

/* A component's members are consecutive, so going over them until nothing changes settles it. */
static void judge_component(const Program *program, Vertex *const *members, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        Global *global = members[i]->subject;
        global->facts.recursive = members[i]->cyclic;
        global->facts.loop_breaker = members[i]->closes_cycle;
        bool costly = members[i]->cyclic || holds_cost(global);
        /* Now it may be inlined. That must start at its nearest callers, or it has no bound. */
        global->facts.untidy |= global->facts.costly && !costly;
        global->facts.costly = costly;
        global->facts.ordered = false;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < count; i++) {
            Global *global = members[i]->subject;
            if (!global->facts.ordered && may_be_ordered(global) &&
                graph_is_ordered(code_of(global)) && !only_speculates(program, global)) {
                global->facts.ordered = true;
                changed = count > 1;
            }
        }
    }
}

static void add_edges(Graph *graph, Program *program, Vertex *from) {
    Global *global = from->subject;
    if (global->facts.changed) {
        global->facts.untidy = true;
        graph_read(program, global);
    }
    Globals mentions = global->facts.mentions;
    from->edges = (Vertices){ARENA_ARRAY(graph->scratch, Vertex *, mentions.count), mentions.count,
                             mentions.count};
    for (uint32_t i = 0; i < mentions.count; i++) {
        from->edges.items[i] = reach(graph, mentions.items[i]);
    }
}

bool graph_is_stale(const Program *program) {
    VECTOR_EACH (global, program->globals) {
        if ((*global)->facts.changed) {
            return true;
        }
    }
    return false;
}

/* It does not depend on their order. */
static uint64_t hash_mentions(Globals mentions) {
    uint64_t hash = 0;
    VECTOR_EACH (mention, mentions) {
        uint64_t id = (*mention)->id + 1;
        hash += id * id * id;
    }
    return hash;
}

const Global *graph_find_unmarked(Program *program) {
    VECTOR_EACH (global, program->globals) {
        GlobalFacts now = {0};
        read_within(program->arena, &now, (*global)->body);
        if (!(*global)->facts.changed &&
            hash_mentions(now.mentions) != hash_mentions((*global)->facts.mentions)) {
            return *global;
        }
    }
    return NULL;
}

void graph_refresh(Program *program) {
    Graph graph = {.scratch = arena_create()};
    graph.vertices = ARENA_ARRAY(graph.scratch, Vertex, program->global_count);
    Vertices roots = {0};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (program->roles[role] != NULL) {
            program->roles[role]->facts.has_role = true;
            VECTOR_PUSH(graph.scratch, &roots, reach(&graph, program->roles[role]));
        }
    }
    VECTOR_PUSH(graph.scratch, &roots, reach(&graph, program->entry));
    while (graph.unread.count > 0) {
        add_edges(&graph, program, graph.unread.items[--graph.unread.count]);
    }

    Vertices sorted = components_sort(graph.scratch, roots);
    program->globals.count = 0;
    for (uint32_t i = 0, first = 0; i < sorted.count; i++) {
        VECTOR_PUSH(program->arena, &program->globals, sorted.items[i]->subject);
        if (sorted.items[i] == sorted.items[i]->component) {
            judge_component(program, &sorted.items[first], i + 1 - first);
            first = i + 1;
        }
    }
    arena_destroy(graph.scratch);
}

Role graph_role(const Program *program, const Global *global) {
    Role role = global != NULL && global->facts.has_role ? 0 : ROLE_COUNT;
    while (role < ROLE_COUNT && program->roles[role] != global) {
        role++;
    }
    return role;
}

Role graph_called_role(const Program *program, const Expr *expr) {
    return graph_role(program, core_callee(expr));
}

Expr *graph_call_role(Builder b, Role role, Exprs operands) {
    return core_call(b, b.program->roles[role], operands);
}
