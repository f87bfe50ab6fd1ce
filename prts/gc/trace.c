#include "prts/gc/trace.h"

#include "prts/gc/chunk.h"
#include "prts/gc/layout.h"
#include "prts/gc/selector.h"
#include "prts/gc/statics.h"

#include <string.h>

#define HOT static inline __attribute__((always_inline))
#define COLD static __attribute__((noinline))

enum {
    BATCH_ITEMS = 512,
    LARGEST_BUFFER = 8 * BLOCK_BYTES,

    /* A buffer holds at least this many nodes, which bounds the waste at its end. */
    NODES_PER_BUFFER = 8,

    PLAIN_KINDS = 1 << NODE_THUNK | 1 << NODE_CONSTRUCTOR | 1 << NODE_FUNCTION | 1 << NODE_PARTIAL |
                  1 << NODE_FLOAT,
};

/* What is fixed throughout a collection. Passed by value, so that it stays in registers. */
typedef struct Mode {
    SpaceMap map;
    bool major;
    bool parallel;
} Mode;

static Mode mode_of(const Collector *collector) {
    return (Mode){collector->heap->blocks.map, collector->major, collector->parallel};
}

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
COLD void refill(Collector *collector, bool old, size_t words) {
    Heap *heap = collector->heap;
    Buffer *buffer = &collector->buffers[old];
    count_copies(buffer);
    Extent extent = blocks_take(
        &heap->blocks, old ? &heap->old : &heap->young, old ? SPACE_OLD : SPACE_YOUNG,
        words * sizeof(Word) * NODES_PER_BUFFER, size_min(buffer->bytes / 4, LARGEST_BUFFER));
    if (extent.start == NULL) {
        heap_out_of_memory(heap);
    }
    *buffer = (Buffer){extent.start, extent.end, extent.start, buffer->bytes};
}

