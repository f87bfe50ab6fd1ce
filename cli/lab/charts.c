#include "cli/lab/charts.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_TICKS = 6,
    MOST_ROWS = 64, /* of workers; with more, a row is the average of several */
    TIME_WIDTH = 1100,
    LEFT_MARGIN = 70,
    RIGHT_MARGIN = 30,
    TOP_MARGIN = 12,
    BOTTOM_MARGIN = 26,
};

/* The area inside the axes, and the values at its edges. */
typedef struct Plot {
    FILE *out;
    double width;
    double height;
    double most_x;
    double least_y;
    double most_y;
} Plot;

static double plot_x(const Plot *plot, double x) {
    return LEFT_MARGIN + x / plot->most_x * plot->width;
}

static double plot_y(const Plot *plot, double y) {
    return TOP_MARGIN + (plot->most_y - y) / (plot->most_y - plot->least_y) * plot->height;
}

static void begin_plot(const Plot *plot, const char *id, const char *description) {
    fprintf(plot->out, "<svg id=%s role=img aria-label='%s' viewBox='0 0 %.0f %.0f'>\n", id,
            description, LEFT_MARGIN + plot->width + RIGHT_MARGIN,
            TOP_MARGIN + plot->height + BOTTOM_MARGIN);
}

static void mark_x(const Plot *plot, double x, const char *text) {
    fprintf(
        plot->out,
        "<path class=grid d='M%.1f %dv%.1f'/><text x=%.1f y=%.1f text-anchor=middle>%s</text>\n",
        plot_x(plot, x), TOP_MARGIN, plot->height + 4, plot_x(plot, x),
        TOP_MARGIN + plot->height + 18, text);
}

static void label_y(const Plot *plot, double y, const char *text) {
    fprintf(plot->out, "<text x=%d y=%.1f text-anchor=end>%s</text>\n", LEFT_MARGIN - 8,
            plot_y(plot, y) + 4, text);
}

static void mark_y(const Plot *plot, double y, const char *text) {
    fprintf(plot->out, "<path class=grid d='M%d %.1fh%.1f'/>", LEFT_MARGIN, plot_y(plot, y),
            plot->width);
    label_y(plot, y, text);
}

/* 1, 2 or 5 times a power of ten, which divides `range` into at most `parts`. */
static double round_step(double range, int parts) {
    double unit = pow(10, floor(log10(range / parts)));
    double wanted = range / parts / unit;
    return unit * (wanted <= 1 ? 1 : wanted <= 2 ? 2 : wanted <= 5 ? 5 : 10);
}

static void mark_times(const Plot *plot, Arena *arena) {
    double step = round_step(plot->most_x, 2 * MOST_TICKS);
    bool is_long = step >= 1;
    for (int i = 0; i * step <= plot->most_x; i++) {
        mark_x(plot, i * step,
               arena_format(arena, "%g %s", i * step * (is_long ? 1 : 1e3), is_long ? "s" : "ms"));
    }
}

/* Speed-up. Both axes are in powers of two. */

static int compare_points(const void *first, const void *second) {
    return (int)((const SweepPoint *)first)->threads - (int)((const SweepPoint *)second)->threads;
}

/* 0 if there is none. */
static double curve_value(const Sweep *sweep, const SweepPoint *point, bool predicted) {
    return !predicted              ? sweep_speedup(sweep, point)
           : point->forecast.valid ? sweep_predicted_speedup(sweep, point)
                                   : 0;
}

static void draw_curve(const Plot *plot, const Sweep *sweep, const SweepPoint *points,
                       bool predicted) {
    const char *name = predicted ? "predicted" : "measured";
    fprintf(plot->out, "<g class=%s><path d='M%.1f %.1f", name, plot_x(plot, 0), plot_y(plot, 0));
    for (uint32_t i = 0; i < sweep->points.count; i++) {
        double value = curve_value(sweep, &points[i], predicted);
        if (value > 0) {
            fprintf(plot->out, "L%.1f %.1f", plot_x(plot, log2(points[i].threads)),
                    plot_y(plot, log2(value)));
        }
    }
    fputs("'/>\n", plot->out);
    for (uint32_t i = 0; i < sweep->points.count; i++) {
        double value = curve_value(sweep, &points[i], predicted);
        bool crowded = !predicted && points[i].threads > sweep->cpus;
        if (value > 0) {
            fprintf(plot->out,
                    "<circle %scx=%.1f cy=%.1f r=4><title>%u: %.2f, %s%s</title></circle>\n",
                    crowded ? "class=hollow " : "", plot_x(plot, log2(points[i].threads)),
                    plot_y(plot, log2(value)), points[i].threads, value, name,
                    crowded ? " and oversubscribed" : "");
        }
    }
    fputs("</g>\n", plot->out);
}

