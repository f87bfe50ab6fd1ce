/* The tests of a case: a value's own word where that is enough, then its tag, then its header. */
#include "compiler/gcode/generator.h"

#include <stdlib.h>

typedef VECTOR(GCase) Cases;

/* The alternatives for the immediate values of a type, or for the others. */
typedef struct Side {
    Cases cases;
    GBlock *otherwise; /* NULL if no value is left over */
} Side;

static int compare_cases(const void *left, const void *right) {
    Word a = ((const GCase *)left)->key;
    Word b = ((const GCase *)right)->key;
    return (a > b) - (a < b);
}

static bool is_empty(Side side) {
    return side.cases.count == 0 && side.otherwise == NULL;
}

/* Sorts the cases. If they cover everything, the last needs no test. */
static void settle(Side *side) {
    if (side->cases.count > 0) {
        qsort(side->cases.items, side->cases.count, sizeof(GCase), compare_cases);
        if (side->otherwise == NULL) {
            side->otherwise = side->cases.items[--side->cases.count].block;
        }
    }
}

static void close_with_switch(Draft *draft, GOpcode opcode, GOperand value, Side side) {
    if (side.cases.count == 0) {
        draft_close(draft, (GInstruction){.opcode = G_JUMP, .next = side.otherwise});
        return;
    }
    draft_close(draft, (GInstruction){.opcode = opcode,
                                      .x = value,
                                      .number = side.cases.count,
                                      .cases = side.cases.items,
                                      .other = side.otherwise});
}

/* Whether tags tell the cases from each other and from the rest of `node_count` constructors. */
static bool tags_suffice(Side nodes, uint32_t node_count) {
    return nodes.cases.count == 0 || node_count <= 3 ||
           nodes.cases.items[nodes.cases.count - 1].key < 2;
}

static void switch_on_nodes(Draft *draft, GOperand value, Side nodes, uint32_t node_count) {
    bool by_tag = tags_suffice(nodes, node_count);
    VECTOR_EACH (item, nodes.cases) {
        item->key = by_tag ? value_constructor_tag(item->key) : item->key;
    }
    close_with_switch(draft, by_tag ? G_SWITCH_TAG : G_SWITCH_RANK, value, nodes);
}

static GBlock *block_for(Draft *draft, Side side) {
    return side.cases.count == 0 ? side.otherwise : draft_block(draft, (GList){0});
}

static void switch_on_both(Draft *draft, GOperand value, Side immediates, Side nodes,
                           uint32_t node_count) {
    GBlock *yes = block_for(draft, immediates);
    GBlock *no = block_for(draft, nodes);
    draft_close(draft,
                (GInstruction){.opcode = G_IS_IMMEDIATE, .x = value, .next = yes, .other = no});
    if (immediates.cases.count > 0) {
        draft_open(draft, yes);
        close_with_switch(draft, G_SWITCH, value, immediates);
    }
    if (nodes.cases.count > 0) {
        draft_open(draft, no);
        switch_on_nodes(draft, value, nodes, node_count);
    }
}

void switch_compile(Draft *draft, GOperand value, Alternatives alternatives, GBlock *const *blocks,
                    GBlock *otherwise) {
    Side immediates = {.otherwise = otherwise};
    Side nodes = {0};
    for (uint32_t i = 0; i < alternatives.count; i++) {
        const Constructor *constructor = alternatives.items[i].constructor;
        if (constructor != NULL && constructor->arity > 0) {
            VECTOR_PUSH(draft->arena, &nodes.cases, ((GCase){constructor->rank, blocks[i]}));
        } else {
            int64_t key = constructor != NULL ? constructor->rank : alternatives.items[i].integer;
            VECTOR_PUSH(draft->arena, &immediates.cases,
                        ((GCase){value_from_small(key), blocks[i]}));
        }
    }
    uint32_t node_count = 0;
    if (alternatives.items[0].constructor != NULL) {
        const DataType *type = alternatives.items[0].constructor->type;
        node_count = type->constructors.count - type->nullary_count;
        immediates.otherwise = immediates.cases.count < type->nullary_count ? otherwise : NULL;
        nodes.otherwise = nodes.cases.count < node_count ? otherwise : NULL;
    }
    settle(&immediates);
    settle(&nodes);

    /* An immediate's word and tag are both odd, so neither test can confuse the two sides. */
    bool same_default = immediates.otherwise == nodes.otherwise;
    if (is_empty(nodes) || (same_default && nodes.cases.count == 0)) {
        close_with_switch(draft, G_SWITCH, value, immediates);
    } else if (is_empty(immediates) ||
               (same_default && immediates.cases.count == 0 && tags_suffice(nodes, node_count))) {
        switch_on_nodes(draft, value, nodes, node_count);
    } else {
        switch_on_both(draft, value, immediates, nodes, node_count);
    }
}
