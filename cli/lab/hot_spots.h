/* +profile: the tables of functions and of spark sites. For a run that kept a profile. */
#ifndef CLI_LAB_HOT_SPOTS_H
#define CLI_LAB_HOT_SPOTS_H

#include "cli/lab/ranking.h"
#include "cli/lab/sheet.h"
#include "prts/lab/lab.h"

/* One tally for each label, with the sum of each group at the label that stands for it. */
double *hot_spots_gather(Arena *arena, const Runtime *runtime, const Label *groups, Tally tally);

Sheet hot_spots_functions(Arena *arena, const Runtime *runtime);
Sheet hot_spots_sites(Arena *arena, const Runtime *runtime);

void hot_spots_print(FILE *out, const Runtime *runtime);

#endif
