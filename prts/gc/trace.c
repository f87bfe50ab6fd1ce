#include "prts/gc/trace.h"

#include "prts/gc/chunk.h"
#include "prts/gc/layout.h"
#include "prts/gc/selector.h"
#include "prts/gc/sprint.h"
#include "prts/gc/statics.h"

#include <string.h>

enum {
    BATCH_STEPS = 8,
    TEAM_BATCH_STEPS = 2, /* work is shared only between batches */
    LARGEST_BUFFER = 8 * BLOCK_BYTES,

    /* A buffer holds at least this many nodes, which bounds the waste at its end. */
    NODES_PER_BUFFER = 8,

    /* So many fill a huge page in the time that it takes to clear one. */
    COLLECTORS_FOR_EACH_PAGE = 3,

    SHORT_COPY_WORDS = 8,
};

static void count_copies(Buffer *buffer) {
    buffer->bytes += (uintptr_t)buffer->next - (uintptr_t)buffer->counted;
    buffer->counted = buffer->next;
}

size_t trace_count_copies(Collector *collector) {
    count_copies(&collector->buffers[false]);
    count_copies(&collector->buffers[true]);
    return collector->buffers[false].bytes + collector->buffers[true].bytes;
}

/* Buffers grow with the amount copied, so the pool's lock is taken ever more rarely. */
static void refill(Collector *collector, bool old, size_t words) {
    Heap *heap = collector->heap;
    Buffer *buffer = &collector->buffers[old];
    count_copies(buffer);
    Extent extent = blocks_take(
        &heap->blocks, old ? &heap->old : &heap->young, old ? SPACE_OLD : SPACE_YOUNG,
        words * sizeof(Word) * NODES_PER_BUFFER, size_min(buffer->bytes / 4, LARGEST_BUFFER));
    if (extent.start == NULL) {
        heap_out_of_memory(heap);
    }
    if (collector->parallel && buffer->bytes >= LARGEST_BUFFER / 2) {
        blocks_prepare_ahead(&heap->blocks, extent.end - 1,
                             1 + heap->team.helpers / COLLECTORS_FOR_EACH_PAGE);
    }
    *buffer = (Buffer){extent.start, extent.end, extent.start, buffer->bytes};
}

/* A long array is left in segments, which keeps the work small and lets others share it. */
static void push_values(Collector *collector, const Word *values, size_t count, bool old) {
    size_t whole = count / SEGMENT_SLOTS * SEGMENT_SLOTS;
    work_push_slots(collector, values + whole, count - whole, old);
    while (whole > 0) {
        whole -= SEGMENT_SLOTS;
        work_push(collector, ITEM_SEGMENT, (uintptr_t)(values + whole) + old);
    }
}

/* NULL if another collector has changed the node's header from `seen`. */
static Word *copy_node(Collector *collector, Value value, Word seen, bool old) {
    if (header_kind(seen) > NODE_RAW) {
        heap_corrupt("a live value points to no node", value_node(value), seen);
    }
    Word header = header_kind(seen) == NODE_SELECTOR ? seen & ~SELECTOR_MARKS : seen;
    Layout layout = layout_of(header);
    Buffer *buffer = &collector->buffers[old];
    if ((uintptr_t)buffer->next + layout.words * sizeof(Word) >= (uintptr_t)buffer->end) {
        refill(collector, old, 1 + layout.words);
    }
    Word *copy = buffer->next;
    if (!work_replace(value, seen, FORWARDED | (uintptr_t)copy, collector->parallel)) {
        return NULL;
    }
    buffer->next = copy + 1 + layout.words;
    copy[0] = header;
    if (layout.words <= SHORT_COPY_WORDS) {
        work_copy_words(copy + 1, value_node(value) + 1, layout.words);
        work_push_slots(collector, copy + 1, layout.values, old);
    } else {
        memcpy(copy + 1, value_node(value) + 1, layout.words * sizeof(Word));
        push_values(collector, copy + 1, layout.values, old);
    }
    if (collector->major) {
        statics_reach_header(collector, copy, header);
    }
    return copy;
}

static void reach_large(Collector *collector, Value value) {
    SpaceMap map = collector->heap->blocks.map;
    if (work_mark(collector, &map.spaces[(value - map.base) >> BLOCK_SHIFT], SPACE_OLD)) {
        const Word *node = value_node(value);
        push_values(collector, node + 1, layout_of(node[0]).values, true);
    }
}

