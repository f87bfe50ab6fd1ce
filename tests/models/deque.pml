/* scheduler/deque.c: an owner pushes and pops while two thieves steal, and the buffer grows.
 * Every item must be taken exactly once, and no thief may read a buffer that has been freed.
 *
 * fault: LATE_BOTTOM      a pop reads `top` before it lowers `bottom`, as a weaker order would allow
 * fault: NO_POP_CAS       a pop takes the last item without racing the thieves for it
 * fault: NO_STEAL_CAS     a thief advances `top` with a plain store
 * fault: EARLY_BOTTOM     a push raises `bottom` before it stores the item
 * fault: NO_COPY          growing leaves the items behind
 * fault: NO_GRACE_PERIOD  the outgrown buffer is freed at once
 */
#define ITEMS 3
#define THIEVES 2

/* Buffer 0 is cells 0 and 1; buffer 1 is cells 2 to 5. */
#define CAPACITY(buffer) (2 << (buffer))
#define CELL(buffer, index) cells[2 * (buffer) + (index) % CAPACITY(buffer)]

byte cells[6];
bit current;
bool freed;
short top, bottom;
bool online[THIEVES];
byte taken[ITEMS + 1];
byte thieves_done;

inline take(item) {
    atomic { assert(item != 0 && taken[item] == 0); taken[item]++ }
}

inline grow() {
#ifndef NO_COPY
    do
    :: seen < bottom -> CELL(1, seen) = CELL(0, seen); seen++
    :: else -> break
    od;
#endif
    current = 1;
#ifndef NO_GRACE_PERIOD
    !online[0];
    !online[1];
#endif
    freed = true
}

inline push(item) {
    seen = top;
    if
    :: bottom - seen >= CAPACITY(current) -> grow()
    :: else
    fi;
#ifdef EARLY_BOTTOM
    bottom++;
    CELL(current, bottom - 1) = item
#else
    CELL(current, bottom) = item;
    bottom++
#endif
}

inline pop() {
#ifdef LATE_BOTTOM
    seen = top;
    bottom--;
#else
    bottom--;
    seen = top;
#endif
    if
    :: seen < bottom -> take(CELL(current, bottom))
    :: seen == bottom ->
#ifdef NO_POP_CAS
        top = seen + 1;
        take(CELL(current, bottom));
#else
        atomic {
            if
            :: top == seen -> top++; take(CELL(current, bottom))
            :: else
            fi
        }
#endif
        bottom++
    :: else -> bottom++
    fi
}

active [THIEVES] proctype thief() {
    byte attempts, item;
    short seen;
    bit buffer;
    do
    :: attempts < 2 ->
        attempts++;
        seen = top;
        if
        :: seen < bottom ->
            online[_pid] = true;
            buffer = current;
            atomic { assert(buffer == 1 || !freed); item = CELL(buffer, seen) }
            online[_pid] = false;
#ifdef NO_STEAL_CAS
            top = seen + 1;
            take(item)
#else
            atomic {
                if
                :: top == seen -> top++; take(item)
                :: else
                fi;
                item = 0; seen = 0; buffer = 0
            }
#endif
        :: else
        fi
    :: break
    od;
    thieves_done++
}

active proctype owner() {
    byte pushed;
    short seen;
    do
    :: pushed < ITEMS -> pushed++; push(pushed)
    :: pushed > 0 && top < bottom -> pop()
    :: pushed == ITEMS && top >= bottom -> break
    od;
    thieves_done == THIEVES;
    assert(taken[1] == 1 && taken[2] == 1 && taken[3] == 1)
}
