#include "scheduler/deque.h"

#include <criterion/criterion.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

enum {
    THIEVES = 3,
    ROUNDS = 100,
    ITEMS = 4000,
    BURST = 700, /* enough for a new deque to outgrow its buffer several times */
};

static Deque deque;

static void tear_down(void) {
    deque_unregister_thread();
    deque_destroy(&deque);
}

TestSuite(deque, .init = deque_register_thread, .fini = tear_down);

static void push_up_to(DequeItem last) {
    for (DequeItem item = 1; item <= last; item++) {
        cr_assert(deque_push(&deque, item));
    }
}

Test(deque, the_owner_takes_the_newest_and_a_thief_the_oldest) {
    cr_assert_eq(deque_pop(&deque), DEQUE_NONE);
    cr_assert_eq(deque_steal(&deque), DEQUE_NONE);
    push_up_to(2 * BURST);
    for (DequeItem i = 0; i < BURST; i++) {
        cr_assert_eq(deque_steal(&deque), 1 + i);
        cr_assert_eq(deque_pop(&deque), 2 * BURST - i);
    }
    cr_assert(deque_is_empty(&deque));
}

Test(deque, a_full_deque_refuses_and_keeps_what_it_has) {
    push_up_to(DEQUE_MAX_ITEMS);
    cr_assert_not(deque_push(&deque, 1));
    cr_assert_eq(deque_steal(&deque), 1);
    cr_assert_eq(deque_pop(&deque), DEQUE_MAX_ITEMS);
}

static DequeItem keep_odd_and_scale(void *context, DequeItem item) {
    return item % 2 == 1 ? item * *(const DequeItem *)context : DEQUE_NONE;
}

Test(deque, filtering_drops_and_replaces_in_order) {
    DequeItem scale = 10;
    push_up_to(6);
    cr_assert_eq(deque_steal(&deque), 1);
    deque_filter(&deque, keep_odd_and_scale, &scale);
    cr_assert_eq(deque_steal(&deque), 30);
    cr_assert_eq(deque_steal(&deque), 50);
    cr_assert(deque_is_empty(&deque));
}

/* Relaxed throughout, so that the test adds no ordering that the deque lacks. */
typedef struct Race {
    Deque deque;
    _Atomic(bool) over;
    _Atomic(unsigned) taken[ITEMS + 1];
    _Atomic(unsigned) stolen;
} Race;

static bool count(Race *race, DequeItem item) {
    if (item != DEQUE_NONE) {
        atomic_fetch_add_explicit(&race->taken[item], 1, memory_order_relaxed);
    }
    return item != DEQUE_NONE;
}

static void *steal_until_over(void *context) {
    Race *race = context;
    deque_register_thread();
    while (!atomic_load_explicit(&race->over, memory_order_relaxed)) {
        if (count(race, deque_steal(&race->deque))) {
            atomic_fetch_add_explicit(&race->stolen, 1, memory_order_relaxed);
        } else {
            sched_yield();
        }
    }
    deque_unregister_thread();
    return NULL;
}

/* Bursts make the buffer grow under the thieves. In between, the owner fights for the last item. */
static void own(Race *race) {
    for (DequeItem item = 1; item <= ITEMS; item++) {
        cr_assert(deque_push(&race->deque, item));
        while (atomic_load_explicit(&race->stolen, memory_order_relaxed) == 0) {
            sched_yield();
        }
        while (item / BURST % 2 == 1 && count(race, deque_pop(&race->deque))) {
        }
    }
    while (count(race, deque_pop(&race->deque))) {
    }
    atomic_store_explicit(&race->over, true, memory_order_relaxed);
}

Test(deque, no_item_is_lost_or_taken_twice) {
    for (int round = 0; round < ROUNDS; round++) {
        Race race = {0};
        pthread_t thieves[THIEVES];
        for (int i = 0; i < THIEVES; i++) {
            cr_assert_eq(pthread_create(&thieves[i], NULL, steal_until_over, &race), 0);
        }
        own(&race);
        for (int i = 0; i < THIEVES; i++) {
            pthread_join(thieves[i], NULL);
        }
        for (int item = 1; item <= ITEMS; item++) {
            unsigned times = atomic_load_explicit(&race.taken[item], memory_order_relaxed);
            cr_assert_eq(times, 1, "item %d was taken %u times", item, times);
        }
        deque_destroy(&race.deque);
    }
}
