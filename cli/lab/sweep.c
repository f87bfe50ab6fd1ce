#include "cli/lab/sweep.h"

#include "cli/lab/escape.h"
#include "cli/version.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Of the critical path, for a function to be named. */
#define NOTABLE_SHARE 0.05

enum {
    /* A rehearsal whose workers are busy for more than one part in this many limits the span. */
    CROWDING = 4,
    SUBJECT_WIDTH = 15,
    LINE_WIDTH = 100,
};

static const char *const loss_names[] = {
    [LOSS_CRITICAL_PATH] = "critical path",
    [LOSS_GRAIN] = "grain",
    [LOSS_COLLECTION] = "collection",
    [LOSS_EXTRA_WORK] = "extra work",
    [LOSS_COUNT] = "none",
};

double sweep_speedup(const Sweep *sweep, const SweepPoint *point) {
    return sweep->baseline.seconds / point->seconds;
}

double sweep_predicted_speedup(const Sweep *sweep, const SweepPoint *point) {
    return sweep->baseline.seconds / point->forecast.seconds;
}

static double parallelism(const Sweep *sweep) {
    return sweep->baseline.reduction_seconds / sweep->path.seconds;
}

static const char *function_name(const Sweep *sweep, Label label) {
    return label_place(sweep->image, label).function;
}

static const char *function_and_place(Arena *arena, const Sweep *sweep, Label label) {
    const char *where = ranking_where(arena, sweep->image, label);
    return *where == '\0' ? function_name(sweep, label)
                          : arena_format(arena, "%s (%s)", function_name(sweep, label), where);
}

/* The function to blame, or LABEL_NONE. */
static Label culprit(const Forecast *forecast) {
    Loss loss = forecast_bottleneck(forecast);
    return loss == LOSS_CRITICAL_PATH || loss == LOSS_GRAIN ? forecast->running_alone.ranks[0].label
                                                            : LABEL_NONE;
}

static void add_prediction(Sheet *sheet, const Sweep *sweep, const SweepPoint *point) {
    if (!point->forecast.valid) {
        sheet_add(sheet, "-");
        sheet_add(sheet, "not known");
        return;
    }
    const char *loss = loss_names[forecast_bottleneck(&point->forecast)];
    Label label = culprit(&point->forecast);
    sheet_add(sheet, "%.2f", sweep_predicted_speedup(sweep, point));
    if (label != LABEL_NONE) {
        sheet_add(sheet, "%s: %s", loss, function_name(sweep, label));
    } else {
        sheet_add(sheet, "%s", loss);
    }
}

Sheet sweep_sheet(Arena *arena, const Sweep *sweep) {
    static const char *const headings[] = {"threads",    "time", "spread",    "speed-up",
                                           "efficiency", "",     "predicted", "bottleneck"};
    Sheet sheet = sheet_start(arena, "rrrrrlrl", headings);
    VECTOR_EACH (point, sweep->points) {
        double speedup = sweep_speedup(sweep, point);
        sheet_add(&sheet, "%u", point->threads);
        sheet_add(&sheet, "%s", sheet_time(arena, point->seconds));
        sheet_add(&sheet, "%.0f%%",
                  100 * (point->most_seconds - point->least_seconds) / point->seconds);
        sheet_add(&sheet, "%.2f", speedup);
        sheet_add(&sheet, "%.0f%%", 100 * speedup / point->threads);
        sheet_add(&sheet, "%s", point->threads > sweep->cpus ? "oversubscribed" : "");
        add_prediction(&sheet, sweep, point);
    }
    return sheet;
}

/* Findings */

static const char *describe_span(Arena *arena, const Sweep *sweep) {
    bool is_bound = parallelism(sweep) * CROWDING > sweep->path.workers;
    return arena_format(arena, "%s and %s%s, so the parallelism is %s%.1f",
                        sheet_time(arena, sweep->baseline.reduction_seconds),
                        is_bound ? "at most " : "", sheet_time(arena, sweep->path.seconds),
                        is_bound ? "at least " : "", parallelism(sweep));
}

