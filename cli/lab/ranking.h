/* Adds up figures for labels (prts/lab/label.h) by the function or the line that they lie in. */
#ifndef CLI_LAB_RANKING_H
#define CLI_LAB_RANKING_H

#include "compiler/support/vector.h"
#include "prts/lab/label.h"

typedef enum Grouping {
    GROUP_BY_FUNCTION,
    GROUP_BY_LINE,
} Grouping;

/* For each label, the one that stands for its group: that which comes first in the source. */
const Label *ranking_groups(Arena *arena, const Image *image, Grouping grouping);

typedef struct Rank {
    Label label; /* that stands for the group */
    double weight;
} Rank;

typedef VECTOR(Rank) Ranking;

/* The groups with any weight, heaviest first. `weights` has an entry for each label. */
Ranking ranking_make(Arena *arena, const Image *image, const Label *groups, const double *weights);

/* "file:line", or "" if the label has no place. */
const char *ranking_where(Arena *arena, const Image *image, Label label);

#endif
