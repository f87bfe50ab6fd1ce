#include "cli/lab/listing.h"

#include "cli/lab/escape.h"
#include "cli/lab/hot_spots.h"

#include <string.h>

/* Of the run's time or allocation. */
#define VISIBLE_SHARE 0.005
#define HOT_SHARE 0.05

typedef struct Line {
    double tallies[TALLY_COUNT];
    bool has_site;
} Line;

typedef struct Listing {
    FILE *out;
    Arena *arena;
    const Image *image;
    const Profile *profile;
    double totals[TALLY_COUNT];
} Listing;

/* By line number. */
static const Line *mark_lines(const Listing *listing, const LoadRecord *source) {
    uint32_t count = 1;
    for (size_t i = 0; i < source->length; i++) {
        count += source->text[i] == '\n';
    }
    Line *lines = ARENA_ARRAY(listing->arena, Line, count + 1);
    for (Label label = 0; label < label_count(listing->image); label++) {
        ImagePlace place = label_place(listing->image, label);
        if (place.file == NULL || place.library || place.line > count ||
            strcmp(place.file, source->path) != 0) {
            continue;
        }
        Line *line = &lines[place.line];
        for (Tally tally = 0; tally < TALLY_COUNT; tally++) {
            line->tallies[tally] += (double)profile_read(listing->profile, label, tally);
        }
        line->has_site |= label >= listing->image->code_count || line->tallies[TALLY_OFFERED] > 0;
    }
    return lines;
}

static double share(const Listing *listing, const Line *line, Tally tally) {
    return listing->totals[tally] > 0 ? line->tallies[tally] / listing->totals[tally] : 0;
}

static void write_share(const Listing *listing, const Line *line, Tally tally, const char *colour) {
    double percent = 100 * share(listing, line, tally);
    if (percent < 100 * VISIBLE_SHARE) {
        fputs("<td>", listing->out);
        return;
    }
    fprintf(listing->out,
            "<td class=r style='background:linear-gradient(to right,var(--%s) %.0f%%,#0000 0)'>"
            "%.0f%%",
            colour, percent, percent);
}

static void write_site(const Listing *listing, const Line *line) {
    double tasks = line->tallies[TALLY_TASKS];
    fputs("<td>", listing->out);
    if (line->has_site && tasks > 0) {
        double mean = line->tallies[TALLY_TASK_TIME] / tasks / CLOCK_SECOND;
        fprintf(listing->out, "<span class=site>%.0f task%s of %s</span>", tasks,
                tasks == 1 ? "" : "s", sheet_time(listing->arena, mean));
    } else if (line->has_site) {
        fputs("<span class='site unused'>latent</span>", listing->out);
    }
}

static void write_source(const Listing *listing, const LoadRecord *source) {
    FILE *out = listing->out;
    const Line *lines = mark_lines(listing, source);
    fputs("<h3>", out);
    escape_html(out, source->path);
    fputs("</h3>\n<div class=scrolls><table class=source>\n<tr><th class=r>time<th class=r>"
          "allocation<th class=l>spark site<th class=r>line<th>\n",
          out);
    const char *end = source->text + source->length;
    uint32_t number = 1;
    for (const char *text = source->text; text < end; number++) {
        const char *stop = memchr(text, '\n', end - text);
        size_t length = (stop != NULL ? stop : end) - text;
        const Line *line = &lines[number];
        fputs(share(listing, line, TALLY_SCRIPT_TIME) >= HOT_SHARE ? "<tr class=hot>" : "<tr>",
              out);
        write_share(listing, line, TALLY_SCRIPT_TIME, "heat");
        write_share(listing, line, TALLY_SCRIPT_BYTES, "held");
        write_site(listing, line);
        fprintf(out, "<td class='r number'>%u<td><code>", number);
        escape_html_part(out, text, length);
        fputs("</code>\n", out);
        text += length + 1;
    }
    fputs("</table></div>\n", out);
}

static bool is_repeated(const LoadLog *sources, const LoadRecord *source) {
    for (const LoadRecord *earlier = sources->records.items; earlier < source; earlier++) {
        if (earlier->answer == LOAD_TEXT && strcmp(earlier->path, source->path) == 0) {
            return true;
        }
    }
    return false;
}

void listing_write(FILE *out, Arena *arena, const Runtime *runtime, const LoadLog *sources) {
    Listing listing = {out, arena, runtime_image(runtime), lab_profile(runtime), {0}};
    for (Label label = 0; label < label_count(listing.image); label++) {
        for (Tally tally = 0; tally < TALLY_COUNT; tally++) {
            listing.totals[tally] += (double)profile_read(listing.profile, label, tally);
        }
    }
    VECTOR_EACH (source, sources->records) {
        if (source->answer == LOAD_TEXT && !is_repeated(sources, source)) {
            write_source(&listing, source);
        }
    }
}