static const char *describe_path(Arena *arena, const Sweep *sweep) {
    const char *text = "";
    for (int i = 0; i < FORECAST_CULPRITS; i++) {
        Rank rank = sweep->path.functions.ranks[i];
        double share = rank.weight / sweep->path.seconds;
        if (i == 0 || share >= NOTABLE_SHARE) {
            text = arena_format(arena, "%s%s%.0f%% in %s", text, i > 0 ? ", " : "", 100 * share,
                                function_and_place(arena, sweep, rank.label));
        }
    }
    return text;
}

static const char *describe_bottleneck(Arena *arena, const Sweep *sweep, const SweepPoint *point) {
    const Forecast *forecast = &point->forecast;
    Loss loss = forecast_bottleneck(forecast);
    if (loss == LOSS_COUNT) {
        return arena_format(arena, "none is predicted on %u cores", point->threads);
    }
    const char *name = function_and_place(arena, sweep, forecast->running_alone.ranks[0].label);
    const char *const causes[] = {
        [LOSS_CRITICAL_PATH] = arena_format(
            arena, "the critical path: workers have nothing to do, most of all while %s runs",
            name),
        [LOSS_GRAIN] = arena_format(
            arena, "grain: sparks are too small to pay for handing them over, most of all in %s",
            name),
        [LOSS_COLLECTION] =
            "collection, which stops every worker and is not shared well among them",
        [LOSS_EXTRA_WORK] = "extra work: speculation that nobody needs, or the making of sparks",
    };
    return arena_format(arena, "on %u cores, %.0f%% of the predicted time is lost to %s",
                        point->threads, 100 * forecast->losses[loss] / forecast->seconds,
                        causes[loss]);
}

static const char *describe_costs(Arena *arena, Costs costs) {
    return arena_format(
        arena,
        "for a core to each thread, from recorded task graphs, with %s costs: %s to "
        "steal and %s to wake a worker. Memory bandwidth is left out.",
        costs.measured ? "measured" : "assumed", sheet_time(arena, costs.steal),
        sheet_time(arena, costs.wake));
}

static void add_finding(Arena *arena, Findings *findings, const char *subject, const char *text) {
    VECTOR_PUSH(arena, findings, ((Finding){subject, text}));
}

Findings sweep_findings(Arena *arena, const Sweep *sweep) {
    Findings findings = {0};
    const SweepPoint *widest = NULL;
    bool lacks_some = !sweep->path.valid;
    VECTOR_EACH (point, sweep->points) {
        bool is_wider = widest == NULL || point->threads > widest->threads;
        widest = point->forecast.valid && point->threads > 1 && is_wider ? point : widest;
        lacks_some |= !point->forecast.valid;
    }
    if (sweep->path.valid) {
        add_finding(arena, &findings, "work and span", describe_span(arena, sweep));
        add_finding(arena, &findings, "critical path", describe_path(arena, sweep));
    }
    if (widest != NULL) {
        add_finding(arena, &findings, "bottleneck", describe_bottleneck(arena, sweep, widest));
    }
    add_finding(arena, &findings, "measured",
                arena_format(arena, "the median of %u %s run%s on %u CPU%s; all outputs agree",
                             sweep->rounds, sweep->native ? "native" : "interpreted",
                             sweep->rounds == 1 ? "" : "s", sweep->cpus,
                             sweep->cpus == 1 ? "" : "s"));
    add_finding(arena, &findings, "predicted", describe_costs(arena, sweep->costs));
    if (lacks_some) {
        add_finding(arena, &findings, "not known",
                    "a task graph was too large to record, or its run reached a limit on memory");
    }
    return findings;
}

static void print_finding(FILE *out, Finding finding) {
    int column = fprintf(out, "%s", finding.subject);
    for (const char *text = finding.text; *text != '\0'; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column > SUBJECT_WIDTH && column + 1 + length > LINE_WIDTH) {
            fputc('\n', out);
            column = 0;
        }
        column += fprintf(out, "%*s%.*s", column < SUBJECT_WIDTH ? SUBJECT_WIDTH - column : 1, "",
                          length, text);
        text += length;
    }
    fputc('\n', out);
}

void sweep_print_text(FILE *out, const Sweep *sweep) {
    Arena *arena = arena_create();
    Sheet sheet = sweep_sheet(arena, sweep);
    Findings findings = sweep_findings(arena, sweep);
    sheet_print_text(out, &sheet);
    fputc('\n', out);
    VECTOR_EACH (finding, findings) {
        print_finding(out, *finding);
    }
    arena_destroy(arena);
}

