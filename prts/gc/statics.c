#include "prts/gc/statics.h"

#include "prts/gc/layout.h"

#include <stdlib.h>
#include <string.h>

static size_t code_count(const Image *image) {
    return size_max(image->code_count, CODE_FIRST_COMPILED);
}

/* Copies the image's words, from `first` on. */
static void load(Heap *heap, size_t first) {
    const Image *image = heap->image;
    if (image->static_words > first) {
        memcpy(heap->statics + first, image->statics + first,
               (image->static_words - first) * sizeof(Word));
    }
    for (size_t i = 0; i < image->relocation_count; i++) {
        if (image->relocations[i] >= first) {
            heap->statics[image->relocations[i]] += (uintptr_t)heap->statics;
        }
    }
}

bool statics_create(Heap *heap, size_t room) {
    size_t codes = code_count(heap->image) + room;
    size_t words = heap->image->static_words + room;
    size_t bytes = words * sizeof(Word);
    heap->statics = blocks_take(&heap->blocks, NULL, SPACE_STATIC, size_max(bytes, 1), 0).start;
    heap->code_marks = malloc(codes + words);
    if (heap->statics == NULL || heap->code_marks == NULL) {
        return false;
    }
    heap->static_marks = heap->code_marks + codes;
    load(heap, 0);
    return true;
}

void statics_destroy(Heap *heap) {
    free((void *)heap->code_marks);
}

void statics_clear_marks(Heap *heap) {
    memset((void *)heap->code_marks, false, code_count(heap->image));
    memset((void *)heap->static_marks, false, heap->image->static_words);
}

void heap_change_image(Heap *heap, const Image *image) {
    size_t loaded = heap->image->static_words;
    heap->image = image;
    load(heap, loaded);
}

static bool any_marked(const _Atomic(uint8_t) *marks, size_t from, size_t to) {
    return memchr((const void *)(marks + from), true, to - from) != NULL;
}

bool heap_uses_extension(const Heap *heap, const Image *lower) {
    return any_marked(heap->code_marks, lower->code_count, heap->image->code_count) ||
           any_marked(heap->static_marks, lower->static_words, heap->image->static_words);
}

static void reach_offset(Collector *collector, size_t offset) {
    if (work_mark(collector, &collector->heap->static_marks[offset], true)) {
        work_push(collector, ITEM_STATIC, (uintptr_t)&collector->heap->statics[offset]);
    }
}

void statics_reach_node(Collector *collector, Value value) {
    reach_offset(collector, value_node(value) - collector->heap->statics);
}

void statics_scan_code(Collector *collector, uint32_t id) {
    if (id < CODE_FIRST_COMPILED) {
        return;
    }
    const ImageCode *code = &collector->heap->image->codes[id];
    for (uint32_t i = 0; i < code->code_reference_count; i++) {
        statics_reach_code(collector, code->code_references[i]);
    }
    for (uint32_t i = 0; i < code->static_reference_count; i++) {
        reach_offset(collector, code->static_references[i]);
    }
}

void statics_scan_node(Collector *collector, Word *node) {
    if (value_is_evaluated(node[0])) {
        work_push_slots(collector, node, 1, true);
        return;
    }
    statics_reach_header(collector, node, node[0]);
    work_push_slots(collector, node + 1, layout_of(node[0]).values, true);
}

bool statics_is_reached(const Heap *heap, Value value) {
    /* Relaxed: every helper has left. */
    return atomic_load_explicit(&heap->static_marks[value_node(value) - heap->statics],
                                memory_order_relaxed);
}

void statics_revert_unreached(Heap *heap) {
    const Image *image = heap->image;
    for (uint32_t i = 0; i < image->caf_count; i++) {
        Word *caf = &heap->statics[image->cafs[i]];
        if (!statics_is_reached(heap, (uintptr_t)caf)) {
            *caf = image->statics[image->cafs[i]];
        }
    }
}