/* What a value becomes. `from_old`: an old node holds it. */
static Value evacuate(Collector *collector, Value value, bool from_old) {
    while (!value_is_immediate(value)) {
        Space space = space_of(collector->heap->blocks.map, value);
        if (space > SPACE_AGED) {
            if (space == SPACE_LARGE) {
                reach_large(collector, value);
            } else if (space == SPACE_STATIC && collector->major) {
                statics_reach_node(collector, value);
            }
            break;
        }
        Word word = work_read(value);
        if (value_is_evaluated(word)) {
            value = word;
        } else if ((word & FORWARDED) != 0) {
            value = work_forwarding(value, word);
        } else if (header_kind(word) == NODE_SELECTOR && (word & SELECTOR_MARKS) == 0) {
            value = selector_reduce(collector, value);
        } else {
            Word *copy = copy_node(collector, value, word, from_old || space == SPACE_AGED);
            if (copy != NULL) {
                return value_from_node(copy, value & TAG_MASK);
            }
        }
    }
    return value;
}

Value trace_root(Collector *collector, Value value) {
    return evacuate(collector, value, false);
}

static FrameShape reach_frame(Collector *collector, const Word *frame) {
    const Image *image = collector->heap->image;
    bool known = frame[0] < size_max(CODE_FIRST_COMPILED, image->code_count);
    FrameShape shape = known ? frame_shape(image, frame[0]) : (FrameShape){0, 0};
    if (shape.words == 0) {
        heap_corrupt("a frame has no continuation", frame, frame[0]);
    }
    if (collector->major) {
        statics_reach_code(collector, frame[0]);
    }
    return shape;
}

static void scan_chunk(Collector *collector, StackChunk *chunk) {
    SpaceMap map = collector->heap->blocks.map;
    bool young = false;
    /* A deep stack is mostly one frame over and over, whose shape need be found only once. */
    Word id = CODE_UNDERFLOW;
    FrameShape shape = frame_shape(collector->heap->image, id);
    for (Word *frame = chunk->sp; frame < chunk->end;) {
        if (frame[0] != id) {
            id = frame[0];
            shape = reach_frame(collector, frame);
        }
        for (Word *slot = frame + 1; slot <= frame + shape.values; slot++) {
            if (!value_is_immediate(*slot)) {
                *slot = evacuate(collector, *slot, false);
                young |= space_is_young(map, *slot);
            }
        }
        frame += shape.words;
    }
    chunk->may_be_young = young;
    collector->scanned_bytes += bytes_between(chunk->sp, chunk->end);
}

static void do_slots(Collector *collector, bool old) {
    Word *slot = sprint_run(collector, old);
    if (slot == NULL) {
        return;
    }
    *slot = evacuate(collector, *slot, old);
    if (old && space_is_young(collector->heap->blocks.map, *slot)) {
        words_push(collector->heap, &collector->remembered, (uintptr_t)slot);
    }
}

static void do_newest_item(Collector *collector) {
    Word item = collector->work.items[collector->work.count - 1];
    Word *address = (Word *)(uintptr_t)(item_operand(item) & ~(Word)ITEM_OLD);
    const CollectRoots *roots = &collector->heap->roots;
    /* A sprint takes its own items. */
    collector->work.count -= item_kind(item) != ITEM_SLOT;
    switch (item_kind(item)) {
    case ITEM_SLOT:
        do_slots(collector, item & ITEM_OLD);
        break;
    case ITEM_SEGMENT:
        work_push_slots(collector, address, SEGMENT_SLOTS, item & ITEM_OLD);
        break;
    case ITEM_CHUNK:
        scan_chunk(collector, (StackChunk *)address);
        break;
    case ITEM_CLAIMED:
        roots->reach_claimed(roots->context, collector, *address);
        break;
    case ITEM_CODE:
        statics_scan_code(collector, item_operand(item));
        break;
    case ITEM_STATIC:
        statics_scan_node(collector, address);
        break;
    }
}

bool trace_some(Collector *collector) {
    for (int left = collector->parallel ? TEAM_BATCH_STEPS : BATCH_STEPS; left > 0; left--) {
        if (collector->work.count == collector->work_floor) {
            collector->work.count = collector->work_floor = 0;
            return false;
        }
        do_newest_item(collector);
    }
    return true;
}
