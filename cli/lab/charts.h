/* The report's pictures, in SVG. Their classes are styled in cli/lab/report.c. */
#ifndef CLI_LAB_CHARTS_H
#define CLI_LAB_CHARTS_H

#include "cli/lab/sweep.h"
#include "prts/lab/timeline.h"

void charts_speedup(FILE *out, Arena *arena, const Sweep *sweep);

/* These two share their axis of time, which ends at `seconds`. */
void charts_workers(FILE *out, Arena *arena, const Timeline *timeline, double seconds);
void charts_heap(FILE *out, Arena *arena, const Timeline *timeline, double seconds);

#endif
