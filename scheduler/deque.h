/* A bounded work-stealing deque of words, after Chase and Lev, "Dynamic Circular Work-Stealing
 * Deque". Its owner pushes and pops the newest item; any thread steals the oldest.
 *
 * An outgrown buffer is freed after a grace period of liburcu's QSBR. A thief is online only while
 * it reads one item, so the owner can afford to wait for the grace period itself.
 *
 * tests/models/deque.pml is the model.
 */
#ifndef SCHEDULER_DEQUE_H
#define SCHEDULER_DEQUE_H

#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CACHE_LINE_BYTES = 64,
    DEQUE_MAX_ITEMS = 8192,
};

typedef uint64_t DequeItem;

#define DEQUE_NONE ((DequeItem)0) /* never an item */

/* A zeroed Deque is empty. */
typedef struct Deque {
    alignas(CACHE_LINE_BYTES) _Atomic(int64_t) top;    /* the oldest item's index */
    alignas(CACHE_LINE_BYTES) _Atomic(int64_t) bottom; /* one past the newest */
    _Atomic(struct DequeBuffer *) buffer;
} Deque;

void deque_destroy(Deque *deque);

/* A thread calls these before its first steal and before it ends. */
void deque_register_thread(void);
void deque_unregister_thread(void);

/* For the owner. False if the deque is full, or cannot grow. */
bool deque_push(Deque *deque, DequeItem item);
DequeItem deque_pop(Deque *deque);

/* DEQUE_NONE only if the deque was empty at some moment during the call. */
DequeItem deque_steal(Deque *deque);

bool deque_is_empty(Deque *deque);

/* While no other thread uses the deque: replaces each item by what `update` returns, oldest first,
 * and drops it if that is DEQUE_NONE. */
void deque_filter(Deque *deque, DequeItem (*update)(void *context, DequeItem item), void *context);

#endif
