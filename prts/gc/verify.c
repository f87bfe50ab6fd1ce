#include "prts/gc/verify.h"

#include "prts/gc/chunk.h"
#include "prts/gc/layout.h"

#include <stdlib.h>

enum {
    /* No root that is noted is an immediate, so that tag is free for stacks. */
    NOTED_STACK = 1,

    /* The words of old nodes and clean chunks that each collection pays to have checked. */
    CREDIT_WORDS = 4096,

    BITS = 64,
};

/* A bit for each word of the pool, made a block at a time. */
typedef struct WordSet {
    uint64_t **blocks;
    size_t count;
} WordSet;

typedef struct Verifier {
    Heap *heap;
    bool whole;
    WordSet seen;
    WordSet remembered;
    Words pending; /* nodes whose values are still to be checked */
    int64_t words;
} Verifier;

void verify_note_root(Collector *collector, Value value) {
    if (!value_is_immediate(value)) {
        words_push(collector->heap, &collector->named, value);
    }
}

void verify_note_stack(Collector *collector, const Stack *stack) {
    words_push(collector->heap, &collector->named, (uintptr_t)stack + NOTED_STACK);
}

static void *allocate(const Heap *heap, size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) {
        heap_out_of_memory(heap);
    }
    return memory;
}

static WordSet set_create(const Heap *heap) {
    size_t count = heap->blocks.writable_groups * GROUP_BLOCKS;
    return (WordSet){allocate(heap, count, sizeof(uint64_t *)), count};
}

static void set_destroy(WordSet *set) {
    for (size_t i = 0; i < set->count; i++) {
        free(set->blocks[i]);
    }
    free(set->blocks);
}

/* Adds a word, and says whether it was there already. */
static bool set_add(const Heap *heap, WordSet *set, const Word *word) {
    size_t index = ((uintptr_t)word - (uintptr_t)heap->blocks.pool) / sizeof(Word);
    if (index / BLOCK_WORDS >= set->count) {
        heap_corrupt("an address lies outside the pool", word, 0);
    }
    uint64_t **block = &set->blocks[index / BLOCK_WORDS];
    if (*block == NULL) {
        *block = allocate(heap, BLOCK_WORDS / BITS, sizeof(uint64_t));
    }
    uint64_t *bits = &(*block)[index % BLOCK_WORDS / BITS];
    uint64_t bit = (uint64_t)1 << index % BITS;
    bool present = (*bits & bit) != 0;
    *bits |= bit;
    return present;
}

static unsigned tag_for(Word first) {
    if (value_is_evaluated(first) || header_kind(first) <= NODE_FAILED) {
        return TAG_THUNK;
    }
    if (header_kind(first) == NODE_CONSTRUCTOR) {
        return value_constructor_tag(header_rank(first));
    }
    return header_kind(first) == NODE_FLOAT ? TAG_FLOAT : TAG_OTHER;
}

static void check_header(const Image *image, const Word *node) {
    Word header = node[0];
    NodeKind kind = header_kind(header);
    Layout layout = layout_of(header);
    bool has_code = kind == NODE_THUNK || kind == NODE_FUNCTION;
    if (header >> 63 != 0 || kind > NODE_RAW || layout.values > layout.words ||
        (kind == NODE_SELECTOR && (layout.words != 1 || layout.values != 1)) ||
        (has_code && header_id(header) >= size_max(image->code_count, CODE_FIRST_COMPILED))) {
        heap_corrupt("a header is malformed", node, header);
    }
}

static void check_value(Verifier *verifier, const Value *slot) {
    Heap *heap = verifier->heap;
    if (*slot == VALUE_NONE || value_is_immediate(*slot)) {
        return;
    }
    Space space = space_of(heap->blocks.map, *slot);
    if (space < SPACE_STATIC || space == SPACE_NONE) {
        heap_corrupt("a live value points to dead memory", slot, *slot);
    }
    const Word *node = value_node(*slot);
    if (tag_for(node[0]) != (*slot & TAG_MASK)) {
        heap_corrupt("a value's tag does not suit its node", slot, *slot);
    }
    if ((verifier->whole || space == SPACE_YOUNG) && !set_add(heap, &verifier->seen, node)) {
        words_push(heap, &verifier->pending, (uintptr_t)node);
    }
}

