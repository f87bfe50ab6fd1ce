/* prts/thunk.c: three workers demand one thunk, which starts in the private range of worker 0.
 * It must be evaluated once, and every task that waits for it must be woken.
 *
 * fault: NO_HANDSHAKE  another worker acts on the thunk while it is private
 * fault: NO_CLAIM_CAS  a shared thunk is claimed with a plain store
 * fault: NO_JOIN_CAS   a task joins the wait list with a plain store
 * fault: NO_EXCHANGE   a shared update reads the wait list, and then stores the result
 * fault: NO_SHARING    worker 0 goes idle without giving up its range
 */
#define WORKERS 3
#define NOBODY 255

mtype = { UNCLAIMED, BLACKHOLE, VALUE };

/* The thunk's first word. */
mtype state = UNCLAIMED;
byte first = NOBODY;

byte next[WORKERS];
bool woken[WORKERS];
bool shared, requested;
byte evaluations;

#define PRIVATE (_pid == 0 && !shared)

inline read_word() {
    atomic { seen = state; waiter = first }
}

inline safepoint() {
    if
    :: _pid == 0 && requested -> shared = true
    :: skip
    fi
}

inline update() {
    if
    :: PRIVATE -> atomic { state = VALUE; first = NOBODY }
    :: else ->
#ifdef NO_EXCHANGE
        waiter = first;
        atomic { state = VALUE; first = NOBODY }
#else
        atomic { waiter = first; state = VALUE; first = NOBODY }
#endif
        do
        :: waiter != NOBODY -> task = waiter; waiter = next[task]; woken[task] = true
        :: else -> break
        od
    fi
}

inline evaluate() {
    atomic { evaluations++; assert(evaluations == 1) }
    safepoint();
    update()
}

inline claim() {
#ifdef NO_CLAIM_CAS
    state = BLACKHOLE; won = true
#else
    atomic { won = state == UNCLAIMED; state = (won -> BLACKHOLE : state) }
#endif
}

inline join() {
    next[_pid] = waiter;
#ifdef NO_JOIN_CAS
    atomic { state = BLACKHOLE; first = _pid; won = true }
#else
    atomic { won = state == BLACKHOLE && first == waiter; first = (won -> _pid : first) }
#endif
}

#ifdef NO_HANDSHAKE
#define MUST_ASK false
#else
#define MUST_ASK (_pid != 0 && !shared)
#endif

active [WORKERS] proctype worker() {
    mtype seen;
    byte waiter, task;
    bool won;
    safepoint();
    do
    :: read_word();
        if
        :: seen == VALUE -> break
        :: seen == UNCLAIMED && PRIVATE -> state = BLACKHOLE; evaluate()
        :: seen != VALUE && MUST_ASK -> requested = true; shared
        :: seen == UNCLAIMED && !PRIVATE && !MUST_ASK ->
            claim();
            if
            :: won -> evaluate()
            :: else
            fi
        :: seen == BLACKHOLE && !MUST_ASK ->
            join();
            if
            :: won -> woken[_pid]
            :: else
            fi
        fi
    od;
#ifndef NO_SHARING
    atomic { shared = shared || _pid == 0 }
#endif
}