/* Room for the copy of a node, which then forwards to it. NULL if another collector was first. */
HOT Word *forward(Collector *collector, Value value, Word header, size_t words, bool old,
                  bool parallel) {
    Buffer *buffer = &collector->buffers[old];
    if (__builtin_expect((uintptr_t)buffer->next + words * sizeof(Word) > (uintptr_t)buffer->end,
                         0)) {
        refill(collector, old, words);
    }
    Word *copy = buffer->next;
    if (!work_replace(value, header, FORWARDED | (uintptr_t)copy, parallel)) {
        return NULL;
    }
    buffer->next = copy + words;
    return copy;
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

/* For a node that is not of the PLAIN_KINDS. */
COLD Word *copy_other(Collector *collector, Value value, Word seen, bool old) {
    if (header_kind(seen) > NODE_RAW) {
        heap_corrupt("a live value points to no node", value_node(value), seen);
    }
    Word header = header_kind(seen) == NODE_SELECTOR ? seen & ~SELECTOR_MARKS : seen;
    Layout layout = layout_of(header);
    Word *copy = forward(collector, value, seen, 1 + layout.words, old, collector->parallel);
    if (copy != NULL) {
        copy[0] = header;
        memcpy(copy + 1, value_node(value) + 1, layout.words * sizeof(Word));
        push_values(collector, copy + 1, layout.values, old);
        if (collector->major) {
            statics_reach_header(collector, copy, header);
        }
    }
    return copy;
}

HOT Word *copy_plain(Collector *collector, Mode mode, Value value, Word header, bool old) {
    size_t words = header_words(header);
    size_t values = header_values(header);
    Word *copy = forward(collector, value, header, 1 + words, old, mode.parallel);
    if (copy == NULL) {
        return NULL;
    }
    const Word *node = value_node(value);
    copy[0] = header;
    for (size_t i = words; i > values; i--) {
        copy[i] = node[i];
        /* Keeps the compiler from making a call to memcpy of a loop that rarely runs twice. */
        atomic_signal_fence(memory_order_seq_cst);
    }
    if (mode.major && (header_kind(header) == NODE_THUNK || header_kind(header) == NODE_FUNCTION)) {
        statics_reach_code(collector, header_id(header));
    }
    words_reserve(collector->heap, &collector->work, values);
    Word *items = collector->work.items;
    size_t count = collector->work.count;
    for (size_t i = values; i > 0; i--) {
        Value field = node[i];
        copy[i] = field;
        if (space_is_before(mode.map, field, mode.major ? SPACE_YOUNG : SPACE_STATIC)) {
            __builtin_prefetch(value_node(field), 1);
            items[count++] = (uintptr_t)&copy[i] + old;
        }
    }
    collector->work.count = count;
    return copy;
}

COLD void reach_large(Collector *collector, Value value) {
    SpaceMap map = collector->heap->blocks.map;
    if (work_mark(collector, &map.spaces[(value - map.base) >> BLOCK_SHIFT], SPACE_OLD)) {
        const Word *node = value_node(value);
        push_values(collector, node + 1, layout_of(node[0]).values, true);
    }
}

/* What a value becomes. `from_old`: an old node holds it. */
HOT Value evacuate(Collector *collector, Mode mode, Value value, bool from_old) {
    while (!value_is_immediate(value)) {
        Space space = space_of(mode.map, value);
        if (space > SPACE_AGED) {
            if (space == SPACE_LARGE) {
                reach_large(collector, value);
            } else if (mode.major && space == SPACE_STATIC) {
                statics_reach_node(collector, value);
            }
            break;
        }
        Word word = work_read(value);
        bool old = from_old || space == SPACE_AGED;
        Word *copy = NULL;
        if (value_is_evaluated(word)) {
            value = word;
        } else if ((word & FORWARDED) != 0) {
            value = (word & ~(FORWARDED | ALIASED)) | (value & TAG_MASK);
            if ((word & ALIASED) == 0) {
                break;
            }
        } else if (__builtin_expect(PLAIN_KINDS >> header_kind(word) & 1, 1)) {
            copy = copy_plain(collector, mode, value, word, old);
        } else if (header_kind(word) == NODE_SELECTOR && (word & SELECTOR_MARKS) == 0) {
            value = selector_reduce(collector, value);
        } else {
            copy = copy_other(collector, value, word, old);
        }
        if (copy != NULL) {
            return value_from_node(copy, value & TAG_MASK);
        }
    }
    return value;
}

Value trace_root(Collector *collector, Value value) {
    return evacuate(collector, mode_of(collector), value, false);
}

static void scan_chunk(Collector *collector, StackChunk *chunk) {
    const Image *image = collector->heap->image;
    Mode mode = mode_of(collector);
    bool young = false;
    for (Word *frame = chunk->sp; frame < chunk->end;) {
        Word id = frame[0];
        bool known = id < CODE_FIRST_COMPILED || id < image->code_count;
        FrameShape shape = known ? frame_shape(image, id) : (FrameShape){0, 0};
        if (shape.words == 0) {
            heap_corrupt("a frame has no continuation", frame, id);
        }
        if (mode.major) {
            statics_reach_code(collector, id);
        }
        for (Word *slot = frame + 1; slot <= frame + shape.values; slot++) {
            if (!value_is_immediate(*slot)) {
                *slot = evacuate(collector, mode, *slot, false);
                young |= space_is_young(mode.map, *slot);
            }
        }
        frame += shape.words;
    }
    chunk->may_be_young = young;
    collector->scanned_bytes += bytes_between(chunk->sp, chunk->end);
}

COLD void do_other_item(Collector *collector, Word item) {
    Word *address = (Word *)(uintptr_t)(item_operand(item) & ~(Word)ITEM_OLD);
    const CollectRoots *roots = &collector->heap->roots;
    switch (item_kind(item)) {
    case ITEM_SLOT:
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

HOT bool do_batch(Collector *collector, Mode mode) {
    Words *work = &collector->work;
    for (int i = 0; i < BATCH_ITEMS; i++) {
        if (work->count == collector->work_floor) {
            work->count = collector->work_floor = 0;
            return false;
        }
        Word item = work->items[--work->count];
        if (__builtin_expect(item_kind(item) != ITEM_SLOT, 0)) {
            do_other_item(collector, item);
            i += item_kind(item) == ITEM_CHUNK ? BATCH_ITEMS : 0;
            continue;
        }
        bool old = item & ITEM_OLD;
        Word *slot = (Word *)(uintptr_t)(item - old);
        Value value = evacuate(collector, mode, *slot, old);
        *slot = value;
        if (old && !value_is_immediate(value) && space_of(mode.map, value) == SPACE_YOUNG) {
            words_push(collector->heap, &collector->remembered, (uintptr_t)slot);
        }
    }
    return true;
}

/* The loop is compiled once for each mode. */
bool trace_some(Collector *collector) {
    SpaceMap map = collector->heap->blocks.map;
    if (collector->parallel) {
        return collector->major ? do_batch(collector, (Mode){map, true, true})
                                : do_batch(collector, (Mode){map, false, true});
    }
    return collector->major ? do_batch(collector, (Mode){map, true, false})
                            : do_batch(collector, (Mode){map, false, false});
}
