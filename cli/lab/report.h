/* +report: one HTML page, which runs no script and fetches nothing. */
#ifndef CLI_LAB_REPORT_H
#define CLI_LAB_REPORT_H

#include "cli/lab/sweep.h"
#include "cli/run.h"

/* After a run that kept a timeline and a profile. `sweep` may be NULL. */
void report_write(FILE *out, const Subject *subject, const Summary *summary, const Sweep *sweep);

#endif
