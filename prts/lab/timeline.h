/* What each worker did when, in bounded memory: the record behind +trace and +report.
 *
 * A track belongs to its worker, and the heap samples to the leader of each collection. Anyone may
 * read them once the run is over. Times count from its start.
 */
#ifndef PRTS_LAB_TIMELINE_H
#define PRTS_LAB_TIMELINE_H

#include "prts/lab/label.h"
#include "prts/tasks/reducer.h"

enum {
    TIMELINE_BINS = 512,
    TIMELINE_NO_VICTIM = -1,
};

/* Why a task left its worker. */
typedef enum Ending {
    ENDING_FINISHED,
    ENDING_BLOCKED,
    ENDING_YIELDED,
    ENDING_PARKED,
    ENDING_HALTED,
    ENDING_DROPPED,
} Ending;

typedef enum StretchKind {
    STRETCH_TASK, /* the others may lie inside one of these */
    STRETCH_BARRIER,
    STRETCH_MINOR,
    STRETCH_MAJOR,
    STRETCH_HELP, /* with a collection that another worker leads */
} StretchKind;

typedef struct Stretch {
    Nanoseconds start;
    Nanoseconds duration;
    uint8_t kind;

    /* For a task. */
    uint8_t ending;
    int16_t victim; /* the worker from which it has just been stolen */
    uint32_t task;  /* numbered in the order of their starts, from 1 */
    Label label;
} Stretch;

/* When a track is full it keeps its longer stretches, so it always covers the whole run. */
typedef struct Track {
    Stretch *stretches; /* in the order of their ends */
    size_t count;
    size_t capacity;
    Nanoseconds shortest; /* that it keeps */
    uint64_t left_out;

    /* Nothing is left out of these: the time in each activity, for each `bin_width` of the run. */
    Nanoseconds bin_width;
    Nanoseconds (*bins)[ACTIVITY_COUNT];
} Track;

typedef struct HeapSample {
    Nanoseconds time;
    uint64_t held_bytes; /* outside the nurseries, after a collection */
} HeapSample;

typedef struct Timeline {
    unsigned track_count;
    Track *tracks;

    /* When there are too many, each stands for the largest of `stride` collections. */
    HeapSample *samples;
    size_t sample_count;
    uint64_t stride;
    uint64_t collections;
} Timeline;

/* The tracks share `stretches` between them. NULL if the system refuses the memory. */
Timeline *timeline_create(unsigned workers, size_t stretches);
void timeline_destroy(Timeline *timeline);

void timeline_add_stretch(Track *track, Stretch stretch);
void timeline_add_activity(Track *track, Activity activity, Nanoseconds from, Nanoseconds to);
void timeline_add_sample(Timeline *timeline, HeapSample sample);

/* Gives every track the same bins, which reach to `end`. */
void timeline_close(Timeline *timeline, Nanoseconds end);

#endif
