/* What +stats and +stats-json report. One list of figures feeds both. */
#ifndef CLI_STATS_H
#define CLI_STATS_H

#include "cli/native/native.h"

#include <stdio.h>

typedef struct Summary {
    const Runtime *runtime; /* after runtime_run */
    double wall_seconds;    /* of the run, without the compilers' time before it */
    double cpu_seconds;
    NativeStats native;
} Summary;

/* The caller checks `out`. */
void stats_print_text(FILE *out, const Summary *summary);
void stats_print_json(FILE *out, const Summary *summary);

#endif
