/* Replays a task graph on a simulated scheduler.
 *
 * A strand is ready once its task has come to it and the moment that it waits for has passed. A
 * worker stays with its task while it can, and otherwise takes the ready strand that came first in
 * the rehearsal. An idle worker searches for a while and then sleeps, and takes correspondingly
 * long to come. Collections stop every worker alike, so they are added apart: see replay_pause.
 */
#ifndef CLI_LAB_REPLAY_H
#define CLI_LAB_REPLAY_H

#include "cli/lab/costs.h"
#include "compiler/support/arena.h"
#include "prts/lab/graph.h"

#define REPLAY_UNLIMITED UINT32_MAX

typedef struct ReplayRequest {
    const TaskGraph *graph;
    uint32_t workers;
    Costs costs;
    double pace; /* seconds of the replay for each second of a strand */

    /* Each is NULL, or has an entry for each label, to which seconds are added. */
    double *on_path;   /* the time on the critical path */
    double *left_idle; /* the time that each worker lost, on average, while this alone ran */
} ReplayRequest;

typedef struct Replay {
    double seconds;
    double idle_seconds;      /* of the average worker */
    double held_back_seconds; /* the part of that for which back-off is to blame */
} Replay;

Replay replay_run(const ReplayRequest *request);

/* The seconds of the rehearsal that some task needed, in order to reach its end. The rest was
 * speculation. */
double replay_work(const TaskGraph *graph);

/* How long a collection stops the world, when it has the helpers that it asked for. */
double replay_pause(const Pause *pause, Costs costs);

#endif
