#include "prts/tasks/failure.h"

#include "prts/node.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 16,
    FEWEST_WORTH_A_SWEEP = 1 << 16,
};

Failure *failure_create(const char *message, size_t length, bool by_program) {
    Failure *failure = calloc(1, sizeof *failure + length);
    if (failure != NULL) {
        failure->by_program = by_program;
        failure->length = length;
        memcpy(failure->message, message, length);
    }
    return failure;
}

void failures_create(Failures *failures) {
    *failures = (Failures){.lowest_free = FAILURE_NO_MEMORY + 1};
    pthread_mutex_init(&failures->lock, NULL);
}

void failures_destroy(Failures *failures) {
    for (uint32_t id = 0; id < failures->capacity; id++) {
        free(failures->by_id[id]);
    }
    free(failures->by_id);
    pthread_mutex_destroy(&failures->lock);
}

static bool grow(Failures *failures) {
    uint32_t old = failures->capacity;
    uint32_t capacity = old == 0 ? FIRST_CAPACITY : 2 * old;
    if (capacity - 1 > NODE_MAX_ID) {
        return false;
    }
    Failure **by_id = realloc(failures->by_id, capacity * sizeof *by_id);
    if (by_id == NULL) {
        return false;
    }
    memset(by_id + old, 0, (capacity - old) * sizeof *by_id);
    failures->by_id = by_id;
    failures->capacity = capacity;
    return true;
}

uint32_t failures_add(Failures *failures, Failure *failure) {
    pthread_mutex_lock(&failures->lock);
    uint32_t id = failures->lowest_free;
    while (id < failures->capacity && failures->by_id[id] != NULL) {
        id++;
    }
    if (failure != NULL && (id < failures->capacity || grow(failures))) {
        failures->by_id[id] = failure;
        failures->lowest_free = id + 1;
        failures->count++;
    } else {
        free(failure);
        id = FAILURE_NO_MEMORY;
    }
    pthread_mutex_unlock(&failures->lock);
    return id;
}

void failures_keep(Failures *failures, uint32_t id) {
    if (id != FAILURE_NO_MEMORY) {
        pthread_mutex_lock(&failures->lock);
        failures->by_id[id]->kept = true;
        pthread_mutex_unlock(&failures->lock);
    }
}

static void print_place(const ImagePlace *place, FILE *out) {
    bool has_function = place->function != NULL;
    bool has_line = place->file != NULL && !place->library;
    if (has_function && has_line) {
        fprintf(out, "  in %s, at %s:%u\n", place->function, place->file, place->line);
    } else if (has_line) {
        fprintf(out, "  at %s:%u\n", place->file, place->line);
    } else if (has_function && place->library) {
        fprintf(out, "  in the library function %s\n", place->function);
    }
}

void failures_print(const Failures *failures, uint32_t id, FILE *out) {
    if (id == FAILURE_NO_MEMORY) {
        fputs("\nprun: out of memory: the system refused room for an error message\n", out);
        return;
    }
    const Failure *failure = failures->by_id[id];
    fputs(failure->by_program ? "\nprogram error: " : "\nrun-time error: ", out);
    fwrite(failure->message, 1, failure->length, out);
    fputc('\n', out);
    if (failure->place != NULL) {
        print_place(failure->place, out);
    }
}

bool failures_want_sweep(const Failures *failures) {
    return failures->count > 2 * failures->survivors + FEWEST_WORTH_A_SWEEP;
}

void failures_reach(Failures *failures, uint32_t id) {
    if (id != FAILURE_NO_MEMORY) {
        /* Relaxed, here and in the sweep: the collector joins its helpers in between. */
        atomic_store_explicit(&failures->by_id[id]->reached, true, memory_order_relaxed);
    }
}

void failures_sweep(Failures *failures) {
    for (uint32_t id = 0; id < failures->capacity; id++) {
        Failure *failure = failures->by_id[id];
        if (failure != NULL && !failure->kept &&
            !atomic_exchange_explicit(&failure->reached, false, memory_order_relaxed)) {
            free(failure);
            failures->by_id[id] = NULL;
            failures->count--;
        }
    }
    failures->survivors = failures->count;
    failures->lowest_free = FAILURE_NO_MEMORY + 1;
}

void failures_keep_none(Failures *failures) {
    for (uint32_t id = 0; id < failures->capacity; id++) {
        if (failures->by_id[id] != NULL) {
            failures->by_id[id]->kept = false;
        }
    }
}

bool failures_is_passing(const Failures *failures, uint32_t id) {
    return id == FAILURE_NO_MEMORY || (failures->by_id[id] != NULL && failures->by_id[id]->passing);
}

bool failures_any_passing(const Failures *failures) {
    for (uint32_t id = FAILURE_NO_MEMORY + 1; id < failures->capacity; id++) {
        if (failures_is_passing(failures, id)) {
            return true;
        }
    }
    return false;
}
