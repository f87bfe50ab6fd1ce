/* +scale: times a program at each thread count, rehearses it at each, and prints the results. */
#ifndef CLI_LAB_SCALE_H
#define CLI_LAB_SCALE_H

#include "cli/run.h"

/* Returns the exit status. The process must have only one thread. */
int scale_program(const Subject *subject);

#endif
