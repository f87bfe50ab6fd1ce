#include "scheduler/event.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <urcu/arch.h>

enum {
    PAUSES_IN_A_RELAX = 4
};

uint32_t event_read(Event *event) {
    /* Pairs with the increment in event_notify. */
    return atomic_load_explicit(&event->count, memory_order_seq_cst);
}

void event_relax(void) {
    for (int i = 0; i < PAUSES_IN_A_RELAX; i++) {
        caa_cpu_relax();
    }
}

static bool spin_until_notified(Event *event, uint32_t seen, Nanoseconds spin) {
    Nanoseconds end = clock_now() + spin;
    while (event_read(event) == seen) {
        if (clock_now() >= end) {
            return false;
        }
        event_relax();
    }
    return true;
}

void event_wait(Event *event, uint32_t seen, Nanoseconds spin, Nanoseconds deadline) {
    if (spin > 0 && spin_until_notified(event, seen, spin)) {
        return;
    }
    struct timespec until = clock_to_timespec(deadline);
    /* Either event_notify sees this sleeper, or the kernel sees its new count. */
    atomic_fetch_add_explicit(&event->sleepers, 1, memory_order_seq_cst);
    syscall(SYS_futex, &event->count, FUTEX_WAIT_BITSET_PRIVATE, seen,
            deadline == CLOCK_NEVER ? NULL : &until, NULL, FUTEX_BITSET_MATCH_ANY);
    /* Relaxed: a stale sleeper only costs a system call. */
    atomic_fetch_sub_explicit(&event->sleepers, 1, memory_order_relaxed);
}

void event_notify(Event *event) {
    /* Both pair with the sleeper's increment in event_wait. */
    atomic_fetch_add_explicit(&event->count, 1, memory_order_seq_cst);
    if (atomic_load_explicit(&event->sleepers, memory_order_seq_cst) > 0) {
        int interrupted_errno = errno;
        syscall(SYS_futex, &event->count, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
        errno = interrupted_errno;
    }
}
