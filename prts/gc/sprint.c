#include "prts/gc/sprint.h"

#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect((condition), 0)

enum {
    SPRINT_WORDS = 2048,
    PLAIN_KINDS = 1 << NODE_THUNK | 1 << NODE_CONSTRUCTOR | 1 << NODE_FUNCTION | 1 << NODE_PARTIAL |
                  1 << NODE_FLOAT,

    /* The bits of an address that are all zero at the start of a block. */
    CHECKPOINT_MASK = BLOCK_BYTES - 32,
};

/* The loop is compiled once for each of these. */
typedef struct Mode {
    bool major;
    bool parallel;
    bool old;
} Mode;

typedef struct Sprint {
    uintptr_t spaces; /* SpaceMap.spaces, offset so that an address alone gives the index */
    Word *next;       /* in the buffer */
    const Word *end;
    Word *top;   /* of the work */
    Word *slot;  /* the one in hand, or NULL */
    Value value; /* what it holds, or what that has been found to stand for */
} Sprint;

/* Unlike a root, a value in a node is never VALUE_NONE, so the table covers it. */
INLINE Space space_in(const Sprint *sprint, Value value) {
    /* Relaxed: see space_of. */
    return (Space)atomic_load_explicit(
        (_Atomic(uint8_t) *)(sprint->spaces + (value >> BLOCK_SHIFT)), memory_order_relaxed);
}

INLINE void finish_slot(Sprint *sprint, Value value) {
    *sprint->slot = value;
    sprint->slot = NULL;
}

INLINE void copy_node(Sprint *sprint, Mode mode, Word header, size_t words, size_t values) {
    const Word *node = value_node(sprint->value);
    Word *copy = sprint->next;
    sprint->next = copy + 1 + words;
    finish_slot(sprint, value_from_node(copy, sprint->value & TAG_MASK));
    copy[0] = header;
    work_copy_words(copy + 1 + values, node + 1 + values, words - values);
#pragma GCC unroll 3
    for (size_t i = values; i > 0; i--) {
        Value field = copy[i] = node[i];
        if (value_is_immediate(field) || space_in(sprint, field) >= work_bound(mode.major)) {
            continue;
        }
        if (sprint->slot != NULL) {
            __builtin_prefetch(value_node(sprint->value), 1);
            *sprint->top++ = (uintptr_t)sprint->slot + mode.old;
        }
        sprint->slot = &copy[i];
        sprint->value = field;
    }
}

/* A thunk must have one copy, so it is forwarded by CAS. Any other node is immutable: if two
 * collectors copy it at the same instant, both copies serve, and a plain store halves the cost of
 * copying. A CAS once a block stops two that are in step from copying a whole structure twice. */
INLINE bool forward(const Sprint *sprint, Mode mode, Word header, bool thunk) {
    bool contested = mode.parallel && (thunk || RARELY((sprint->value & CHECKPOINT_MASK) == 0));
    return work_replace(sprint->value, header, FORWARDED | (uintptr_t)sprint->next, contested);
}

INLINE bool is_plain(const Collector *collector, Mode mode, Word header) {
    NodeKind kind = header_kind(header);
    if (mode.major && (kind == NODE_THUNK || kind == NODE_FUNCTION)) {
        /* Relaxed: see work_mark. */
        return atomic_load_explicit(&collector->heap->code_marks[header_id(header)],
                                    memory_order_relaxed);
    }
    return PLAIN_KINDS >> kind & 1;
}

INLINE bool has_only_values(Word header, Word count) {
    return header >> 32 == NODE_HEADER(0, 0, count, count, 0) >> 32;
}

INLINE bool try_copy(Sprint *sprint, Mode mode, Word header, bool thunk, size_t words,
                     size_t values) {
    if (RARELY(sprint->next + words >= sprint->end)) {
        return false;
    }
    if (forward(sprint, mode, header, thunk)) {
        copy_node(sprint, mode, header, words, values);
    }
    return true;
}

/* Makes progress on the slot in hand. False if it needs the general case. */
INLINE bool step(const Collector *collector, Sprint *sprint, Mode mode, bool thunk) {
    if (RARELY(space_in(sprint, sprint->value) > (mode.old ? SPACE_AGED : SPACE_NURSERY))) {
        return false;
    }
    Word word = work_read(sprint->value);
    if (thunk && value_is_evaluated(word)) {
        sprint->value = word;
        if (value_is_immediate(word)) {
            finish_slot(sprint, word);
        }
        return true;
    }
    if (RARELY((word & FORWARDED) != 0)) {
        Value copy = work_forwarding(sprint->value, word);
        if ((word & ALIASED) != 0 || (mode.old && space_in(sprint, copy) == SPACE_YOUNG)) {
            return false;
        }
        finish_slot(sprint, copy);
        return true;
    }
    if ((thunk || RARELY(header_kind(word) != NODE_CONSTRUCTOR)) &&
        !is_plain(collector, mode, word)) {
        return false;
    }
    /* With the size a constant, the next copy's address need not wait for this header to load. */
    if (has_only_values(word, 2)) {
        return try_copy(sprint, mode, word, thunk, 2, 2);
    }
    if (has_only_values(word, 3)) {
        return try_copy(sprint, mode, word, thunk, 3, 3);
    }
    return try_copy(sprint, mode, word, thunk, header_words(word), header_values(word));
}

INLINE bool take_slot(Sprint *sprint, Mode mode, const Word *floor) {
    if (sprint->top == floor || item_kind(sprint->top[-1]) != ITEM_SLOT ||
        (sprint->top[-1] & ITEM_OLD) != mode.old) {
        return false;
    }
    sprint->slot = (Word *)(uintptr_t)(*--sprint->top - mode.old);
    sprint->value = *sprint->slot;
    return true;
}

INLINE Word *run(Collector *collector, Mode mode) {
    Words *work = &collector->work;
    Buffer *buffer = &collector->buffers[mode.old];
    SpaceMap map = collector->heap->blocks.map;
    if (buffer->next == NULL) {
        return (Word *)(uintptr_t)(work->items[--work->count] - mode.old);
    }
    /* No more items are added than words are copied. */
    words_reserve(collector->heap, work, SPRINT_WORDS);
    const Word *floor = work->items + collector->work_floor;
    Sprint sprint = {
        .spaces = (uintptr_t)map.spaces - (map.base >> BLOCK_SHIFT),
        .next = buffer->next,
        .end = buffer->next + size_min(buffer->end - buffer->next, SPRINT_WORDS),
        .top = work->items + work->count,
    };
    while (sprint.slot != NULL || take_slot(&sprint, mode, floor)) {
        bool stepped = value_is_evaluated(sprint.value) ? step(collector, &sprint, mode, false)
                                                        : step(collector, &sprint, mode, true);
        if (!stepped) {
            *sprint.slot = sprint.value;
            break;
        }
    }
    buffer->next = sprint.next;
    work->count = sprint.top - work->items;
    return sprint.slot;
}

INLINE Word *run_for_age(Collector *collector, bool major, bool parallel, bool old) {
    return old ? run(collector, (Mode){major, parallel, true})
               : run(collector, (Mode){major, parallel, false});
}

Word *sprint_run(Collector *collector, bool old) {
    if (collector->major) {
        return collector->parallel ? run_for_age(collector, true, true, old)
                                   : run_for_age(collector, true, false, old);
    }
    return collector->parallel ? run_for_age(collector, false, true, old)
                               : run_for_age(collector, false, false, old);
}
