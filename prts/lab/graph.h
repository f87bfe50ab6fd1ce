/* A task graph: what a rehearsal records, and what cli/lab/replay.h replays. */
#ifndef PRTS_LAB_GRAPH_H
#define PRTS_LAB_GRAPH_H

#include "prts/lab/label.h"
#include "scheduler/clock.h"

enum {
    STRAND_NONE = 0 /* the first entry of TaskGraph.strands is blank */
};

/* So far into a strand. */
typedef struct Moment {
    uint32_t strand;
    Nanoseconds offset;
} Moment;

/* A piece of one task, in which it waits for nothing. Collections are no part of it. */
typedef struct Strand {
    Nanoseconds start; /* in the rehearsal */
    Nanoseconds duration;
    Moment after;      /* of another task: where it made this spark, or the value waited for */
    uint32_t previous; /* of the same task */
    Label label;       /* what it was running */
    bool promoted;     /* it begins a task that exists only because a worker asked for one */
    bool rescheduled;  /* the task gave up its worker before it */
    bool held_back;    /* it had sparks to give, from sites that were closed as too fine */
    bool concludes;    /* it is the last of a task that finished, or that ended the run */
} Strand;

/* A collection, done by one thread and timed in parts. */
typedef struct Pause {
    Nanoseconds serial;   /* what the leader does before and after tracing */
    Nanoseconds tracing;  /* all of it */
    Nanoseconds chain;    /* the longest part that cannot be shared, such as a list */
    Nanoseconds heaviest; /* what the roots of one worker lead to, at most */
    uint64_t copied_bytes;
    unsigned stopped; /* other workers that were running */
    unsigned helpers;
    bool major;
} Pause;

typedef struct TaskGraph {
    unsigned workers;
    bool incomplete; /* the run was too long to record */
    uint64_t tasks;
    Strand *strands;
    uint32_t strand_count;
    Pause *pauses;
    uint32_t pause_count;
} TaskGraph;

#endif
