/* The state that the files of the heap share. Nothing else includes it but prts/stack.c.
 *
 * The generational invariant: between collections, a slot of an old or static node that holds a
 * young value is in some worker's remembered set, and a stack chunk that holds one is dirty.
 */
#ifndef PRTS_GC_STATE_H
#define PRTS_GC_STATE_H

#include "prts/gc/blocks.h"
#include "prts/gc/collect.h"
#include "prts/gc/sizing.h"
#include "scheduler/event.h"

enum {
    /* From this size a node has a run of its own, and never moves. */
    LARGE_WORDS = 4 * BLOCK_WORDS,
    SHELF_ITEMS = 64,
};

/* A growable array. Zeroed, it is empty. */
typedef struct Words {
    Word *items;
    size_t count;
    size_t capacity;
} Words;

struct Mutator {
    _Alignas(64) Heap *heap;
    Machine *machine; /* NULL until it is attached */
    Stack *stack;     /* the one attached to the machine */
    Word *start;      /* of the nursery */
    Word *end;
    size_t touched_bytes; /* the most of the nursery that may be resident */
    Extent overflow;      /* where heap_allocate goes on when the nursery is full */
    size_t outside_bytes; /* allocated outside the nursery since the last collection */
    bool has_huge_pages;
    bool wants_collection;
    Words remembered;          /* the addresses of slots */
    _Atomic(uint64_t) visited; /* the last collection to take its roots */
    HeapWorkerStats stats;
};

/* Where a collector puts the copies for one generation. */
typedef struct Buffer {
    Word *next;
    Word *end;
    Word *counted; /* the copies before this are in `bytes` */
    size_t bytes;  /* copied in this collection */
} Buffer;

/* Work that a collector has set out for thieves: see prts/gc/team.h. */
typedef struct Shelf {
    _Alignas(64) _Atomic(uint32_t) state;
    uint32_t count;
    Word items[SHELF_ITEMS];
} Shelf;

struct Collector {
    Heap *heap;
    bool major;
    bool parallel;
    Buffer buffers[2]; /* young, old */
    Words work;        /* a stack of items: prts/gc/work.h */
    size_t work_floor; /* the items below it have gone to the shelf */
    Words remembered;  /* for the next collection */
    Words trail;       /* prts/gc/selector.c */
    Words named;       /* the roots, for the verifier */
    size_t scanned_bytes;
    Shelf shelf;
};

typedef struct Team {
    _Alignas(64) unsigned helpers; /* that were invited */
    _Atomic(uint32_t) seats;       /* still free */
    _Atomic(uint32_t) busy;        /* collectors that have work, or are looking at a shelf */
    _Atomic(uint32_t) departed;
    Event changed;
} Team;

struct Heap {
    Blocks blocks;
    Team team;
    void *memory; /* to free */
    const Image *image;
    Budget budget;
    CollectRoots roots;
    CollectWatch watch; /* all NULL if there is none */
    bool verify;
    bool collect_always;
    size_t stack_headroom; /* the words of a chunk that lie beyond its limit */

    unsigned worker_count;
    unsigned collector_count;
    Mutator *mutators;
    Collector *collectors; /* the leader's is the first */

    Word *statics;
    _Atomic(uint8_t) *code_marks;   /* what a major collection has reached, by code id */
    _Atomic(uint8_t) *static_marks; /* and by offset */

    /* Workers add to these. */
    RunList overflow;
    RunList new_large;
    _Atomic(size_t) outside_bytes;  /* in those two */
    _Atomic(size_t) borrowed_bytes; /* heap_borrow */
    _Atomic(size_t) stack_bytes;    /* of chunks from the pool */

    /* The rest changes only while the world is stopped. */
    RunList young;
    RunList old;
    RunList large;
    RunList condemned;
    Census census;
    Sizing sizing;
    Cycle cycle;
    uint64_t number; /* of the latest collection, from 1 */
    Nanoseconds began;
    unsigned huge_nurseries;
    int64_t verify_credit;
    HeapStats stats;
};

/* Ends the process, because the system refuses memory. */
_Noreturn void heap_out_of_memory(const Heap *heap);

/* Ends the process, because an invariant does not hold at `where`. */
_Noreturn void heap_corrupt(const char *fault, const void *where, Word word);

/* Counts what a nursery holds as allocated, and empties it. Returns the bytes. */
size_t heap_empty_nursery(Mutator *mutator);

/* Gives an empty nursery the size that the policy now asks for. */
void heap_size_nursery(Mutator *mutator);

void words_grow(const Heap *heap, Words *words, size_t more);
void words_append(const Heap *heap, Words *words, const Word *items, size_t count);

/* Empties it, and gives up the memory if that is much. */
void words_clear(Words *words);

static inline void words_reserve(const Heap *heap, Words *words, size_t more) {
    if (__builtin_expect(words->count + more > words->capacity, 0)) {
        words_grow(heap, words, more);
    }
}

static inline void words_push(const Heap *heap, Words *words, Word word) {
    words_reserve(heap, words, 1);
    words->items[words->count++] = word;
}

#endif
