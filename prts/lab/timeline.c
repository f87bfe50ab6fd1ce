#include "prts/lab/timeline.h"

#include <stdlib.h>

#define FIRST_BIN_WIDTH MICROSECONDS(1)
#define FIRST_THRESHOLD MICROSECONDS(1)

enum {
    MAX_SAMPLES = 2048
};

Timeline *timeline_create(unsigned workers, size_t stretches) {
    Timeline *timeline = calloc(1, sizeof *timeline);
    if (timeline == NULL) {
        return NULL;
    }
    timeline->stride = 1;
    timeline->samples = calloc(MAX_SAMPLES, sizeof *timeline->samples);
    timeline->tracks = calloc(workers, sizeof *timeline->tracks);
    bool complete = timeline->samples != NULL && timeline->tracks != NULL;
    while (complete && timeline->track_count < workers) {
        Track *track = &timeline->tracks[timeline->track_count++];
        track->capacity = stretches / workers;
        track->stretches = malloc(track->capacity * sizeof *track->stretches);
        track->bin_width = FIRST_BIN_WIDTH;
        track->bins = calloc(TIMELINE_BINS, sizeof *track->bins);
        complete = track->stretches != NULL && track->bins != NULL;
    }
    if (!complete) {
        timeline_destroy(timeline);
        return NULL;
    }
    return timeline;
}

void timeline_destroy(Timeline *timeline) {
    for (unsigned i = 0; i < timeline->track_count; i++) {
        free(timeline->tracks[i].stretches);
        free(timeline->tracks[i].bins);
    }
    free(timeline->tracks);
    free(timeline->samples);
    free(timeline);
}

/* Frees a quarter of the track at least, so thinning takes constant time for each stretch. */
static void thin(Track *track) {
    while (track->count > track->capacity / 4 * 3) {
        track->shortest =
            track->shortest == 0 ? FIRST_THRESHOLD : track->shortest + track->shortest / 2;
        size_t kept = 0;
        for (size_t i = 0; i < track->count; i++) {
            if (track->stretches[i].duration >= track->shortest) {
                track->stretches[kept++] = track->stretches[i];
            }
        }
        track->left_out += track->count - kept;
        track->count = kept;
    }
}

void timeline_add_stretch(Track *track, Stretch stretch) {
    if (track->count == track->capacity) {
        thin(track);
    }
    if (stretch.duration >= track->shortest) {
        track->stretches[track->count++] = stretch;
    } else {
        track->left_out++;
    }
}

static void widen_bins(Track *track, Nanoseconds end) {
    for (; end >= track->bin_width * TIMELINE_BINS; track->bin_width *= 2) {
        for (size_t i = 0; i < TIMELINE_BINS; i++) {
            for (int activity = 0; activity < ACTIVITY_COUNT; activity++) {
                track->bins[i][activity] =
                    2 * i < TIMELINE_BINS
                        ? track->bins[2 * i][activity] + track->bins[2 * i + 1][activity]
                        : 0;
            }
        }
    }
}

void timeline_add_activity(Track *track, Activity activity, Nanoseconds from, Nanoseconds to) {
    widen_bins(track, to);
    for (Nanoseconds bin = from / track->bin_width; from < to; bin++) {
        Nanoseconds until = clock_min(to, (bin + 1) * track->bin_width);
        track->bins[bin][activity] += until - from;
        from = until;
    }
}

static HeapSample larger(HeapSample earlier, HeapSample later) {
    return earlier.held_bytes > later.held_bytes ? earlier : later;
}

void timeline_add_sample(Timeline *timeline, HeapSample sample) {
    HeapSample *samples = timeline->samples;
    if (timeline->collections++ % timeline->stride != 0) {
        samples[timeline->sample_count - 1] = larger(samples[timeline->sample_count - 1], sample);
        return;
    }
    if (timeline->sample_count == MAX_SAMPLES) {
        timeline->sample_count /= 2;
        timeline->stride *= 2;
        for (size_t i = 0; i < timeline->sample_count; i++) {
            samples[i] = larger(samples[2 * i], samples[2 * i + 1]);
        }
    }
    samples[timeline->sample_count++] = sample;
}

void timeline_close(Timeline *timeline, Nanoseconds end) {
    for (unsigned i = 0; i < timeline->track_count; i++) {
        widen_bins(&timeline->tracks[i], end);
    }
}
