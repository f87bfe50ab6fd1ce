/* scheduler/world.c and prts/tasks/safepoint.c: three workers compute, step out of the world, and
 * lead collections. None may touch the heap while another collects, and none may be left waiting.
 * A worker that computes reaches a safepoint only if its limit is spoilt.
 *
 * fault: NO_INTERRUPT    the leader does not spoil the others' limits
 * fault: NO_RECHECK      a worker restores its limit without looking for requests afterwards
 * fault: NO_WAIT         the leader does not wait for the others to leave
 * fault: NO_ENTRY_CAS    entering tests the flag, and then counts itself in
 * fault: NO_LAST_NOTICE  the last to leave does not wake the leader
 * fault: NO_RESTART_NOTICE  the leader does not wake those that wait to enter
 */
#define WORKERS 3

bool stopping;
byte inside;
bool collecting;
bool requested[WORKERS], spoilt[WORKERS];

/* An event count, reduced to whether it has moved since the worker read it. */
bool emptied;
bool changed[WORKERS];

inline enter() {
    do
    :: changed[_pid] = false;
#ifdef NO_ENTRY_CAS
        if
        :: !stopping -> inside++; break
#else
        if
        :: atomic { !stopping -> inside++ } break
#endif
        :: else -> changed[_pid]
        fi
    od;
    assert(!collecting)
}

inline leave() {
    atomic { inside--; last = stopping && inside == 1 }
#ifndef NO_LAST_NOTICE
    atomic { emptied = emptied || last; last = false }
#endif
}

inline safepoint() {
    do
    :: requested[_pid] = false;
        if
        :: stopping -> leave(); enter()
        :: else ->
            spoilt[_pid] = false;
#ifdef NO_RECHECK
            break
#else
            if
            :: requested[_pid]
            :: else -> break
            fi
#endif
        fi
    od
}

inline interrupt(other) {
#ifdef NO_INTERRUPT
    skip
#else
    requested[other] = true;
    spoilt[other] = true
#endif
}

inline lead() {
    interrupt((_pid + 1) % WORKERS);
    interrupt((_pid + 2) % WORKERS);
#ifndef NO_WAIT
    do
    :: emptied = false;
        if
        :: inside == 1 -> break
        :: else -> emptied
        fi
    od;
#endif
    collecting = true;
    collecting = false;
    stopping = false;
#ifndef NO_RESTART_NOTICE
    atomic { changed[0] = true; changed[1] = true; changed[2] = true }
#endif
}

/* Workers 0 and 1 may each lead once, and worker 2 may step out once. Then all compute for ever,
 * which is a proper end only while nobody waits for them. */
active [WORKERS] proctype worker() {
    bool leads, last, acted;
    enter();
    do
    :: safepoint();
        assert(!collecting);
end:    if
        :: spoilt[_pid]
        :: atomic { !acted && _pid == 2 -> acted = true } leave(); enter()
        :: atomic { !acted && _pid < 2 -> acted = true; leads = !stopping; stopping = true }
            if
            :: leads -> leads = false; lead()
            :: else
            fi
        fi
    od
}
