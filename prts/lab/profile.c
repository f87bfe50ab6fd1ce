/* Memory orders. All are relaxed: they are only counts, and joining the workers publishes them. */
#include "prts/lab/profile.h"

#include "prts/lab/spot.h"

#include <stdlib.h>

/* A request that is served this soon after a collection or a change of task came during that. */
#define SETTLING_TIME MICROSECONDS(5)

enum {
    MEAN_BYTES_BETWEEN_SAMPLES = 128 << 10
};

typedef struct Sampler {
    Spot spot;
    Nanoseconds time; /* what has been charged so far */
    uint64_t bytes;
    uintptr_t limit;
    char padding[CACHE_LINE_BYTES];
} Sampler;

struct Profile {
    unsigned workers;
    _Atomic(uint64_t) (*rows)[TALLY_COUNT];
    Sampler samplers[];
};

Profile *profile_create(const Image *image, unsigned workers) {
    Profile *profile = calloc(1, sizeof *profile + workers * sizeof(Sampler));
    if (profile == NULL) {
        return NULL;
    }
    profile->workers = workers;
    profile->rows = calloc(label_count(image), sizeof *profile->rows);
    if (profile->rows == NULL) {
        free(profile);
        return NULL;
    }
    return profile;
}

void profile_destroy(Profile *profile) {
    free(profile->rows);
    free(profile);
}

void profile_add(Profile *profile, Label label, Tally tally, uint64_t amount) {
    atomic_fetch_add_explicit(&profile->rows[label][tally], amount, memory_order_relaxed);
}

void profile_raise(Profile *profile, Label label, Tally tally, uint64_t amount) {
    uint64_t seen = profile_read(profile, label, tally);
    while (seen < amount &&
           !atomic_compare_exchange_weak_explicit(&profile->rows[label][tally], &seen, amount,
                                                  memory_order_relaxed, memory_order_relaxed)) {
    }
}

uint64_t profile_read(const Profile *profile, Label label, Tally tally) {
    return atomic_load_explicit(&profile->rows[label][tally], memory_order_relaxed);
}

void profile_request_samples(Profile *profile) {
    for (unsigned number = 0; number < profile->workers; number++) {
        spot_request(&profile->samplers[number].spot);
    }
}

static uint64_t take_time(Sampler *sampler, const Reducer *reducer) {
    Nanoseconds stretch = clock_now() - reducer->activity_since;
    Nanoseconds before = sampler->time;
    if (stretch >= SETTLING_TIME) {
        sampler->time = reducer->spent[ACTIVITY_REDUCING] + stretch;
    }
    return sampler->time - before;
}

static uint64_t take_bytes(Sampler *sampler, const Reducer *reducer) {
    uint64_t before = sampler->bytes;
    sampler->bytes = heap_worker_stats(reducer->runtime->heap, reducer->number).allocated_bytes;
    sampler->limit = 0;
    return sampler->bytes - before;
}

void profile_sample(Profile *profile, Reducer *reducer, unsigned requests, Label task) {
    Sampler *sampler = &profile->samplers[reducer->number];
    const Machine *m = &reducer->machine;
    spot_adopt(&sampler->spot, reducer);
    uintptr_t wanted = (uintptr_t)(m->hp + reducer->task->wanted_words);
    bool allocates =
        sampler->limit != 0 && (wanted > sampler->limit || m->hp == heap_nursery_start(m));
    uint64_t time = (requests & REQUEST_SAMPLE) != 0 ? take_time(sampler, reducer) : 0;
    uint64_t bytes = allocates ? take_bytes(sampler, reducer) : 0;
    if (time == 0 && bytes == 0) {
        return;
    }
    const Image *image = reducer->runtime->image;
    Label top = label_of_top_frame(image, &reducer->task->stack);
    Label script = label_of_script_frame(image, &reducer->task->stack);
    script = script != LABEL_NONE ? script : task;
    Label running = time != 0 ? spot_take(&sampler->spot) : LABEL_NONE;
    profile_add(profile, running != LABEL_NONE ? running : top, TALLY_TIME, time);
    profile_add(profile, label_is_in_script(image, running) ? running : script, TALLY_SCRIPT_TIME,
                time);
    profile_add(profile, top, TALLY_BYTES, bytes);
    profile_add(profile, script, TALLY_SCRIPT_BYTES, bytes);
}

/* The distance is random, so that a loop is not always sampled at the same allocation. */
uintptr_t profile_heap_limit(Profile *profile, Reducer *reducer, uintptr_t end) {
    Sampler *sampler = &profile->samplers[reducer->number];
    uintptr_t wanted = (uintptr_t)(reducer->machine.hp + reducer->task->wanted_words);
    if (sampler->limit < wanted) {
        sampler->limit = wanted + reducer_random(reducer, 2 * MEAN_BYTES_BETWEEN_SAMPLES);
    }
    return sampler->limit < end ? sampler->limit : end;
}
