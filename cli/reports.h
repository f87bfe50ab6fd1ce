/* All that the measuring options write: to stderr, and to their files. */
#ifndef CLI_REPORTS_H
#define CLI_REPORTS_H

#include "cli/lab/sweep.h"
#include "cli/run.h"

/* False, after a message, if a file cannot be written, or is one of the sources, or is named twice.
 * It creates and changes nothing. */
bool reports_check(const Options *options, const LoadLog *sources);

/* Whether any of them is about a single run, even under +scale. */
bool reports_need_a_run(const Options *options);

/* Before that run: sets Options.runtime to keep the records that they need. */
void reports_ask_for_records(Options *options);

/* After it. `sweep` is NULL except under +scale. Each is false after a message. */
bool reports_write(const Subject *subject, const Summary *summary, const Sweep *sweep);
bool reports_write_sweep(const Options *options, const Sweep *sweep);

#endif
