/* Strongly connected components, by Tarjan's algorithm. */
#ifndef COMPILER_SUPPORT_COMPONENTS_H
#define COMPILER_SUPPORT_COMPONENTS_H

#include "compiler/support/vector.h"

#include <stdbool.h>

typedef struct Vertex Vertex;
typedef VECTOR(Vertex *) Vertices;

struct Vertex {
    void *subject;
    Vertices edges;

    /* Results. */
    bool cyclic;
    bool closes_cycle; /* every cycle has at least one such vertex */
    Vertex *component; /* the same for all members of one component; NULL if not reached */

    uint32_t number;
    uint32_t lowest;
    bool open;
};

/* The vertices that the roots reach, with the members of a component together. Each comes after
 * those it has an edge to, unless the edge leads to one that closes a cycle. */
Vertices components_sort(Arena *arena, Vertices roots);

#endif
