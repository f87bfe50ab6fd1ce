/* Memory orders. Whatever moves `top` or `bottom`, or reads the other side's index, is
 * sequentially consistent: a pop stores `bottom` and loads `top`, a steal loads them the other way
 * round, and one of the two must see that they want the same item. Items are relaxed, since the
 * store of `bottom` publishes them. The owner's loads of what it alone stores are relaxed. */
#include "scheduler/deque.h"

#include "scheduler/annotate.h"

#include <stdlib.h>
#include <urcu/urcu-qsbr.h>

enum {
    FIRST_CAPACITY = 64,
    GROWTH = 2,
};

typedef struct DequeBuffer {
    int64_t capacity; /* a power of two */
    _Atomic(DequeItem) items[];
} DequeBuffer;

static DequeItem get(DequeBuffer *buffer, int64_t index) {
    return atomic_load_explicit(&buffer->items[index & (buffer->capacity - 1)],
                                memory_order_relaxed);
}

static void put(DequeBuffer *buffer, int64_t index, DequeItem item) {
    atomic_store_explicit(&buffer->items[index & (buffer->capacity - 1)], item,
                          memory_order_relaxed);
}

static DequeBuffer *own_buffer(Deque *deque) {
    return atomic_load_explicit(&deque->buffer, memory_order_relaxed);
}

static int64_t own_bottom(Deque *deque) {
    return atomic_load_explicit(&deque->bottom, memory_order_relaxed);
}

static int64_t load_top(Deque *deque) {
    return atomic_load_explicit(&deque->top, memory_order_seq_cst);
}

static int64_t load_bottom(Deque *deque) {
    return atomic_load_explicit(&deque->bottom, memory_order_seq_cst);
}

static void store_bottom(Deque *deque, int64_t bottom) {
    atomic_store_explicit(&deque->bottom, bottom, memory_order_seq_cst);
}

static bool take_top(Deque *deque, int64_t top) {
    return atomic_compare_exchange_strong_explicit(&deque->top, &top, top + 1, memory_order_seq_cst,
                                                   memory_order_seq_cst);
}

void deque_destroy(Deque *deque) {
    free(own_buffer(deque));
}

void deque_register_thread(void) {
    urcu_qsbr_register_thread();
    urcu_qsbr_thread_offline();
}

void deque_unregister_thread(void) {
    urcu_qsbr_unregister_thread();
}

static void retire(DequeBuffer *buffer) {
    urcu_qsbr_synchronize_rcu();
    ANNOTATE_ACQUIRE(buffer);
    free(buffer);
}

static DequeBuffer *grow(Deque *deque, int64_t top, int64_t bottom) {
    DequeBuffer *old = own_buffer(deque);
    int64_t capacity = old == NULL ? FIRST_CAPACITY : old->capacity * GROWTH;
    if (capacity > DEQUE_MAX_ITEMS) {
        return NULL;
    }
    DequeBuffer *buffer = calloc(1, sizeof *buffer + capacity * sizeof buffer->items[0]);
    if (buffer == NULL) {
        return NULL;
    }
    buffer->capacity = capacity;
    for (int64_t index = top; old != NULL && index < bottom; index++) {
        put(buffer, index, get(old, index));
    }
    /* Pairs with the acquire in read_as_thief. */
    atomic_store_explicit(&deque->buffer, buffer, memory_order_release);
    if (old != NULL) {
        retire(old);
    }
    return buffer;
}

bool deque_push(Deque *deque, DequeItem item) {
    int64_t bottom = own_bottom(deque);
    int64_t top = load_top(deque);
    DequeBuffer *buffer = own_buffer(deque);
    if (buffer == NULL || bottom - top >= buffer->capacity) {
        buffer = grow(deque, top, bottom);
        if (buffer == NULL) {
            return false;
        }
    }
    put(buffer, bottom, item);
    store_bottom(deque, bottom + 1);
    return true;
}

DequeItem deque_pop(Deque *deque) {
    int64_t newest = own_bottom(deque) - 1;
    store_bottom(deque, newest);
    int64_t top = load_top(deque);
    if (top < newest) {
        return get(own_buffer(deque), newest);
    }
    bool won = top == newest && take_top(deque, top);
    store_bottom(deque, newest + 1);
    return won ? get(own_buffer(deque), newest) : DEQUE_NONE;
}

static DequeItem read_as_thief(Deque *deque, int64_t index) {
    urcu_qsbr_thread_online();
    /* Pairs with the release in grow. */
    DequeBuffer *buffer = atomic_load_explicit(&deque->buffer, memory_order_acquire);
    DequeItem item = get(buffer, index);
    ANNOTATE_RELEASE(buffer);
    urcu_qsbr_thread_offline();
    return item;
}

DequeItem deque_steal(Deque *deque) {
    for (;;) {
        int64_t top = load_top(deque);
        if (top >= load_bottom(deque)) {
            return DEQUE_NONE;
        }
        DequeItem item = read_as_thief(deque, top);
        if (take_top(deque, top)) {
            return item;
        }
    }
}

bool deque_is_empty(Deque *deque) {
    int64_t top = load_top(deque);
    return top >= load_bottom(deque);
}

void deque_filter(Deque *deque, DequeItem (*update)(void *context, DequeItem item), void *context) {
    DequeBuffer *buffer = own_buffer(deque);
    int64_t bottom = own_bottom(deque);
    int64_t kept = load_top(deque);
    for (int64_t index = kept; index < bottom; index++) {
        DequeItem item = update(context, get(buffer, index));
        if (item != DEQUE_NONE) {
            put(buffer, kept++, item);
        }
    }
    if (kept != bottom) {
        store_bottom(deque, kept);
    }
}
