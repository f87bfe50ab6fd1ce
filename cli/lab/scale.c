#include "cli/lab/scale.h"

#include "cli/clock.h"
#include "cli/lab/sweep.h"
#include "cli/lab/trial.h"
#include "cli/message.h"
#include "cli/reports.h"
#include "prts/lab/lab.h"
#include "prts/stats.h"
#include "scheduler/cpus.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Unless +rounds says otherwise, a quick program gets more rounds, for this long. */
#define SECONDS_FOR_MORE_ROUNDS 3.0

#define SPAN_SPARE_SECONDS 0.25

enum {
    LEAST_ROUNDS = 3,
    MOST_ROUNDS = 9,
    REHEARSALS = 3,      /* or one, for a program that is too slow for many rounds */
    MOST_REHEARSALS = 5, /* while extra work is the bottleneck */
    ROUNDS_FOR_MORE_REHEARSALS = 5,

    /* So many workers can make a program do many times its work, which says little of its span.
     * The rehearsal is then given up, for one with a quarter as many. */
    SPAN_WORKERS = 256,
    FEWEST_SPAN_WORKERS = 16,
    SPAN_WORK_FACTOR = 4,

    /* Collections are no part of the span, so its rehearsal can save memory. */
    SPAN_NURSERY_BYTES = 512 << 10,
};

typedef enum Purpose {
    PURPOSE_COMPILE,
    PURPOSE_OUTPUT, /* the first run, which warms the caches and waits for the input */
    PURPOSE_TIME,
    PURPOSE_FORECAST,
    PURPOSE_SPAN,
    PURPOSE_REPORTS,
} Purpose;

/* What a trial's process leaves for this one. */
typedef struct Result {
    bool succeeded; /* the program came to its own end, with whatever status */
    bool native;
    bool reports_failed;
    Baseline times;
    Forecast forecast;
    CriticalPath path;
} Result;

typedef struct Experiment {
    Arena *arena;
    const Subject *subject;
    Sweep sweep;
    TrialInput input;
    TrialOutcome first;
    bool shows_progress;

    /* The trial under way. */
    Purpose purpose;
    unsigned threads;
    Result *result;
    int terminal;
} Experiment;

/* In a trial's process */

static bool observe(void *context, const Summary *summary) {
    const Experiment *e = context;
    const Sweep *sweep = &e->sweep;
    RuntimeStats stats = runtime_stats(summary->runtime);
    const TaskGraph *graph = lab_graph(summary->runtime);
    e->result->succeeded = !stats.failed && (graph == NULL || !graph->incomplete);
    e->result->times = (Baseline){stats.wall_seconds, stats.total.reduction_seconds,
                                  stats.total.gc_seconds + stats.total.barrier_seconds};
    if (stats.failed && e->purpose != PURPOSE_REPORTS) {
        return true;
    }
    if (graph != NULL) {
        e->result->path = forecast_critical_path(sweep->image, graph, sweep->baseline);
    }
    if (e->purpose == PURPOSE_FORECAST) {
        e->result->forecast = forecast_make(sweep->image, graph, sweep->baseline, sweep->costs);
    } else if (e->purpose == PURPOSE_REPORTS) {
        dup2(e->terminal, STDERR_FILENO);
        e->result->reports_failed = !reports_write(e->subject, summary, sweep);
    }
    return true;
}

