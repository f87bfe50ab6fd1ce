/* Memory orders. Requests and the stores to the limits are sequentially consistent. A requester
 * sets its bit and then spoils the limits; the worker restores the limits and then reads the bits.
 * So either the worker sees the bit, or its limits end up spoilt. */
#include "prts/tasks/reducer.h"

#include "prts/interp/interp.h"
#include "prts/lab/probe.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    CHAOS_WORDS_BETWEEN_SAFEPOINTS = 2048
};

#define GOLDEN_RATIO_BITS 0x9E3779B97F4A7C15U
#define RANDOM_MULTIPLIER 6364136223846793005U

/* The interpreter's registers follow the Reducer. */
static size_t reducer_bytes(const Runtime *runtime) {
    size_t registers = interp_register_count(runtime->first_image) + runtime->options.room.words;
    return sizeof(Reducer) + registers * sizeof(Word);
}

Reducer *reducer_create(Runtime *runtime, unsigned number) {
    /* Mapped, so that a worker that never runs touches a page or two. */
    Reducer *reducer = mmap(NULL, reducer_bytes(runtime), PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (reducer == MAP_FAILED) {
        return NULL;
    }
    reducer->runtime = runtime;
    reducer->number = number;
    reducer->random = (runtime->options.chaos_seed + 1) * GOLDEN_RATIO_BITS * (2 * number + 1);
    reducer_set_next_beat(reducer, CLOCK_NEVER);

    Machine *m = &reducer->machine;
    m->code = runtime->code;
    m->registers = (Word *)(reducer + 1);
    m->reducer = reducer;
    m->runtime = runtime;
    heap_attach(runtime->heap, number, m);
    return reducer;
}

void reducer_empty(Reducer *reducer) {
    deque_destroy(&reducer->sparks);
    free(reducer->failure);
}

void reducer_destroy(Reducer *reducer) {
    munmap(reducer, reducer_bytes(reducer->runtime));
}

static void set_limits(Machine *m, uintptr_t heap, uintptr_t stack) {
    atomic_store_explicit(&m->heap_limit, heap, memory_order_seq_cst);
    atomic_store_explicit(&m->stack_limit, stack, memory_order_seq_cst);
}

void reducer_request(Reducer *reducer, Request request) {
    atomic_fetch_or_explicit(&reducer->requests, request, memory_order_seq_cst);
    set_limits(&reducer->machine, 0, UINTPTR_MAX);
}

bool reducer_has_requests(Reducer *reducer) {
    return atomic_load_explicit(&reducer->requests, memory_order_seq_cst) != 0;
}

unsigned reducer_take_requests(Reducer *reducer) {
    return atomic_exchange_explicit(&reducer->requests, 0, memory_order_seq_cst);
}

void reducer_restore_limits(Reducer *reducer, size_t words) {
    Machine *m = &reducer->machine;
    uintptr_t end = (uintptr_t)heap_nursery_end(m);
    m->private_bytes = end - m->private_base;
    end = PROBE_OR(reducer, probe_heap_limit(reducer, end), end);
    if (run_is_chaotic(reducer->runtime)) {
        words += reducer_random(reducer, CHAOS_WORDS_BETWEEN_SAFEPOINTS);
        uintptr_t early = (uintptr_t)m->hp + words * sizeof(Word);
        end = early < end ? early : end;
    }
    /* A whim reaches code that does not allocate, too. */
    if (reducer->runtime->options.collect_always || reducer_whim(reducer, 2)) {
        set_limits(m, 0, UINTPTR_MAX);
    } else {
        set_limits(m, end, stack_limit(&reducer->task->stack));
    }
}

void reducer_share(Reducer *reducer) {
    Machine *m = &reducer->machine;
    if (reducer->task != NULL && (uintptr_t)m->hp > m->private_base) {
        reducer->task->allocated_bytes += (uintptr_t)m->hp - m->private_base;
    }
    m->private_base = (uintptr_t)m->hp;
    m->private_bytes = (uintptr_t)heap_nursery_end(m) - m->private_base;
    /* Pairs with the acquire in reducer_has_shared, and publishes the plain claims. */
    atomic_store_explicit(&reducer->shared_below, m->private_base, memory_order_release);
}

Activity reducer_turn_to(Reducer *reducer, Activity activity) {
    Activity before = reducer->activity;
    Nanoseconds now = run_clock(reducer->runtime);
    PROBE(reducer, probe_turn(reducer, activity, now));
    reducer->spent[before] += now - reducer->activity_since;
    reducer->activity = activity;
    reducer->activity_since = now;
    return before;
}

uint32_t reducer_random(Reducer *reducer, uint32_t bound) {
    reducer->random = reducer->random * RANDOM_MULTIPLIER + 1;
    return (uint32_t)((reducer->random >> 32) * bound >> 32);
}

bool reducer_whim(Reducer *reducer, uint32_t odds) {
    return run_is_chaotic(reducer->runtime) && reducer_random(reducer, odds) == 0;
}
