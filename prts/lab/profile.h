/* Time, allocation and sparks by label: the record behind +profile and +report.
 *
 * Time and allocation are sampled. The timer asks where each worker is (prts/lab/spot.h), and a
 * lowered heap limit stops it at an allocation, so each is charged to the code that caused it. Any
 * worker may add to a row, and anyone may read them once the run is over.
 */
#ifndef PRTS_LAB_PROFILE_H
#define PRTS_LAB_PROFILE_H

#include "prts/lab/label.h"
#include "prts/tasks/reducer.h"

#define PROFILE_INTERVAL MILLISECONDS(1)

typedef enum Tally {
    TALLY_TIME, /* nanoseconds of reduction, in this code */
    TALLY_BYTES,
    TALLY_SCRIPT_TIME, /* the same, with this as the innermost code of the script's own */
    TALLY_SCRIPT_BYTES,

    TALLY_PROMOTED,
    TALLY_OFFERED,
    TALLY_TASKS,
    TALLY_TASK_TIME,
    TALLY_LONGEST_TASK,
    TALLY_BLOCKS,
    TALLY_BLOCKED_TIME,
    TALLY_COUNT,
} Tally;

typedef struct Profile Profile;

/* NULL if the system refuses the memory. */
Profile *profile_create(const Image *image, unsigned workers);
void profile_destroy(Profile *profile);

void profile_add(Profile *profile, Label label, Tally tally, uint64_t amount);
void profile_raise(Profile *profile, Label label, Tally tally, uint64_t amount);
uint64_t profile_read(const Profile *profile, Label label, Tally tally);

/* For the timer, once in each PROFILE_INTERVAL. */
void profile_request_samples(Profile *profile);

/* At a safepoint: takes the samples that are due. `task` stands in for a frame of the script. */
void profile_sample(Profile *profile, Reducer *reducer, unsigned requests, Label task);

/* The heap limit, no higher than `end`, at which the next sample of allocation is due. */
uintptr_t profile_heap_limit(Profile *profile, Reducer *reducer, uintptr_t end);

#endif