static int be_trial(void *context, void *result, int terminal) {
    Experiment *e = context;
    e->result = result;
    e->terminal = terminal;
    Options options = *e->subject->options;
    Subject subject = *e->subject;
    subject.options = &options;
    options.runtime.threads = e->threads;
    if (e->purpose == PURPOSE_COMPILE) {
        e->result->native = run_compile_natively(&subject);
        return STATUS_SUCCESS;
    }
    options.engine = e->sweep.native ? ENGINE_NATIVE : ENGINE_INTERP;
    options.runtime.rehearse = e->purpose == PURPOSE_FORECAST || e->purpose == PURPOSE_SPAN;
    if (e->purpose == PURPOSE_REPORTS) {
        reports_ask_for_records(&options);
    }
    if (e->purpose == PURPOSE_SPAN) {
        double most = SPAN_WORK_FACTOR * e->sweep.baseline.seconds + SPAN_SPARE_SECONDS;
        options.runtime.most_rehearsed_seconds = e->threads > FEWEST_SPAN_WORKERS ? most : 0;
        options.runtime.nursery_bytes = SPAN_NURSERY_BYTES;
    }
    return run_observed(&subject, observe, e);
}

/* Trials */

static void show_progress(const Experiment *e, const char *text) {
    if (e->shows_progress) {
        fprintf(stderr, "\r\033[K%s%s\r", *text != '\0' ? "+scale: " : "", text);
    }
}

static const char *plural(unsigned count) {
    return count == 1 ? "" : "s";
}

static bool attempt(Experiment *e, Purpose purpose, unsigned threads, Result *result,
                    TrialOutcome *outcome) {
    e->purpose = purpose;
    e->threads = threads;
    Trial trial = {be_trial, e, result, sizeof *result,
                   purpose == PURPOSE_COMPILE || purpose == PURPOSE_OUTPUT};
    bool ran = trial_run(&trial, &e->input, outcome);
    show_progress(e, "");
    if (ran && outcome->signal != 0) {
        message_error("+scale: the run on %u thread%s was ended by a signal: %s", threads,
                      plural(threads), strsignal(outcome->signal));
    }
    return ran && outcome->signal == 0;
}

static bool agrees(const Experiment *e, const TrialOutcome *outcome) {
    const char *difference = !digest_equal(outcome->output, e->first.output)   ? "output"
                             : outcome->status != e->first.status              ? "exit status"
                             : !digest_equal(outcome->errors, e->first.errors) ? "standard error"
                                                                               : NULL;
    if (difference != NULL) {
        message_error("+scale: the %s on %u thread%s differs from that of the first run; does the "
                      "program read a clock, or a file that it changes?",
                      difference, e->threads, plural(e->threads));
    }
    return difference == NULL;
}

/* False, after a message, unless the run is like the first. A rehearsal has many nurseries in use,
 * so it may reach a limit that the real runs do not: then it only lacks its result. */
static bool repeat(Experiment *e, Purpose purpose, unsigned threads, Result *result) {
    TrialOutcome outcome;
    if (!attempt(e, purpose, threads, result, &outcome)) {
        return false;
    }
    if (result->succeeded) {
        return agrees(e, &outcome);
    }
    if (purpose == PURPOSE_FORECAST || purpose == PURPOSE_SPAN) {
        return true;
    }
    message_error("+scale: the run on %u thread%s failed, though the first did not:", threads,
                  plural(threads));
    fputs(outcome.last_error, stderr);
    return false;
}

/* Returns the exit status if the sweep is not to go on, and otherwise -1. */
static int run_first(Experiment *e) {
    Result result = {.native = e->subject->options->engine != ENGINE_INTERP};
    if (result.native) {
        show_progress(e, "compiling");
        if (!attempt(e, PURPOSE_COMPILE, 1, &result, &e->first)) {
            return STATUS_FAILURE;
        }
    }
    e->sweep.native = result.native;
    if (!attempt(e, PURPOSE_OUTPUT, 1, &result, &e->first)) {
        return STATUS_FAILURE;
    }
    if (e->first.output_error == EPIPE) {
        return e->first.status;
    }
    if (e->first.output_error != 0) {
        message_error("cannot write to standard output: %s", strerror(e->first.output_error));
        return STATUS_FAILURE;
    }
    if (!result.succeeded) {
        message_error("+scale has measured nothing, because the program fails");
        return STATUS_FAILURE;
    }
    return -1;
}

/* Measuring */

