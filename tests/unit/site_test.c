#include "prts/tasks/site.h"

#include <criterion/criterion.h>

#define LONGEST site_longest_closure(CLOCK_SECOND, 1)

/* Penalises the site as soon as it is open, and gives the time for which it then closes. */
static Nanoseconds penalise(Site *site) {
    Nanoseconds now = site_opens_at(site);
    site_penalise(site, now, LONGEST);
    return site_opens_at(site) - now;
}

Test(site, bad_sparks_close_a_site_for_longer_up_to_a_bound) {
    Site site = {0};
    Nanoseconds first = penalise(&site);
    cr_expect_eq(penalise(&site), 4 * first);
    for (int i = 0; i < 20; i++) {
        penalise(&site);
    }
    cr_expect_eq(penalise(&site), MILLISECONDS(20));
}

Test(site, reports_on_one_moment_count_once) {
    Site site = {0};
    Nanoseconds first = penalise(&site);
    for (int i = 0; i < 16; i++) {
        site_penalise(&site, 1, LONGEST);
    }
    cr_expect_eq(site_opens_at(&site), first);
}

Test(site, a_long_spark_clears_the_record_and_a_short_one_only_helps) {
    Site site = {0};
    Nanoseconds first = penalise(&site);
    site_reward(&site, first);
    cr_expect_eq(penalise(&site), 2 * first);
    site_reward(&site, CLOCK_SECOND);
    cr_expect_eq(penalise(&site), first);
}

Test(site, shunning_closes_even_a_closed_site_for_much_longer) {
    Site site = {0};
    Nanoseconds first = penalise(&site);
    site_shun(&site, 0, LONGEST);
    cr_expect(site_opens_at(&site) > 10 * first);
}

Test(site, closes_only_briefly_while_many_are_idle_after_useful_work) {
    Site site = {0};
    for (int i = 0; i < 20; i++) {
        penalise(&site);
    }
    Nanoseconds now = site_opens_at(&site);
    site_penalise(&site, now, site_longest_closure(MILLISECONDS(1), 63));
    cr_expect_eq(site_opens_at(&site) - now, MICROSECONDS(125));
    cr_expect_eq(site_longest_closure(MILLISECONDS(1), 1), MILLISECONDS(2));
    cr_expect_eq(site_longest_closure(CLOCK_SECOND, 63), MILLISECONDS(20));
}