void charts_speedup(FILE *out, Arena *arena, const Sweep *sweep) {
    uint32_t count = sweep->points.count;
    SweepPoint *points = arena_copy(arena, sweep->points.items, count * sizeof *points);
    qsort(points, count, sizeof *points, compare_points);
    double widest = fmax(1, ceil(log2(points[count - 1].threads)));
    Plot plot = {out, 340, 250, widest, 0, widest};
    for (uint32_t i = 0; i < 2 * count; i++) {
        double value = curve_value(sweep, &points[i / 2], i % 2 == 1);
        plot.least_y = value > 0 ? fmin(plot.least_y, log2(value)) : plot.least_y;
        plot.most_y = value > 0 ? fmax(plot.most_y, log2(value)) : plot.most_y;
    }
    begin_plot(&plot, "speedup", "Speed-up against threads");
    for (int power = 0; power <= widest; power++) {
        mark_x(&plot, power, arena_format(arena, "%g", exp2(power)));
    }
    for (int power = (int)ceil(plot.least_y); power <= plot.most_y; power++) {
        mark_y(&plot, power, arena_format(arena, "%g&times;", exp2(power)));
    }
    fprintf(out, "<g class=ideal><path d='M%.1f %.1fL%.1f %.1f'/></g>\n", plot_x(&plot, 0),
            plot_y(&plot, 0), plot_x(&plot, widest), plot_y(&plot, widest));
    draw_curve(&plot, sweep, points, true);
    draw_curve(&plot, sweep, points, false);
    fputs("</svg>\n", out);
}

/* Workers */

typedef struct Row {
    const Track *tracks;
    unsigned count;
    double base; /* on the plot */
} Row;

/* The share of a bin that the row spent in the activities from ACTIVITY_REDUCING to `last`. */
static double row_share(Row row, size_t bin, Activity last) {
    double part = 0;
    double whole = 0;
    for (const Track *track = row.tracks; track < row.tracks + row.count; track++) {
        for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++) {
            double time = (double)track->bins[bin][activity];
            part += activity >= ACTIVITY_REDUCING && activity <= last ? time : 0;
            whole += time;
        }
    }
    return whole > 0 ? part / whole : 0;
}

/* Each activity covers the lower part of those that follow it. */
static void draw_activity(const Plot *plot, Row row, Activity activity) {
    static const char *const names[] = {[ACTIVITY_REDUCING] = "reducing",
                                        [ACTIVITY_BARRIER] = "waiting",
                                        [ACTIVITY_COLLECTING] = "collecting"};
    const double filled = 0.88;
    double width = (double)row.tracks->bin_width / CLOCK_SECOND;
    double drawn = round(2 * plot_y(plot, row.base)) / 2;
    fprintf(plot->out, "<path class=%s d='M%d %.1f", names[activity], LEFT_MARGIN, drawn);
    for (size_t bin = 0; bin < TIMELINE_BINS && (double)bin * width < plot->most_x; bin++) {
        double y = round(2 * plot_y(plot, row.base + filled * row_share(row, bin, activity))) / 2;
        if (y != drawn) {
            fprintf(plot->out, "H%.1fV%.1f", plot_x(plot, (double)bin * width), y);
            drawn = y;
        }
    }
    fprintf(plot->out, "H%.1fV%.1fz'/>\n", plot_x(plot, plot->most_x),
            round(2 * plot_y(plot, row.base)) / 2);
}

void charts_workers(FILE *out, Arena *arena, const Timeline *timeline, double seconds) {
    unsigned each = (timeline->track_count + MOST_ROWS - 1) / MOST_ROWS;
    unsigned rows = (timeline->track_count + each - 1) / each;
    Plot plot = {out, TIME_WIDTH, rows * fmax(13, fmin(34, 280.0 / rows)), seconds, 0, rows};
    begin_plot(&plot, "workers", "What each worker did over time");
    mark_times(&plot, arena);
    for (unsigned i = 0; i < rows; i++) {
        unsigned first = i * each;
        unsigned left = timeline->track_count - first;
        Row row = {timeline->tracks + first, left < each ? left : each, rows - 1 - i};
        fputs("<g class=worker>", out);
        label_y(&plot, row.base + 0.45,
                each == 1 ? arena_format(arena, "worker %u", first)
                          : arena_format(arena, "%u-%u", first, first + row.count - 1));
        for (Activity activity = ACTIVITY_COLLECTING; activity >= ACTIVITY_REDUCING; activity--) {
            draw_activity(&plot, row, activity);
        }
        fputs("</g>\n", out);
    }
    fputs("</svg>\n", out);
}

/* The heap */

void charts_heap(FILE *out, Arena *arena, const Timeline *timeline, double seconds) {
    double most = 1 << 10;
    for (size_t i = 0; i < timeline->sample_count; i++) {
        most = fmax(most, (double)timeline->samples[i].held_bytes);
    }
    double unit = most >= 1 << 20 ? 1 << 20 : 1 << 10;
    double step = round_step(most / unit, MOST_TICKS / 2);
    int steps = (int)ceil(most / unit / step);
    Plot plot = {out, TIME_WIDTH, 90, seconds, 0, steps * step * unit};
    begin_plot(&plot, "heap", "The heap over time");
    mark_times(&plot, arena);
    for (int i = 0; i <= steps; i++) {
        mark_y(&plot, i * step * unit,
               arena_format(arena, "%g %s", i * step, unit == 1 << 20 ? "MiB" : "KiB"));
    }
    fprintf(out, "<path class=held d='M%d %.1f", LEFT_MARGIN, plot_y(&plot, 0));
    for (size_t i = 0; i < timeline->sample_count; i++) {
        HeapSample sample = timeline->samples[i];
        fprintf(out, "H%.1fV%.1f", plot_x(&plot, (double)sample.time / CLOCK_SECOND),
                plot_y(&plot, (double)sample.held_bytes));
    }
    fprintf(out, "H%.1fV%.1fz'/>\n</svg>\n", plot_x(&plot, seconds), plot_y(&plot, 0));
}
