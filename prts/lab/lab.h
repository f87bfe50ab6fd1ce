/* The laboratory's side of a run: it receives the probes, and keeps whichever records the run's
 * options ask for. docs/scaling.md describes them.
 */
#ifndef PRTS_LAB_LAB_H
#define PRTS_LAB_LAB_H

#include "prts/lab/graph.h"
#include "prts/lab/profile.h"
#include "prts/lab/timeline.h"

typedef struct Lab Lab;

/* Sets Runtime.lab and Runtime.rehearsal, if the options ask for any record. The reducers must
 * exist. False if the system refuses the memory. */
bool lab_create(Runtime *runtime);
void lab_destroy(Runtime *runtime);

/* Once the workers have stopped. */
void lab_close(Runtime *runtime);

/* Each is NULL unless it was asked for. Read them after runtime_run has returned. */
const Timeline *lab_timeline(const Runtime *runtime);
Profile *lab_profile(const Runtime *runtime);
const TaskGraph *lab_graph(const Runtime *runtime);

#endif
