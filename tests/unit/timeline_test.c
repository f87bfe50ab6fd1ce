/* A timeline stays within its memory however long the run, and still covers all of it. */
#include "prts/lab/timeline.h"

#include <criterion/criterion.h>

enum {
    CAPACITY = 64,
    STRETCHES = 100000,
    RARITY = 10000, /* of a long one */
};

Test(timeline, keeps_the_longest_stretches_and_counts_the_others) {
    Timeline *timeline = timeline_create(1, CAPACITY);
    Track *track = timeline->tracks;
    for (int i = 0; i < STRETCHES; i++) {
        Nanoseconds duration = i % RARITY == 0 ? MILLISECONDS(1) : MICROSECONDS(i % 50);
        timeline_add_stretch(track, (Stretch){.start = i, .duration = duration});
        cr_assert(track->count <= CAPACITY);
    }
    int long_ones = 0;
    for (size_t i = 0; i < track->count; i++) {
        long_ones += track->stretches[i].duration == MILLISECONDS(1);
    }
    cr_assert_eq(long_ones, STRETCHES / RARITY);
    cr_assert_eq(track->count + track->left_out, STRETCHES);
    timeline_destroy(timeline);
}

Test(timeline, bins_lose_no_time_as_they_widen) {
    Timeline *timeline = timeline_create(2, CAPACITY);
    Track *track = timeline->tracks;
    for (Nanoseconds now = 0; now < 1000 * (Nanoseconds)STRETCHES; now += 1000) {
        timeline_add_activity(track, ACTIVITY_REDUCING, now, now + 700);
        timeline_add_activity(track, ACTIVITY_COLLECTING, now + 700, now + 1000);
    }
    timeline_close(timeline, 1000 * (Nanoseconds)STRETCHES);
    Nanoseconds reducing = 0;
    for (size_t bin = 0; bin < TIMELINE_BINS; bin++) {
        reducing += track->bins[bin][ACTIVITY_REDUCING];
    }
    cr_assert_eq(reducing, 700 * (Nanoseconds)STRETCHES);
    cr_assert_eq(track->bins[0][ACTIVITY_COLLECTING], track->bin_width * 3 / 10);
    cr_assert_eq(timeline->tracks[1].bin_width, track->bin_width);
    timeline_destroy(timeline);
}

Test(timeline, the_heap_keeps_its_peak) {
    Timeline *timeline = timeline_create(1, CAPACITY);
    for (int i = 0; i < STRETCHES; i++) {
        timeline_add_sample(timeline, (HeapSample){i, i == 777 ? 5000 : 10});
    }
    cr_assert(timeline->sample_count < STRETCHES / 10);
    int peaks = 0;
    for (size_t i = 0; i < timeline->sample_count; i++) {
        peaks += timeline->samples[i].held_bytes == 5000 && timeline->samples[i].time == 777;
    }
    cr_assert_eq(peaks, 1);
    cr_assert(timeline->samples[timeline->sample_count - 1].time > STRETCHES - 100);
    timeline_destroy(timeline);
}
