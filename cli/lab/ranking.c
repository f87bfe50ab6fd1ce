#include "cli/lab/ranking.h"

#include <stdlib.h>
#include <string.h>

typedef struct Placed {
    ImagePlace place;
    Label label;
} Placed;

static int compare_functions(const ImagePlace *first, const ImagePlace *second) {
    int order =
        strcmp(first->file != NULL ? first->file : "", second->file != NULL ? second->file : "");
    return order != 0 ? order : strcmp(first->function, second->function);
}

static int compare_placed(const void *left, const void *right) {
    const Placed *first = left;
    const Placed *second = right;
    int order = compare_functions(&first->place, &second->place);
    order = order != 0 ? order : (int)first->place.line - (int)second->place.line;
    return order != 0 ? order : (int)first->label - (int)second->label;
}

const Label *ranking_groups(Arena *arena, const Image *image, Grouping grouping) {
    uint32_t count = label_count(image);
    Placed *placed = ARENA_ARRAY(arena, Placed, count);
    for (Label label = 0; label < count; label++) {
        placed[label] = (Placed){label_place(image, label), label};
    }
    qsort(placed, count, sizeof *placed, compare_placed);
    Label *groups = ARENA_ARRAY(arena, Label, count);
    const Placed *first = placed;
    for (const Placed *member = placed; member < placed + count; member++) {
        if (compare_functions(&first->place, &member->place) != 0 ||
            (grouping == GROUP_BY_LINE && first->place.line != member->place.line)) {
            first = member;
        }
        groups[member->label] = first->label;
    }
    return groups;
}

static int compare_ranks(const void *left, const void *right) {
    const Rank *first = left;
    const Rank *second = right;
    int order = (first->weight < second->weight) - (first->weight > second->weight);
    return order != 0 ? order : (int)first->label - (int)second->label;
}

Ranking ranking_make(Arena *arena, const Image *image, const Label *groups, const double *weights) {
    uint32_t count = label_count(image);
    double *totals = ARENA_ARRAY(arena, double, count);
    for (Label label = 0; label < count; label++) {
        totals[groups[label]] += weights[label];
    }
    Ranking ranking = {0};
    for (Label label = 0; label < count; label++) {
        if (totals[label] > 0) {
            VECTOR_PUSH(arena, &ranking, ((Rank){label, totals[label]}));
        }
    }
    if (ranking.count > 0) {
        qsort(ranking.items, ranking.count, sizeof(Rank), compare_ranks);
    }
    return ranking;
}

const char *ranking_where(Arena *arena, const Image *image, Label label) {
    ImagePlace place = label_place(image, label);
    return place.file != NULL ? arena_format(arena, "%s:%u", place.file, place.line) : "";
}
