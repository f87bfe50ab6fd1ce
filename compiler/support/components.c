#include "compiler/support/components.h"

typedef struct Search {
    Arena *arena;
    uint32_t visited;
    Vertices finished; /* whose component is not complete yet */
    Vertices sorted;
} Search;

static void emit_component(Search *search, Vertex *root, uint32_t first) {
    bool cyclic = root->closes_cycle || search->finished.count > first + 1;
    for (uint32_t i = first; i < search->finished.count; i++) {
        Vertex *member = search->finished.items[i];
        member->component = root;
        member->cyclic = cyclic;
        VECTOR_PUSH(search->arena, &search->sorted, member);
    }
    search->finished.count = first;
}

static void visit(Search *search, Vertex *vertex) {
    uint32_t first = search->finished.count;
    vertex->number = vertex->lowest = ++search->visited;
    vertex->open = true;
    VECTOR_EACH (edge, vertex->edges) {
        Vertex *next = *edge;
        if (next->number == 0) {
            visit(search, next);
        }
        next->closes_cycle |= next->open;
        if (next->component == NULL && next->lowest < vertex->lowest) {
            vertex->lowest = next->lowest;
        }
    }
    vertex->open = false;
    VECTOR_PUSH(search->arena, &search->finished, vertex);
    if (vertex->lowest == vertex->number) {
        emit_component(search, vertex, first);
    }
}

Vertices components_sort(Arena *arena, Vertices roots) {
    Search search = {.arena = arena};
    VECTOR_EACH (root, roots) {
        if ((*root)->number == 0) {
            visit(&search, *root);
        }
    }
    return search.sorted;
}
