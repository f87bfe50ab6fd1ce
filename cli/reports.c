#include "cli/reports.h"

#include "cli/lab/hot_spots.h"
#include "cli/lab/report.h"
#include "cli/lab/trace.h"
#include "cli/message.h"
#include "cli/output_file.h"

#include <signal.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Destination {
    const char *option;
    const char *path; /* or NULL */
} Destination;

static bool is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static bool is_same_file(const char *first, const char *second) {
    struct stat one;
    struct stat other;
    return strcmp(first, second) == 0 || (stat(first, &one) == 0 && stat(second, &other) == 0 &&
                                          one.st_dev == other.st_dev && one.st_ino == other.st_ino);
}

bool reports_check(const Options *options, const LoadLog *sources) {
    const Destination all[] = {{"+stats-json", options->stats_json},
                               {"+trace", options->trace},
                               {"+report", options->report}};
    for (const Destination *next = all; next < all + sizeof all / sizeof *all; next++) {
        if (next->path != NULL && !output_file_check(next->option, next->path, sources)) {
            return false;
        }
        for (const Destination *earlier = all; next->path != NULL && earlier < next; earlier++) {
            if (earlier->path != NULL && is_same_file(earlier->path, next->path) &&
                !is_special(next->path)) {
                message_error("%s and %s would both write %s", earlier->option, next->option,
                              next->path);
                return false;
            }
        }
    }
    return true;
}

bool reports_need_a_run(const Options *options) {
    return options->stats || options->profile || options->trace != NULL || options->report != NULL;
}

void reports_ask_for_records(Options *options) {
    options->runtime.timeline = options->trace != NULL || options->report != NULL;
    options->runtime.profile = options->profile || options->report != NULL;
    FILE *file =
        options->trace != NULL && !is_special(options->trace) ? fopen(options->trace, "we") : NULL;
    if (file != NULL) {
        trace_write_placeholder(file);
        fclose(file);
    }
}

typedef struct Material {
    const Subject *subject;
    const Summary *summary;
    const Sweep *sweep;
} Material;

static void write_stats(FILE *out, const Material *material) {
    if (material->sweep != NULL) {
        sweep_print_json(out, material->sweep);
    } else {
        stats_print_json(out, material->summary);
    }
}

static void write_trace(FILE *out, const Material *material) {
    trace_write(out, material->summary->runtime);
}

static void write_report(FILE *out, const Material *material) {
    report_write(out, material->subject, material->summary, material->sweep);
}

/* Ctrl-C waits until a file is whole, but not for a pipe that nobody reads. */
static bool write_file(const char *path, void (*write)(FILE *, const Material *),
                       const Material *material) {
    if (path == NULL) {
        return true;
    }
    sigset_t held;
    sigset_t before;
    sigemptyset(&held);
    if (!is_special(path)) {
        sigaddset(&held, SIGINT);
    }
    pthread_sigmask(SIG_BLOCK, &held, &before);
    FILE *file = output_file_open(path);
    if (file != NULL) {
        write(file, material);
    }
    bool written = file != NULL && output_file_close(file, path);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return written;
}

bool reports_write(const Subject *subject, const Summary *summary, const Sweep *sweep) {
    const Options *options = subject->options;
    Material material = {subject, summary, sweep};
    if (options->stats) {
        fputs(sweep != NULL ? "\n" : "", stderr);
        stats_print_text(stderr, summary);
    }
    if (options->profile) {
        fputs(sweep != NULL || options->stats ? "\n" : "", stderr);
        hot_spots_print(stderr, summary->runtime);
    }
    bool written = write_file(sweep == NULL ? options->stats_json : NULL, write_stats, &material);
    written &= write_file(options->trace, write_trace, &material);
    written &= write_file(options->report, write_report, &material);
    return written;
}

bool reports_write_sweep(const Options *options, const Sweep *sweep) {
    return write_file(options->stats_json, write_stats, &(Material){.sweep = sweep});
}
