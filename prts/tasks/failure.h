/* Failures: what a NODE_FAILED header refers to. One is printed only if the main task meets it, and
 * forgotten when a major collection finds no thunk that holds it.
 *
 * For workers that are inside the world, or for anyone once they have stopped.
 */
#ifndef PRTS_TASKS_FAILURE_H
#define PRTS_TASKS_FAILURE_H

#include "prts/image.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum {
    FAILURE_NO_MEMORY = 0 /* stands in for one that could not be recorded */
};

typedef struct Failure {
    const ImagePlace *place; /* or NULL */
    bool by_program;
    bool passing; /* its cause lies in the circumstances, so it may not recur */
    bool kept;    /* it has ended the run */
    _Atomic(bool) reached;
    size_t length;
    char message[];
} Failure;

typedef struct Failures {
    pthread_mutex_t lock;
    Failure **by_id;
    uint32_t capacity;
    uint32_t lowest_free; /* no id below it is free */
    uint32_t count;
    uint32_t survivors; /* of the last sweep */
} Failures;

/* With no place yet. NULL if the system refuses the memory; otherwise for `free`. */
Failure *failure_create(const char *message, size_t length, bool by_program);

void failures_create(Failures *failures);
void failures_destroy(Failures *failures);

/* Takes the failure over, and returns its id. It may be NULL. */
uint32_t failures_add(Failures *failures, Failure *failure);

/* Saves a failure from every later sweep. */
void failures_keep(Failures *failures, uint32_t id);

void failures_print(const Failures *failures, uint32_t id, FILE *out);

/* While the world is stopped. */
bool failures_want_sweep(const Failures *failures);
void failures_reach(Failures *failures, uint32_t id);
void failures_sweep(Failures *failures);

/* Between two runs. */
void failures_keep_none(Failures *failures);
bool failures_is_passing(const Failures *failures, uint32_t id);
bool failures_any_passing(const Failures *failures);

#endif