static int compare_seconds(const void *first, const void *second) {
    double difference = ((const Baseline *)first)->seconds - ((const Baseline *)second)->seconds;
    return (difference > 0) - (difference < 0);
}

/* Sorts the samples. Of two in the middle it takes the quicker, since noise only adds time. */
static Baseline median(Baseline *samples, unsigned count) {
    qsort(samples, count, sizeof *samples, compare_seconds);
    return samples[(count - 1) / 2];
}

static bool wants_round(const Experiment *e, double began) {
    unsigned done = e->sweep.rounds;
    if (e->subject->options->rounds != 0) {
        return done < e->subject->options->rounds;
    }
    return done < LEAST_ROUNDS || done % 2 == 0 ||
           (done < MOST_ROUNDS && clock_wall_seconds() - began < SECONDS_FOR_MORE_ROUNDS);
}

static bool time_run(Experiment *e, unsigned threads, Baseline *sample) {
    Result result;
    show_progress(e, arena_format(e->arena, "round %u, %u thread%s", e->sweep.rounds + 1, threads,
                                  plural(threads)));
    bool timed = repeat(e, PURPOSE_TIME, threads, &result);
    *sample = timed ? result.times : (Baseline){0};
    return timed;
}

/* The counts take turns, so that a change in the machine's load affects them alike. */
static bool measure(Experiment *e) {
    Sweep *sweep = &e->sweep;
    unsigned most = e->subject->options->rounds != 0 ? e->subject->options->rounds : MOST_ROUNDS;
    Baseline *single = ARENA_ARRAY(e->arena, Baseline, most);
    Baseline *samples = ARENA_ARRAY(e->arena, Baseline, (size_t)most * sweep->points.count);
    for (double began = clock_wall_seconds(); wants_round(e, began); sweep->rounds++) {
        if (!time_run(e, 1, &single[sweep->rounds])) {
            return false;
        }
        for (uint32_t i = 0; i < sweep->points.count; i++) {
            unsigned threads = sweep->points.items[i].threads;
            Baseline *sample = &samples[i * most + sweep->rounds];
            *sample = single[sweep->rounds];
            if (threads > 1 && !time_run(e, threads, sample)) {
                return false;
            }
        }
    }
    sweep->baseline = median(single, sweep->rounds);
    for (uint32_t i = 0; i < sweep->points.count; i++) {
        SweepPoint *point = &sweep->points.items[i];
        point->seconds = median(&samples[i * most], sweep->rounds).seconds;
        point->least_seconds = samples[i * most].seconds;
        point->most_seconds = samples[i * most + sweep->rounds - 1].seconds;
    }
    return true;
}

/* Predicting */

static double predicted_seconds(const Result *result) {
    return result->forecast.valid ? result->forecast.seconds : HUGE_VAL;
}

static int compare_predictions(const void *first, const void *second) {
    return (predicted_seconds(first) > predicted_seconds(second)) -
           (predicted_seconds(first) < predicted_seconds(second));
}

static bool rehearse(Experiment *e, Purpose purpose, unsigned workers, Result *result) {
    show_progress(e, purpose == PURPOSE_SPAN
                         ? "finding the span"
                         : arena_format(e->arena, "recording for %u cores", workers));
    return repeat(e, purpose, workers, result);
}

/* Every graph bounds the span, and back-off can make a wider one the longer. */
static void note_path(Sweep *sweep, CriticalPath path) {
    if (path.valid && (!sweep->path.valid || path.seconds < sweep->path.seconds)) {
        sweep->path = path;
    }
}

static bool blames_extra_work(Forecast forecast, unsigned workers, double slowdown) {
    forecast_add_extra_work(&forecast, workers, slowdown);
    return forecast_bottleneck(&forecast) == LOSS_EXTRA_WORK;
}

/* A busy machine slows a rehearsal too. So where there are several, each is compared with a run on
 * one thread just before it, and only the least slowdown counts. */
