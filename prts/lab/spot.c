#include "prts/lab/spot.h"

#include <signal.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

static uintptr_t program_counter(const ucontext_t *registers) {
#if defined(__x86_64__)
    return registers->uc_mcontext.gregs[REG_RIP];
#elif defined(__aarch64__)
    return registers->uc_mcontext.pc;
#else
    (void)registers;
    return 0;
#endif
}

static Reducer *adopted_reducer(Spot *spot) {
    /* Pairs with the release in spot_adopt. */
    return atomic_load_explicit(&spot->reducer, memory_order_acquire);
}

static void handle_request(int number, siginfo_t *signal, void *registers) {
    (void)number;
    if (signal->si_code == SI_QUEUE && signal->si_pid == getpid()) {
        Spot *spot = signal->si_value.sival_ptr;
        /* Relaxed, as in spot_take: one thread and its own handler share it. */
        atomic_store_explicit(&spot->address, program_counter(registers), memory_order_relaxed);
        reducer_request(adopted_reducer(spot), REQUEST_SAMPLE);
    }
}

void spot_adopt(Spot *spot, Reducer *reducer) {
    if (adopted_reducer(spot) != NULL) {
        return;
    }
    struct sigaction action = {.sa_sigaction = handle_request, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGPROF, &action, NULL);
    sigaddset(&action.sa_mask, SIGPROF);
    pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    spot->thread = pthread_self();
    /* Pairs with the acquire in adopted_reducer. */
    atomic_store_explicit(&spot->reducer, reducer, memory_order_release);
}

void spot_request(Spot *spot) {
    Reducer *reducer = adopted_reducer(spot);
    /* A worker with a request unanswered is in a long call, which more signals would only disturb.
     */
    if (reducer != NULL && reducer_next_beat(reducer) != CLOCK_NEVER &&
        !reducer_has_requests(reducer)) {
        pthread_sigqueue(spot->thread, SIGPROF, (union sigval){.sival_ptr = spot});
    }
}

/* The interpreter's entries stand for many ids each, and so for none. */
Label spot_take(Spot *spot) {
    const Reducer *reducer = adopted_reducer(spot);
    uintptr_t address = atomic_exchange_explicit(&spot->address, 0, memory_order_relaxed);
    /* The unwinder takes a return address, which lies after the instruction that it is about. */
    uintptr_t start =
        address == 0 ? 0 : (uintptr_t)_Unwind_FindEnclosingFunction((void *)(address + 1));
    Label found = LABEL_NONE;
    unsigned matches = 0;
    for (Label id = CODE_FIRST_COMPILED; start != 0 && id < reducer->runtime->image->code_count;
         id++) {
        if ((uintptr_t)machine_code(&reducer->machine, id) == start) {
            found = id;
            matches++;
        }
    }
    return matches == 1 ? found : LABEL_NONE;
}
