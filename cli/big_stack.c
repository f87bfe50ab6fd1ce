#include "cli/big_stack.h"

#include "compiler/opt/pipeline.h"
#include "prts/gc/budget.h"

#include <pthread.h>

#define SMALLEST_STACK_BYTES ((size_t)16 << 20)

/* Under `ulimit -v` or `-d` the stack must leave room for what the compiler allocates. */
static size_t wanted_bytes(void) {
    size_t share = budget_address_space() / 4;
    return share < OPT_STACK_BYTES ? share : OPT_STACK_BYTES;
}

static bool call_on_thread(size_t bytes, void *(*function)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    bool started = pthread_attr_setstacksize(&attributes, bytes) == 0 &&
                   pthread_create(&thread, &attributes, function, argument) == 0;
    pthread_attr_destroy(&attributes);
    if (started) {
        pthread_join(thread, NULL);
    }
    return started;
}

void big_stack_call(void *(*function)(void *), void *argument) {
    for (size_t bytes = wanted_bytes(); bytes >= SMALLEST_STACK_BYTES; bytes /= 2) {
        if (call_on_thread(bytes, function, argument)) {
            return;
        }
    }
    function(argument);
}
