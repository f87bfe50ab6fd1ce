/* What it costs on this machine for one thread to hand work to another. */
#ifndef CLI_LAB_COSTS_H
#define CLI_LAB_COSTS_H

#include <stdbool.h>

/* In seconds. A zeroed Costs is a machine on which scheduling is free. */
typedef struct Costs {
    double steal;  /* from a request to holding the spark, for a worker that is searching */
    double wake;   /* for one that sleeps to start searching */
    double start;  /* the same, for one whose thread does not exist yet */
    bool measured; /* false if two threads could not be had at once, so these are typical figures */
} Costs;

/* Takes some milliseconds, on threads of its own that have ended when it returns. */
Costs costs_measure(void);

#endif
