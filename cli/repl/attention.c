/* Memory orders. All are sequentially consistent. The handler stores `pressed` and `handlers` and
 * then loads `running`; attention_run stores that and then loads the others. */
#include "cli/repl/attention.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>

/* Signal handlers take no context. */
static _Atomic(bool) pressed;
static _Atomic(int) handlers; /* that may be using the runtime */
static _Atomic(Runtime *) running;

static void handle_interrupt(int number) {
    (void)number;
    int saved_errno = errno;
    atomic_store_explicit(&pressed, true, memory_order_seq_cst);
    atomic_fetch_add_explicit(&handlers, 1, memory_order_seq_cst);
    Runtime *runtime = atomic_load_explicit(&running, memory_order_seq_cst);
    if (runtime != NULL) {
        runtime_interrupt(runtime);
    }
    atomic_fetch_sub_explicit(&handlers, 1, memory_order_seq_cst);
    errno = saved_errno;
}

void attention_start(void) {
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
        action = (struct sigaction){.sa_handler = handle_interrupt};
        sigaction(SIGINT, &action, NULL);
    }
}

bool attention_take(void) {
    return atomic_exchange_explicit(&pressed, false, memory_order_seq_cst);
}

int attention_run(Runtime *runtime) {
    atomic_store_explicit(&running, runtime, memory_order_seq_cst);
    if (atomic_load_explicit(&pressed, memory_order_seq_cst)) {
        runtime_interrupt(runtime);
    }
    int status = runtime_run(runtime);
    atomic_store_explicit(&running, NULL, memory_order_seq_cst);
    while (atomic_load_explicit(&handlers, memory_order_seq_cst) != 0) {
        sched_yield();
    }
    return status;
}