/* As JSON */

static void put_number(FILE *out, const char *name, bool known, double number, const char *after) {
    if (known && isfinite(number)) {
        fprintf(out, "\"%s\": %.9g%s", name, number, after);
    } else {
        fprintf(out, "\"%s\": null%s", name, after);
    }
}

static void put_text(FILE *out, const char *name, const char *text, const char *after) {
    fprintf(out, "\"%s\": ", name);
    if (text != NULL) {
        escape_json(out, text);
    } else {
        fputs("null", out);
    }
    fputs(after, out);
}

static void put_point(FILE *out, const Sweep *sweep, const SweepPoint *point) {
    const Forecast *forecast = &point->forecast;
    bool known = forecast->valid;
    Label label = known ? culprit(forecast) : LABEL_NONE;
    fprintf(out, "\n    {\"threads\": %u, \"oversubscribed\": %s, ", point->threads,
            point->threads > sweep->cpus ? "true" : "false");
    put_number(out, "wall_seconds", true, point->seconds, ", ");
    put_number(out, "min_seconds", true, point->least_seconds, ", ");
    put_number(out, "max_seconds", true, point->most_seconds, ", ");
    put_number(out, "speedup", true, sweep_speedup(sweep, point), ", ");
    put_number(out, "efficiency", true, sweep_speedup(sweep, point) / point->threads, ",\n     ");
    put_number(out, "predicted_seconds", known, forecast->seconds, ", ");
    put_number(out, "predicted_speedup", known, sweep_predicted_speedup(sweep, point), ", ");
    put_number(out, "predicted_tasks", known, (double)forecast->tasks, ", ");
    put_text(out, "bottleneck", known ? loss_names[forecast_bottleneck(forecast)] : NULL, ", ");
    put_text(out, "bottleneck_function", label != LABEL_NONE ? function_name(sweep, label) : NULL,
             ",\n     \"lost_seconds\": {");
    put_number(out, "critical_path", known, forecast->losses[LOSS_CRITICAL_PATH], ", ");
    put_number(out, "grain", known, forecast->losses[LOSS_GRAIN], ", ");
    put_number(out, "collection", known, forecast->losses[LOSS_COLLECTION], ", ");
    put_number(out, "extra_work", known, forecast->losses[LOSS_EXTRA_WORK], "}}");
}

static void put_critical_path(FILE *out, const Sweep *sweep) {
    const Rank *ranks = sweep->path.functions.ranks;
    fputs("\"critical_path\": [", out);
    for (int i = 0; i < FORECAST_CULPRITS && ranks[i].weight > 0; i++) {
        ImagePlace place = label_place(sweep->image, ranks[i].label);
        fputs(i > 0 ? ",\n    {" : "\n    {", out);
        put_text(out, "function", place.function, ", ");
        put_text(out, "file", place.file, ", ");
        put_number(out, "line", place.file != NULL, place.line, ", ");
        put_number(out, "seconds", true, ranks[i].weight, "}");
    }
    fputs("\n  ],\n  ", out);
}

void sweep_print_json(FILE *out, const Sweep *sweep) {
    const char *next = ",\n  ";
    fputs("{\n  ", out);
    put_text(out, "version", version_number, next);
    put_number(out, "cpus", true, sweep->cpus, next);
    put_number(out, "rounds", true, sweep->rounds, next);
    put_text(out, "engine", sweep->native ? "native" : "interp", next);
    put_number(out, "work_seconds", true, sweep->baseline.reduction_seconds, next);
    put_number(out, "span_seconds", sweep->path.valid, sweep->path.seconds, next);
    put_number(out, "parallelism", sweep->path.valid, parallelism(sweep), next);
    put_number(out, "gc_seconds", true, sweep->baseline.collection_seconds, next);
    put_number(out, "steal_seconds", true, sweep->costs.steal, next);
    put_number(out, "wake_seconds", true, sweep->costs.wake, next);
    fprintf(out, "\"costs_measured\": %s%s", sweep->costs.measured ? "true" : "false", next);
    put_critical_path(out, sweep);
    fputs("\"points\": [", out);
    VECTOR_EACH (point, sweep->points) {
        fputs(point > sweep->points.items ? "," : "", out);
        put_point(out, sweep, point);
    }
    fputs("\n  ]\n}\n", out);
}