static void check_node(Verifier *verifier, const Word *node) {
    Heap *heap = verifier->heap;
    const Word *slots = node;
    size_t count = 1;
    if (!value_is_evaluated(node[0])) {
        check_header(heap->image, node);
        slots = node + 1;
        count = layout_of(node[0]).values;
    }
    bool old = !space_is_young(heap->blocks.map, (uintptr_t)node);
    verifier->words += old ? 1 + count : 0;
    for (const Word *slot = slots; slot < slots + count; slot++) {
        if (*slot == VALUE_NONE && header_kind(node[0]) != NODE_ARRAY) {
            heap_corrupt("a node has a field with no value", slot, node[0]);
        }
        check_value(verifier, slot);
        if (old && space_is_young(heap->blocks.map, *slot) &&
            !set_add(heap, &verifier->remembered, slot)) {
            heap_corrupt("an old node holds a young one, and is not remembered", slot, *slot);
        }
    }
}

static void check_chunk(Verifier *verifier, const StackChunk *chunk) {
    const Heap *heap = verifier->heap;
    bool dirty = chunk->dirty_link != NULL && chunk->may_be_young;
    if (chunk->sp < chunk->words) {
        heap_corrupt("a stack has overrun its chunk", chunk, (uintptr_t)chunk->sp);
    }
    const Word *frame = chunk->sp;
    while (frame < chunk->end) {
        FrameShape shape = frame_shape(heap->image, frame[0]);
        for (const Word *slot = frame + 1; slot <= frame + shape.values; slot++) {
            check_value(verifier, slot);
            if (!dirty && space_is_young(heap->blocks.map, *slot)) {
                heap_corrupt("a clean chunk holds a young node", slot, *slot);
            }
        }
        frame += size_max(shape.words, 1);
    }
    if (frame != chunk->end) {
        heap_corrupt("a frame crosses the end of its chunk", frame, 0);
    }
    verifier->words += dirty ? 0 : chunk->end - chunk->sp;
}

static void check_stack(Verifier *verifier, const Stack *stack) {
    const StackChunk *chunk = verifier->whole ? stack->top : stack->dirty;
    for (; chunk != NULL; chunk = verifier->whole ? chunk->older : chunk->next_dirty) {
        check_chunk(verifier, chunk);
    }
}

static void check_roots(Verifier *verifier) {
    Heap *heap = verifier->heap;
    for (unsigned i = 0; i < heap->worker_count; i++) {
        const Words *remembered = &heap->mutators[i].remembered;
        for (size_t j = 0; j < remembered->count; j++) {
            const Word *slot = value_node(remembered->items[j]);
            if (set_add(heap, &verifier->remembered, slot)) {
                heap_corrupt("a slot is remembered twice", slot, *slot);
            }
            check_value(verifier, slot);
        }
    }
    for (unsigned i = 0; i < heap->collector_count; i++) {
        Words *named = &heap->collectors[i].named;
        for (const Word *root = named->items; named->count > 0; named->count--, root++) {
            if (value_is_immediate(*root)) {
                check_stack(verifier, (const Stack *)(uintptr_t)(*root - NOTED_STACK));
            } else {
                check_value(verifier, root);
            }
        }
    }
    for (uint32_t i = 0; verifier->whole && i < heap->image->caf_count; i++) {
        Value caf = (uintptr_t)&heap->statics[heap->image->cafs[i]];
        check_value(verifier, &caf);
    }
}

void verify_heap(Heap *heap) {
    heap->verify_credit += CREDIT_WORDS;
    Verifier verifier = {
        .heap = heap,
        .whole = heap->cycle.major || heap->verify_credit > 0,
        .seen = set_create(heap),
        .remembered = set_create(heap),
    };
    check_roots(&verifier);
    while (verifier.pending.count > 0) {
        check_node(&verifier, value_node(verifier.pending.items[--verifier.pending.count]));
    }
    if (verifier.whole) {
        heap->verify_credit = -verifier.words;
    }
    set_destroy(&verifier.seen);
    set_destroy(&verifier.remembered);
    free(verifier.pending.items);
}
