/* What +stats and +stats-json report. */
#ifndef CLI_STATS_H
#define CLI_STATS_H

#include "cli/native/native.h"

#include <stdio.h>

typedef struct Summary {
    const Runtime *runtime; /* after runtime_run */
    NativeStats native;
} Summary;

/* The caller checks `out`. */
void stats_print_text(FILE *out, const Summary *summary);
void stats_print_json(FILE *out, const Summary *summary);

#endif
