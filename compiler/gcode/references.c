/* The reference lists, through which the collector finds the CAFs that code can still reach.
 *
 * Each block belongs to the nearest code id at or above it, and that id refers to the ids below.
 * A block where paths join has an id for this purpose alone, so the lists are linear in the code.
 */
#include "compiler/gcode/generator.h"

#include <stdlib.h>

static void refer(Generator *generator, uint32_t from, uint32_t to, bool is_static) {
    VECTOR_PUSH(generator->arena, &generator->references, ((Reference){from, to, is_static}));
}

static bool has_code(Word header) {
    return header_is_unclaimed(header) || header_kind(header) == NODE_FUNCTION;
}

static void collect_from(Generator *generator, uint32_t owner, const GInstruction *instruction) {
    for (uint32_t i = 0; i < gcode_use_count(instruction); i++) {
        GOperand operand = gcode_use(instruction, i);
        if (operand < 0 && generator->constants.items[~operand].kind == G_STATIC) {
            refer(generator, owner, generator->constants.items[~operand].word / sizeof(Word), true);
        }
    }
    if (instruction->opcode == G_CALL) {
        refer(generator, owner, instruction->number, false);
    } else if (instruction->opcode == G_NEW && has_code(instruction->header)) {
        refer(generator, owner, header_id(instruction->header), false);
    }
}

/* The owner of what follows a frame. */
static uint32_t pass_frame(Generator *generator, uint32_t owner, GFrame frame) {
    if (frame.id == 0) {
        return owner;
    }
    refer(generator, owner, frame.id, false);
    const ImageCode *code = &generator->codes.items[frame.id];
    for (uint32_t i = 0; i < code->spark_count; i++) {
        refer(generator, frame.id, header_id(code->sparks[i].header), false);
    }
    return frame.id;
}

typedef struct Ownership {
    uint32_t owner;
    bool is_own; /* the id is for this block, and not that of a predecessor */
} Ownership;

static void inherit(Draft *draft, Ownership *block, uint32_t owner) {
    Generator *generator = draft->generator;
    if (block->owner == 0 || block->owner == owner) {
        block->owner = owner;
        return;
    }
    if (!block->is_own) {
        uint32_t id = generator_new_code(generator, draft->global->name, (ImagePlace){0});
        refer(generator, block->owner, id, false);
        *block = (Ownership){id, true};
    }
    refer(generator, owner, block->owner, false);
}

void references_collect(Draft *draft) {
    Generator *generator = draft->generator;
    Ownership *blocks = ARENA_ARRAY(draft->arena, Ownership, draft->blocks.count);
    uint32_t base = draft->blocks.items[0]->number;
    blocks[0].owner = draft->id;
    for (uint32_t i = 0; i < draft->blocks.count; i++) {
        const GBlock *block = draft->blocks.items[i];
        uint32_t owner = pass_frame(generator, blocks[i].owner, block->frame);
        owner = pass_frame(generator, owner, block->safepoint);
        for (uint32_t j = 0; j < block->count; j++) {
            collect_from(generator, owner, &block->instructions[j]);
        }
        const GBlock *successor;
        for (uint32_t j = 0; (successor = gcode_successor(block, j)) != NULL; j++) {
            inherit(draft, &blocks[successor->number - base], owner);
        }
    }
}

/* One graph, whose vertices are the code ids and then the words of the static area. */
typedef struct Edge {
    uint32_t from;
    uint32_t next; /* another edge to the same vertex; 0 at the end */
} Edge;

typedef struct Graph {
    Arena *arena;
    uint32_t first_static;
    uint32_t *incoming; /* by vertex: an edge, or 0 */
    VECTOR(Edge) edges;
} Graph;

static void add_edge(Graph *graph, uint32_t from, uint32_t to) {
    VECTOR_PUSH(graph->arena, &graph->edges, ((Edge){from, graph->incoming[to]}));
    graph->incoming[to] = graph->edges.count - 1;
}

static void add_node_edges(Graph *graph, const Statics *statics, uint32_t offset) {
    const Word *node = &statics->words.items[offset];
    uint32_t vertex = graph->first_static + offset;
    if (has_code(node[0])) {
        add_edge(graph, vertex, header_id(node[0]));
    } else if (header_kind(node[0]) == NODE_CONSTRUCTOR) {
        for (uint32_t i = 1; i <= header_values(node[0]); i++) {
            if (!value_is_immediate(node[i])) {
                add_edge(graph, vertex, graph->first_static + node[i] / sizeof(Word));
            }
        }
    }
}

static uint32_t vertex_of(const Generator *generator, const Reference *reference) {
    return reference->to + (reference->is_static ? generator->codes.count : 0);
}

/* By vertex: whether it leads to a CAF. */
static const bool *find_leads(Generator *generator) {
    Arena *arena = generator->arena;
    const Statics *statics = &generator->statics;
    uint32_t count = generator->codes.count + statics->words.count;
    Graph graph = {arena, generator->codes.count, ARENA_ARRAY(arena, uint32_t, count), {0}};
    VECTOR_PUSH(arena, &graph.edges, (Edge){0});
    VECTOR_EACH (reference, generator->references) {
        add_edge(&graph, reference->from, vertex_of(generator, reference));
    }
    VECTOR_EACH (offset, statics->nodes) {
        add_node_edges(&graph, statics, *offset);
    }

    bool *leads = ARENA_ARRAY(arena, bool, count);
    Numbers work = {0};
    VECTOR_EACH (offset, statics->cafs) {
        leads[graph.first_static + *offset] = true;
        VECTOR_PUSH(arena, &work, graph.first_static + *offset);
    }
    while (work.count > 0) {
        uint32_t vertex = work.items[--work.count];
        for (uint32_t i = graph.incoming[vertex]; i != 0; i = graph.edges.items[i].next) {
            uint32_t from = graph.edges.items[i].from;
            if (!leads[from]) {
                leads[from] = true;
                VECTOR_PUSH(arena, &work, from);
            }
        }
    }
    return leads;
}

static int compare_references(const void *left, const void *right) {
    const Reference *a = left;
    const Reference *b = right;
    if (a->from != b->from) {
        return a->from < b->from ? -1 : 1;
    }
    if (a->is_static != b->is_static) {
        return a->is_static ? 1 : -1;
    }
    return (a->to > b->to) - (a->to < b->to);
}

void references_complete(Generator *generator) {
    const bool *leads = find_leads(generator);
    Reference *kept = generator->references.items;
    uint32_t count = 0;
    VECTOR_EACH (reference, generator->references) {
        if (leads[vertex_of(generator, reference)]) {
            kept[count++] = *reference;
        }
    }
    if (count > 1) {
        qsort(kept, count, sizeof(Reference), compare_references);
    }
    uint32_t *next = ARENA_ARRAY(generator->arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0 && compare_references(&kept[i - 1], &kept[i]) == 0) {
            continue;
        }
        ImageCode *code = &generator->codes.items[kept[i].from];
        if (kept[i].is_static && code->static_reference_count++ == 0) {
            code->static_references = next;
        } else if (!kept[i].is_static && code->code_reference_count++ == 0) {
            code->code_references = next;
        }
        *next++ = kept[i].to;
    }
}
