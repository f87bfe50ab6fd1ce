/* A run can have a hundred thousand events for each second, so they are written without printf. */
#include "cli/lab/trace.h"

#include "cli/lab/escape.h"
#include "cli/lab/ranking.h"
#include "cli/version.h"
#include "prts/lab/lab.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DIGITS = 20,
    NANOSECOND_DIGITS = 3,
};

typedef struct TaskText {
    const char *name; /* each in JSON */
    const char *site;
} TaskText;

typedef struct Writer {
    FILE *out;
    Arena *arena;
    const Image *image;
    TaskText *texts; /* by label, once it has been needed */
} Writer;

static void put(const Writer *w, const char *text) {
    fwrite_unlocked(text, 1, strlen(text), w->out);
}

/* The last `decimals` digits follow a point. */
static void put_number(const Writer *w, uint64_t number, int decimals) {
    char digits[MAX_DIGITS + 2];
    char *first = digits + sizeof digits;
    for (int place = 0; number > 0 || place <= decimals; place++, number /= 10) {
        if (place == decimals && decimals > 0) {
            *--first = '.';
        }
        *--first = (char)('0' + number % 10);
    }
    fwrite_unlocked(first, 1, digits + sizeof digits - first, w->out);
}

/* Leaves the object open. `kind` holds the members that say what kind of event it is. */
static void begin_event(const Writer *w, const char *name, const char *kind, unsigned worker,
                        Nanoseconds time) {
    put(w, ",\n{\"name\":");
    put(w, name);
    put(w, kind);
    put(w, ",\"pid\":1,\"tid\":");
    put_number(w, worker + 1, 0);
    put(w, ",\"ts\":");
    put_number(w, time, NANOSECOND_DIGITS);
}

static void begin_stretch(const Writer *w, const char *name, const char *kind, unsigned worker,
                          const Stretch *stretch) {
    begin_event(w, name, kind, worker, stretch->start);
    put(w, ",\"dur\":");
    put_number(w, stretch->duration, NANOSECOND_DIGITS);
}

static const char *quote(Arena *arena, const char *text) {
    char *bytes = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&bytes, &length);
    if (memory == NULL) {
        return "\"\"";
    }
    escape_json(memory, text);
    fclose(memory);
    const char *quoted = arena_string(arena, bytes, length);
    free(bytes);
    return quoted;
}

static const TaskText *task_text(const Writer *w, Label label) {
    TaskText *text = &w->texts[label];
    if (text->name == NULL) {
        text->name = quote(w->arena, label_place(w->image, label).function);
        text->site = quote(w->arena, ranking_where(w->arena, w->image, label));
    }
    return text;
}

static void put_task(const Writer *w, unsigned worker, const Stretch *stretch) {
    static const char *const endings[] = {
        [ENDING_FINISHED] = "finished", [ENDING_BLOCKED] = "blocked",  [ENDING_YIELDED] = "yielded",
        [ENDING_PARKED] = "parked",     [ENDING_HALTED] = "run ended", [ENDING_DROPPED] = "dropped",
    };
    if (stretch->victim != TIMELINE_NO_VICTIM) {
        begin_event(w, "\"steal\"", ",\"cat\":\"steal\",\"ph\":\"i\"", worker, stretch->start);
        put(w, ",\"args\":{\"from\":");
        put_number(w, stretch->victim, 0);
        put(w, "}}");
    }
    const TaskText *text = task_text(w, stretch->label);
    begin_stretch(w, text->name, ",\"cat\":\"task\",\"ph\":\"X\"", worker, stretch);
    put(w, ",\"args\":{\"task\":");
    put_number(w, stretch->task, 0);
    put(w, ",\"site\":");
    put(w, text->site);
    put(w, ",\"end\":\"");
    put(w, endings[stretch->ending]);
    put(w, "\"}}");
    if (stretch->ending == ENDING_BLOCKED) {
        begin_event(w, "\"block\"", ",\"cat\":\"block\",\"ph\":\"i\"", worker,
                    stretch->start + stretch->duration);
        put(w, "}");
    }
}

static void put_track(const Writer *w, unsigned worker, const Track *track) {
    static const char *const names[] = {
        [STRETCH_BARRIER] = "\"barrier\"",
        [STRETCH_MINOR] = "\"minor collection\"",
        [STRETCH_MAJOR] = "\"major collection\"",
        [STRETCH_HELP] = "\"helping a collection\"",
    };
    fprintf(w->out,
            ",\n{\"name\":\"thread_name\",\"ph\":\"M\",\"pid\":1,\"tid\":%u,"
            "\"args\":{\"name\":\"worker %u\"}}",
            worker + 1, worker);
    for (const Stretch *stretch = track->stretches; stretch < track->stretches + track->count;
         stretch++) {
        if (stretch->kind == STRETCH_TASK) {
            put_task(w, worker, stretch);
        } else {
            begin_stretch(w, names[stretch->kind], ",\"cat\":\"gc\",\"ph\":\"X\"", worker, stretch);
            put(w, "}");
        }
    }
}

static void put_heap(const Writer *w, HeapSample sample) {
    begin_event(w, "\"heap\"", ",\"ph\":\"C\"", 0, sample.time);
    put(w, ",\"args\":{\"bytes\":");
    put_number(w, sample.held_bytes, 0);
    put(w, "}}");
}

static void begin_trace(FILE *out) {
    fputs("{\"traceEvents\":[\n"
          "{\"name\":\"process_name\",\"ph\":\"M\",\"pid\":1,\"args\":{\"name\":\"prun\"}}",
          out);
}

static void end_trace(FILE *out, bool complete, uint64_t left_out, Nanoseconds shortest) {
    fprintf(out,
            "\n],\n\"displayTimeUnit\":\"ms\",\n\"otherData\":{\"version\":\"%s\",\"recorded\":%s,"
            "\"left_out\":%" PRIu64 ",\"left_out_below_ns\":%" PRId64 "}}\n",
            version_number, complete ? "true" : "false", left_out, shortest);
}

void trace_write(FILE *out, const Runtime *runtime) {
    const Timeline *timeline = lab_timeline(runtime);
    Writer w = {out, arena_create(), runtime_image(runtime), NULL};
    w.texts = ARENA_ARRAY(w.arena, TaskText, label_count(w.image));
    uint64_t left_out = 0;
    Nanoseconds shortest = 0;
    begin_trace(out);
    for (unsigned worker = 0; worker < timeline->track_count; worker++) {
        put_track(&w, worker, &timeline->tracks[worker]);
        left_out += timeline->tracks[worker].left_out;
        shortest = clock_max(shortest, timeline->tracks[worker].shortest);
    }
    put_heap(&w, (HeapSample){0});
    for (size_t i = 0; i < timeline->sample_count; i++) {
        put_heap(&w, timeline->samples[i]);
    }
    end_trace(out, true, left_out, shortest);
    arena_destroy(w.arena);
}

void trace_write_placeholder(FILE *out) {
    begin_trace(out);
    end_trace(out, false, 0, 0);
}
