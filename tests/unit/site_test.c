#include "prts/tasks/site.h"

#include <criterion/criterion.h>

/* Penalises the site as soon as it is open, and gives the time for which it then closes. */
static Nanoseconds penalise(Site *site) {
    Nanoseconds now = site_opens_at(site);
    site_penalise(site, now);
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
        site_penalise(&site, 1);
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
    site_shun(&site, 0);
    cr_expect(site_opens_at(&site) > 10 * first);
}
