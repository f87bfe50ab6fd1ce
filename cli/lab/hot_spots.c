#include "cli/lab/hot_spots.h"

#include <math.h>

enum {
    MOST_ROWS = 30
};

double *hot_spots_gather(Arena *arena, const Runtime *runtime, const Label *groups, Tally tally) {
    uint32_t count = label_count(runtime_image(runtime));
    double *sums = ARENA_ARRAY(arena, double, count);
    for (Label label = 0; label < count; label++) {
        double amount = (double)profile_read(lab_profile(runtime), label, tally);
        double *sum = &sums[groups[label]];
        *sum = tally == TALLY_LONGEST_TASK ? fmax(*sum, amount) : *sum + amount;
    }
    return sums;
}

typedef struct Tallies {
    const Image *image;
    const Label *groups;
    double *of[TALLY_COUNT];
    double totals[TALLY_COUNT];
} Tallies;

static Tallies gather_all(Arena *arena, const Runtime *runtime, Grouping grouping) {
    const Image *image = runtime_image(runtime);
    Tallies tallies = {.image = image, .groups = ranking_groups(arena, image, grouping)};
    for (Tally tally = 0; tally < TALLY_COUNT; tally++) {
        tallies.of[tally] = hot_spots_gather(arena, runtime, tallies.groups, tally);
        for (Label label = 0; label < label_count(image); label++) {
            tallies.totals[tally] += tallies.of[tally][label];
        }
    }
    return tallies;
}

static double share(const Tallies *tallies, Tally tally, Label label) {
    return tallies->totals[tally] > 0 ? tallies->of[tally][label] / tallies->totals[tally] : 0;
}

/* By the greatest of its shares in the tallies from `first` to `last`. */
static Ranking rank(Arena *arena, const Tallies *tallies, Tally first, Tally last) {
    double *weights = ARENA_ARRAY(arena, double, label_count(tallies->image));
    for (Label label = 0; label < label_count(tallies->image); label++) {
        for (Tally tally = first; tally <= last; tally++) {
            weights[label] = fmax(weights[label], share(tallies, tally, label));
        }
    }
    Ranking ranking = ranking_make(arena, tallies->image, tallies->groups, weights);
    ranking.count = ranking.count < MOST_ROWS ? ranking.count : MOST_ROWS;
    return ranking;
}

static void order_by(Ranking *ranking, const double *keys) {
    for (uint32_t i = 1; i < ranking->count; i++) {
        Rank moved = ranking->items[i];
        uint32_t hole = i;
        for (; hole > 0 && keys[ranking->items[hole - 1].label] < keys[moved.label]; hole--) {
            ranking->items[hole] = ranking->items[hole - 1];
        }
        ranking->items[hole] = moved;
    }
}

static void add_time(Sheet *sheet, double nanoseconds) {
    sheet_add(sheet, "%s", sheet_time(sheet->arena, nanoseconds / CLOCK_SECOND));
}

static void add_place(Sheet *sheet, const Image *image, Label label) {
    sheet_add(sheet, "%s", label_place(image, label).function);
    sheet_add(sheet, "%s", ranking_where(sheet->arena, image, label));
}

Sheet hot_spots_functions(Arena *arena, const Runtime *runtime) {
    static const char *const headings[] = {"function",       "source",        "time", "%",
                                           "% with library", "MiB allocated", "%"};
    Sheet sheet = sheet_start(arena, "llrrrrr", headings);
    Tallies tallies = gather_all(arena, runtime, GROUP_BY_FUNCTION);
    Ranking ranking = rank(arena, &tallies, TALLY_TIME, TALLY_SCRIPT_TIME);
    order_by(&ranking, tallies.of[TALLY_TIME]);
    VECTOR_EACH (row, ranking) {
        add_place(&sheet, tallies.image, row->label);
        add_time(&sheet, tallies.of[TALLY_TIME][row->label]);
        sheet_add(&sheet, "%.1f", 100 * share(&tallies, TALLY_TIME, row->label));
        if (label_place(tallies.image, row->label).library) {
            sheet_add(&sheet, "%s", "");
        } else {
            sheet_add(&sheet, "%.1f", 100 * share(&tallies, TALLY_SCRIPT_TIME, row->label));
        }
        sheet_add(&sheet, "%.1f", tallies.of[TALLY_BYTES][row->label] / (1 << 20));
        sheet_add(&sheet, "%.1f", 100 * share(&tallies, TALLY_BYTES, row->label));
    }
    return sheet;
}

Sheet hot_spots_sites(Arena *arena, const Runtime *runtime) {
    static const char *const headings[] = {"spark site", "source", "promoted", "offered",
                                           "tasks",      "mean",   "longest",  "total",
                                           "blocks",     "blocked"};
    Sheet sheet = sheet_start(arena, "llrrrrrrrr", headings);
    Tallies tallies = gather_all(arena, runtime, GROUP_BY_LINE);
    Ranking ranking = rank(arena, &tallies, TALLY_PROMOTED, TALLY_TASK_TIME);
    order_by(&ranking, tallies.of[TALLY_TASK_TIME]);
    VECTOR_EACH (row, ranking) {
        Label label = row->label;
        double *const *of = tallies.of;
        add_place(&sheet, tallies.image, label);
        sheet_add(&sheet, "%.0f", of[TALLY_PROMOTED][label]);
        sheet_add(&sheet, "%.0f", of[TALLY_OFFERED][label]);
        sheet_add(&sheet, "%.0f", of[TALLY_TASKS][label]);
        add_time(&sheet, of[TALLY_TASK_TIME][label] / fmax(1, of[TALLY_TASKS][label]));
        add_time(&sheet, of[TALLY_LONGEST_TASK][label]);
        add_time(&sheet, of[TALLY_TASK_TIME][label]);
        sheet_add(&sheet, "%.0f", of[TALLY_BLOCKS][label]);
        add_time(&sheet, of[TALLY_BLOCKED_TIME][label]);
    }
    return sheet;
}

void hot_spots_print(FILE *out, const Runtime *runtime) {
    Arena *arena = arena_create();
    Sheet functions = hot_spots_functions(arena, runtime);
    Sheet sites = hot_spots_sites(arena, runtime);
    sheet_print_text(out, &functions);
    if (sheet_is_empty(&functions)) {
        fputs("(the run was too short for a sample)\n", out);
    }
    fputc('\n', out);
    sheet_print_text(out, &sites);
    arena_destroy(arena);
}
