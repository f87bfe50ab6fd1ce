/* Workers that take numbered jobs, and now and then stop the world. */
#include "prts/gc/budget.h"
#include "scheduler/cpus.h"
#include "scheduler/scheduler.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    WORKERS = 8,
    TURNS = 3,
    JOBS = 2000,
    JOBS_BETWEEN_STOPS = 7,
};

/* The counters are sequentially consistent, as the scheduler asks of work. */
static Scheduler *scheduler;
static _Atomic(int) offered;
static _Atomic(int) done;
static _Atomic(int) working;
static _Atomic(int) faults;
static Event progress;
static int jobs_of[WORKERS];
static int stops; /* only a leader touches it */

static int add(_Atomic(int) *counter, int change) {
    return atomic_fetch_add_explicit(counter, change, memory_order_seq_cst) + change;
}

static bool take_job(void) {
    int left = add(&offered, 0);
    while (left > 0 && !atomic_compare_exchange_weak_explicit(
                           &offered, &left, left - 1, memory_order_seq_cst, memory_order_seq_cst)) {
    }
    return left > 0;
}

static void do_job(unsigned worker) {
    add(&faults, add(&working, 1) > TURNS);
    event_relax();
    add(&working, -1);
    unsigned others = 0;
    if (++jobs_of[worker] % JOBS_BETWEEN_STOPS == 0 &&
        scheduler_stop_world(scheduler, worker, &others)) {
        add(&faults, add(&working, 0) != 0 || others >= TURNS);
        stops++;
        world_restart(scheduler_world(scheduler));
    }
    add(&done, 1);
    event_notify(&progress);
}

static void run(void *context, unsigned worker) {
    (void)context;
    while (!scheduler_is_stopping(scheduler)) {
        if (take_job()) {
            scheduler_end_search(scheduler, true);
            do_job(worker);
            scheduler_begin_search(scheduler);
        }
        scheduler_sleep(scheduler, worker);
    }
}

static void ignore(void *context, unsigned worker) {
    (void)context;
    (void)worker;
}

static bool has_work(void *context) {
    (void)context;
    return add(&offered, 0) > 0;
}

static void refused(void *context, int error) {
    (void)context;
    (void)error;
    abort();
}

static void offer_and_await(int jobs) {
    int goal = add(&done, 0) + jobs;
    add(&offered, jobs);
    scheduler_wake(scheduler);
    for (uint32_t seen = event_read(&progress); add(&done, 0) < goal;
         seen = event_read(&progress)) {
        event_wait(&progress, seen, 0, CLOCK_NEVER);
    }
}

/* A lost wake-up shows as a hang. */
static void run_jobs(int at_a_time) {
    SchedulerHooks hooks = {NULL, run, ignore, ignore, has_work, refused};
    scheduler = scheduler_create(WORKERS, TURNS, TURNS, &hooks);
    for (int i = 0; i < JOBS; i += at_a_time) {
        offer_and_await(at_a_time);
    }
    cr_assert(scheduler_stop(scheduler));
    scheduler_destroy(scheduler);
    cr_expect_eq(add(&faults, 0), 0);
    cr_expect(stops > 0);
    for (int worker = 0; worker < WORKERS; worker++) {
        cr_expect(jobs_of[worker] > 0, "worker %d had no job", worker);
    }
}

Test(scheduler, a_single_job_is_never_overlooked) {
    run_jobs(1);
}

Test(scheduler, turns_go_round_and_a_leader_runs_alone) {
    run_jobs(JOBS);
}

static void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    cr_assert_not_null(file);
    fputs(text, file);
    cr_assert_eq(fclose(file), 0);
}

static unsigned quota_of(const char *membership) {
    write_file("membership", membership);
    return cpus_quota("membership", ".");
}

static size_t memory_of(const char *membership) {
    write_file("membership", membership);
    return budget_cgroup_memory("membership", ".");
}

Test(cgroup, the_tightest_limit_of_a_group_and_its_ancestors_counts) {
    char folder[] = "cpus_test_XXXXXX";
    cr_assert(mkdtemp(folder) != NULL && chdir(folder) == 0);
    cr_assert(mkdir("a", S_IRWXU) == 0 && mkdir("a/b", S_IRWXU) == 0 && mkdir("cpu", S_IRWXU) == 0);
    write_file("a/cpu.max", "250000 100000\n");
    write_file("a/b/cpu.max", "max 100000\n");
    write_file("cpu/cpu.cfs_quota_us", "50000\n");
    write_file("cpu/cpu.cfs_period_us", "100000\n");
    cr_assert(mkdir("memory", S_IRWXU) == 0);
    write_file("a/memory.max", "268435456\n");
    write_file("a/b/memory.max", "max\n");
    write_file("memory/memory.limit_in_bytes", "8589934592\n");

    cr_expect_eq(quota_of("0::/a/b\n"), 3);
    cr_expect_eq(quota_of("0::/\n"), 0);
    cr_expect_eq(quota_of("4:cpu,cpuacct:/hidden/by/a/container\n"), 1);
    cr_expect_eq(quota_of("4:cpuset:/\nnonsense\n"), 0);
    cr_expect_eq(cpus_quota("missing", "."), 0);
    cr_expect_eq(memory_of("0::/a/b\n"), 268435456);
    cr_expect_eq(memory_of("0::/\n"), 0);
    cr_expect_eq(memory_of("4:memory:/hidden\n"), 8589934592);

    const char *const made[] = {"a/b/memory.max",
                                "a/memory.max",
                                "memory/memory.limit_in_bytes",
                                "memory",
                                "membership",
                                "a/b/cpu.max",
                                "a/cpu.max",
                                "cpu/cpu.cfs_quota_us",
                                "cpu/cpu.cfs_period_us",
                                "a/b",
                                "a",
                                "cpu"};
    for (size_t i = 0; i < sizeof made / sizeof made[0]; i++) {
        cr_expect_eq(remove(made[i]), 0);
    }
    cr_expect(chdir("..") == 0 && rmdir(folder) == 0);
}