static bool forecast(Experiment *e, SweepPoint *point) {
    Result results[MOST_REHEARSALS];
    unsigned count = e->sweep.rounds >= ROUNDS_FOR_MORE_REHEARSALS ? REHEARSALS : 1;
    double slowdown = HUGE_VAL;
    for (unsigned i = 0; i < count; i++) {
        Result single = {.times = e->sweep.baseline};
        if ((count > 1 && !repeat(e, PURPOSE_TIME, 1, &single)) ||
            !rehearse(e, PURPOSE_FORECAST, point->threads, &results[i])) {
            return false;
        }
        Forecast made = results[i].forecast;
        if (made.valid) {
            slowdown = fmin(slowdown, made.rehearsed_work / single.times.reduction_seconds);
            if (i + 1 == count && count < MOST_REHEARSALS &&
                blames_extra_work(made, point->threads, slowdown)) {
                count += 2;
            }
        }
    }
    qsort(results, count, sizeof *results, compare_predictions);
    note_path(&e->sweep, results[count / 2].path);
    point->forecast = results[count / 2].forecast;
    forecast_add_extra_work(&point->forecast, point->threads, slowdown);
    return true;
}

static bool predict(Experiment *e) {
    Sweep *sweep = &e->sweep;
    unsigned widest = SPAN_WORKERS;
    sweep->costs = costs_measure();
    VECTOR_EACH (point, sweep->points) {
        point->forecast = (Forecast){.valid = true, .seconds = sweep->baseline.seconds, .tasks = 1};
        if (point->threads > 1 && !forecast(e, point)) {
            return false;
        }
        widest = point->threads > widest ? point->threads : widest;
    }
    for (Result result = {0}; !result.path.valid && widest > FEWEST_SPAN_WORKERS / 4; widest /= 4) {
        if (!rehearse(e, PURPOSE_SPAN, widest, &result)) {
            return false;
        }
        note_path(sweep, result.path);
    }
    return true;
}

/* The most threads that have a CPU each, unless +threads says otherwise. */
static unsigned threads_for_reports(const Experiment *e) {
    unsigned threads = 1;
    VECTOR_EACH (point, e->sweep.points) {
        threads = point->threads > threads ? point->threads : threads;
    }
    threads = threads < e->sweep.cpus ? threads : e->sweep.cpus;
    return e->subject->options->runtime.threads != 0 ? e->subject->options->runtime.threads
                                                     : threads;
}

static bool run_for_reports(Experiment *e) {
    Result result;
    return repeat(e, PURPOSE_REPORTS, threads_for_reports(e), &result) && !result.reports_failed;
}

static int conduct(Experiment *e) {
    const Options *options = e->subject->options;
    int status = run_first(e);
    if (status >= 0) {
        return status;
    }
    if (!measure(e) || !predict(e)) {
        return STATUS_FAILURE;
    }
    sweep_print_text(stderr, &e->sweep);
    bool written = reports_write_sweep(options, &e->sweep);
    if (reports_need_a_run(options) && !run_for_reports(e)) {
        written = false;
    }
    return written || e->first.status != STATUS_SUCCESS ? e->first.status : STATUS_FAILURE;
}

int scale_program(const Subject *subject) {
    const char *terminal = getenv("TERM");
    Experiment e = {
        .arena = arena_create(),
        .subject = subject,
        .sweep = {.image = subject->compiled->image, .cpus = cpus_usable()},
        .input = trial_input_open(),
        .shows_progress =
            isatty(STDERR_FILENO) && (terminal == NULL || strcmp(terminal, "dumb") != 0),
    };
    VECTOR_EACH (threads, subject->options->scale) {
        VECTOR_PUSH(e.arena, &e.sweep.points, ((SweepPoint){.threads = *threads}));
    }
    int status = conduct(&e);
    trial_input_close(&e.input);
    arena_destroy(e.arena);
    return status;
}
