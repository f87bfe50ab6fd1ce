/* The G-machine's registers, and the calling convention that all running code shares.
 *
 * Each worker owns one Machine. Native code, the interpreter and the runtime's own continuations
 * are all functions of type Code, and pass control by tail call, so the C stack never grows and a
 * task is nothing but its explicit stack. Generated C includes this header.
 *
 *   to a function       a, b, c and then `arguments` hold the arguments
 *   to a function node  a is the node, and the arguments follow as above
 *   to a thunk          a is the thunk, already claimed, and b its former header. The code loads
 *                       the payload before any safepoint: a blackhole keeps nothing alive.
 *   to a continuation   sp[0] is its id; a, b, c and then `arguments` hold the results, and a
 *                       single result is always evaluated. The continuation pops its own frame.
 */
#ifndef PRTS_MACHINE_H
#define PRTS_MACHINE_H

#include "prts/node.h"

#include <stddef.h>

typedef struct Machine Machine;

/* Why control has come back to the worker's loop. */
typedef enum Leave {
    LEAVE_BOUNCE,  /* continue at Machine.bounce */
    LEAVE_RUNTIME, /* the runtime has dealt with the task: it has ended, blocked or yielded */
} Leave;

#define CODE_PARAMETERS Machine *m, Word *sp, Word *hp, Value a, Value b, Value c
typedef Leave Code(CODE_PARAMETERS);

/* The code ids of the runtime's own frames. */
enum {
    CODE_UPDATE = 1,        /* [id, thunk]: updates the thunk with the result, and returns it */
    CODE_APPLY = 2,         /* [id, argument]: applies the result to the argument */
    CODE_FIRST_PRIVATE = 3, /* from here, frames that compiled code never pushes */
};

enum {
    MACHINE_MAX_ARGUMENTS = NODE_MAX_WORDS + NODE_MAX_ARITY
};

struct Machine {
    /* Safepoints. Code may allocate while hp + words <= heap_limit. It may push one frame and an
     * update frame if sp >= stack_limit, and there is always room beyond those for the frame of a
     * safepoint. Any thread can make both checks fail, to get this worker's attention. */
    _Atomic(uintptr_t) heap_limit;
    _Atomic(uintptr_t) stack_limit;

    /* The newest part of this worker's nursery. No other worker claims or waits on a thunk in it
     * without first asking this one to give the range up, so here plain stores claim and update. */
    uintptr_t private_base;
    uintptr_t private_bytes;
    Word blackhole; /* the header with which the running task claims a thunk */

    _Atomic(Code *) *code; /* by code id; shared by all workers */
    Word *statics;
    _Atomic(bool) hungry; /* the answer to the operator is_hungry */
    bool rehearsed;       /* prts/lab/rehearsal.h */

    /* Valid while the runtime has control. */
    Word *sp;
    Word *hp;

    struct {
        Code *code;
        Value a, b, c;
    } bounce;

    uint32_t callee;  /* the id of a function that is called through `code`, for the interpreter */
    uint32_t applied; /* how many arguments go to apply_any: prts/apply.h */
    Word *registers;  /* the interpreter's; nothing in them survives a safepoint */
    struct Mutator *mutator; /* this worker's share of the heap: prts/gc/heap.h */
    struct Reducer *reducer; /* the rest of this worker's state */
    struct Runtime *runtime; /* what all workers share: prts/runtime.h */
    Value arguments[MACHINE_MAX_ARGUMENTS];
};

/* Continues at `code` by way of the worker's loop. Unlike JUMP, it is safe in a function whose
 * locals have their address taken. */
static inline Leave machine_bounce(Code *code, CODE_PARAMETERS) {
    m->bounce.code = code;
    m->sp = sp;
    m->hp = hp;
    m->bounce.a = a;
    m->bounce.b = b;
    m->bounce.c = c;
    return LEAVE_BOUNCE;
}

/* JUMP(code, m, sp, hp, a, b, c) is a tail call. Sanitizers and unoptimised builds cannot promise
 * one, so they bounce. */
#if defined(PRTS_TRAMPOLINE) || !defined(__OPTIMIZE__)
#define JUMP(code, ...) return machine_bounce((code), __VA_ARGS__)
#elif __has_attribute(musttail)
#define JUMP(code, ...) __attribute__((musttail)) return (code)(__VA_ARGS__)
#else
#define JUMP(code, ...) return (code)(__VA_ARGS__)
#endif

static inline Code *machine_code(const Machine *m, Word id) {
    /* Relaxed: either version of the code is right, and loading a library orders its own text. */
    return atomic_load_explicit(&m->code[id], memory_order_relaxed);
}

static inline bool machine_heap_is_short(const Machine *m, const Word *hp, size_t words) {
    /* Relaxed: a lowered limit only sends the worker to machine_safepoint, which synchronises. */
    return (uintptr_t)hp + words * sizeof(Word) >
           atomic_load_explicit(&m->heap_limit, memory_order_relaxed);
}

static inline bool machine_stack_is_short(const Machine *m, const Word *sp) {
    /* Relaxed, as above. */
    return (uintptr_t)sp < atomic_load_explicit(&m->stack_limit, memory_order_relaxed);
}

static inline bool machine_owns(const Machine *m, Value thunk) {
    return thunk - m->private_base < m->private_bytes;
}

/* Serves whatever made a check fail, then returns to the top frame with room on the stack and for
 * `a` words in the heap. The task may move, and so may every node. */
Code machine_safepoint;

/* Evaluates the thunk `a` in any state, and returns its value to the top frame. */
Code thunk_enter_shared;

/* Publishes the result of a thunk outside the private range, tells the collector, and wakes the
 * tasks that wait for it. It is no safepoint. */
void thunk_update_shared(Machine *m, Value thunk, Value result);

static inline void thunk_update(Machine *m, Value thunk, Value result) {
    if (__builtin_expect(machine_owns(m, thunk), 1)) {
        /* Pairs with the acquire in thunk_read. */
        atomic_store_explicit(thunk_state(thunk), result, memory_order_release);
    } else {
        thunk_update_shared(m, thunk, result);
    }
}

/* Claims a thunk whose first word was just read as `header`, if that takes no synchronisation. */
static inline bool thunk_claim_private(Machine *m, Value thunk, Word header) {
    if (__builtin_expect(machine_owns(m, thunk) && header_is_unclaimed(header), 1)) {
        /* Relaxed: other workers act on this word only after the range is given up. */
        atomic_store_explicit(thunk_state(thunk), m->blackhole, memory_order_relaxed);
        return true;
    }
    return false;
}

#endif
