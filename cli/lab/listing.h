/* The report's listing of the source, with its hot spots and spark sites marked. */
#ifndef CLI_LAB_LISTING_H
#define CLI_LAB_LISTING_H

#include "compiler/support/load_log.h"
#include "prts/runtime.h"

#include <stdio.h>

/* After a run that kept a profile. */
void listing_write(FILE *out, Arena *arena, const Runtime *runtime, const LoadLog *sources);

#endif
