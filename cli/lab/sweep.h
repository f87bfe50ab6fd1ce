/* The results of +scale, and their forms as text and JSON. cli/lab/scale.h makes them. */
#ifndef CLI_LAB_SWEEP_H
#define CLI_LAB_SWEEP_H

#include "cli/lab/forecast.h"
#include "cli/lab/sheet.h"

typedef struct SweepPoint {
    unsigned threads;
    double seconds; /* the median */
    double least_seconds;
    double most_seconds;
    Forecast forecast;
} SweepPoint;

typedef struct Sweep {
    const Image *image;
    unsigned cpus;
    unsigned rounds;
    bool native;
    Costs costs;
    Baseline baseline;
    CriticalPath path;
    VECTOR(SweepPoint) points; /* in the order in which they were asked for */
} Sweep;

double sweep_speedup(const Sweep *sweep, const SweepPoint *point);

/* For a point whose forecast is valid. */
double sweep_predicted_speedup(const Sweep *sweep, const SweepPoint *point);

Sheet sweep_sheet(Arena *arena, const Sweep *sweep);

/* What the table does not say. */
typedef struct Finding {
    const char *subject;
    const char *text;
} Finding;

typedef VECTOR(Finding) Findings;

Findings sweep_findings(Arena *arena, const Sweep *sweep);

void sweep_print_text(FILE *out, const Sweep *sweep);
void sweep_print_json(FILE *out, const Sweep *sweep);

#endif
