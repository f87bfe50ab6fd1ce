/* The static area, and the collection of its CAFs.
 *
 * Static nodes never move. A minor collection finds an updated CAF in a remembered set. A major one
 * marks the code of every live frame, thunk and function, and whatever the Image says that code
 * refers to. A CAF left unmarked is put back as it was at the start, and its value goes.
 */
#ifndef PRTS_GC_STATICS_H
#define PRTS_GC_STATICS_H

#include "prts/gc/work.h"

/* With room for this many more words, and as many more code ids. */
bool statics_create(Heap *heap, size_t room);
void statics_destroy(Heap *heap);

/* The steps of a major collection, in order. */
void statics_clear_marks(Heap *heap);
void statics_reach_node(Collector *collector, Value value);
void statics_scan_code(Collector *collector, uint32_t id);
void statics_scan_node(Collector *collector, Word *node);
bool statics_is_reached(const Heap *heap, Value value);
void statics_revert_unreached(Heap *heap);

static inline void statics_reach_code(Collector *collector, Word id) {
    if (work_mark(collector, &collector->heap->code_marks[id], true)) {
        work_push(collector, ITEM_CODE, id);
    }
}

/* Whatever a node with this header keeps alive, other than its values. */
static inline void statics_reach_header(Collector *collector, const Word *node, Word header) {
    NodeKind kind = header_kind(header);
    if (kind == NODE_THUNK || kind == NODE_FUNCTION) {
        statics_reach_code(collector, header_id(header));
    } else if (kind == NODE_BLACKHOLE || kind == NODE_FAILED) {
        work_push(collector, ITEM_CLAIMED, (uintptr_t)node);
    }
}

#endif
