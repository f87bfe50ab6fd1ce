/* Tasks, sparks and failures, on lifted Core that makes sure a spark is taken by another worker.
 * Chaos gives every worker a turn, so these need no particular number of CPUs. */
#include "prts/stats.h"
#include "tests/unit/lifted.h"

#include <criterion/criterion.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    SEEDS = 5,
    MANY_THREADS = 16,
};

#define MEBIBYTES(count) ((size_t)(count) << 20)

/* `hand_over x` returns once another task has claimed x, or at once if there are no sparks.
 * `churn n` keeps n list cells for a while, which brings on major collections. */
static const char common[] =
    "(function spin (!n) (case n k (0 0) (_ (case (%subtract n 1) m (_ (spin m))))))"
    "(function hand_over (x) (case (%spark x) s ((False) 0) ((True) (case (spin 2000) w (_"
    "  (case (%dismiss x) d ((False) 0) ((True) (hand_over x))))))))"
    "(function build (!n xs) (case n k (0 xs) (_ (case (%subtract n 1) m (_"
    "  (let c (Cons n xs) (build m c)))))))"
    "(function churn (!n) (case (build n Nil) xs (_ 0)))"
    "(function climb (!n) (case n k (0 0) (_ (case (%subtract n 1) m (_"
    "  (case (climb m) r (_ (%add r 1))))))))"
    "(thunk spinning (!n) (spin n))"
    "(thunk climbing (!n) (climb n))"
    "(thunk churning (!n) (churn n))"
    "(thunk later (!n) (nfib n))"
    "(function nfib (!n) (case (%int_less_equal n 1) t ((True) 1) ((False)"
    "  (case (%int_subtract n 2) m (_ (latent s (suspend later m)"
    "  (case (%int_subtract n 1) k (_ (case (nfib k) a (_"
    "  (case (case (%is_promoted s) p ((True) s) ((False) (nfib m))) b (_"
    "  (case (%int_add a b) c (_ (%int_add c 1)))))))))))))))";

static Arena *arena;
static RuntimeStats stats;
static unsigned workers_with_tasks;
static char errors[256];

static void set_up(void) {
    arena = arena_create();
}

static void tear_down(void) {
    arena_destroy(arena);
}

TestSuite(tasks, .init = set_up, .fini = tear_down);

static Runtime *create(const char *text, RuntimeOptions options) {
    const Image *image = lifted_compile(arena, arena_format(arena, "%s%s", common, text));
    Runtime *runtime = runtime_create(image, &options);
    cr_assert_not_null(runtime);
    return runtime;
}

/* Sets `errors` and the counters too. */
static int run_and_destroy(Runtime *runtime) {
    int capture = memfd_create("errors", 0);
    int saved = dup(STDERR_FILENO);
    dup2(capture, STDERR_FILENO);
    int status = runtime_run(runtime);
    dup2(saved, STDERR_FILENO);
    memset(errors, 0, sizeof errors);
    cr_assert(pread(capture, errors, sizeof errors - 1, 0) >= 0);
    close(saved);
    close(capture);

    stats = runtime_stats(runtime);
    workers_with_tasks = 0;
    for (unsigned worker = 0; worker < stats.threads; worker++) {
        TaskCounts counts = runtime_worker_stats(runtime, worker).counts;
        workers_with_tasks += counts.tasks_started + counts.tasks_resumed > 0;
    }
    runtime_destroy(runtime);
    return status;
}

static int run(const char *text, RuntimeOptions options) {
    return run_and_destroy(create(text, options));
}

/* The status and stderr must be those of one worker, whatever the schedule. */
static void expect(const char *text, int status, const char *message) {
    RuntimeOptions options = {.threads = 1,
                              .heap_bytes = MEBIBYTES(64),
                              .stack_bytes = MEBIBYTES(8),
                              .nursery_bytes = 64 << 10};
    cr_assert_eq(run(text, options), status, "%s", errors);
    cr_assert_not_null(strstr(errors, message), "%s", errors);
    const char *alone = arena_format(arena, "%s", errors);
    for (options.chaos_seed = 1; options.chaos_seed <= SEEDS; options.chaos_seed++) {
        options.threads = 1 + options.chaos_seed;
        cr_assert_eq(run(text, options), status, "%s", errors);
        cr_assert_str_eq(errors, alone);
    }
}

Test(tasks, promoted_sparks_give_the_same_sum) {
    expect("(caf main (case (nfib 24) n (_ (%mod n 251))))", 150049 % 251, "");
}

/* The inner call tries again until its spark is promoted. By then the outer one must have been. */
Test(tasks, the_oldest_latent_spark_is_promoted_first) {
    const char *text =
        "(function inner (!n) (latent s (suspend climbing n) (case (spin 5000) z (_"
        "  (case (%is_promoted s) p ((True) s) ((False) (inner n)))))))"
        "(caf main (latent s (suspend climbing 40) (case (inner 2) i (_"
        "  (case (%is_promoted s) p ((False) 0) ((True) (case s v (_ (%add v i)))))))))";
    cr_expect_eq(run(text, (RuntimeOptions){.threads = 2, .chaos_seed = 1}), 42);
}

Test(tasks, a_sequential_program_wakes_no_other_worker) {
    cr_assert_eq(run("(caf main (spin 3000000))", (RuntimeOptions){.threads = MANY_THREADS}), 0);
    cr_expect_eq(workers_with_tasks, 1);
    cr_expect_eq(stats.total.counts.tasks_started, 1);
}

Test(tasks, sparks_can_be_switched_off) {
    RuntimeOptions options = {.threads = 4, .sparks_off = true, .chaos_seed = 1};
    cr_expect_eq(run("(caf main (case (nfib 20) n (_ (%workers 0))))", options), 1);
    cr_expect_eq(stats.total.counts.tasks_started, 1);
}

Test(tasks, peek_gives_only_what_is_evaluated) {
    expect("(caf main (let x (suspend climbing 7) (case (%peek x 30) a (_ (case x v (_"
           "  (case (%peek x 100) b (_ (%add a b)))))))))",
           37, "");
}

Test(tasks, many_waiters_share_one_evaluation) {
    expect("(thunk plus (x !n) (case x v (_ (%add v n))))"
           "(function fan (x !n) (case n k (0 0) (_ (let y (suspend plus x n)"
           "  (case (hand_over y) h (_ (case (%subtract n 1) m (_"
           "  (case (fan x m) r (_ (case y v (_ (%add r v)))))))))))))"
           "(caf main (let x (suspend churning 300000) (fan x 20)))",
           210, "");
}

#define FAILING "(thunk failing (!n) (case (spin n) z (_\n(%div 1 z))))"

Test(tasks, a_failed_spark_is_silent_until_it_is_demanded) {
    expect(FAILING "(caf main (let x (suspend failing 10) (case (hand_over x) h (_"
                   "  (case (churn 300000) c (_ (%peek x 5)))))))",
           5, "");
    expect(FAILING "(caf main (let x (suspend failing 10) (case (hand_over x) h (_"
                   "  (case (churn 300000) c (_ x))))))",
           1, "test.m:2");
}

Test(tasks, a_failure_reaches_a_task_that_already_waits) {
    expect(FAILING "(caf main (let x (suspend failing 500000) (case (hand_over x) h (_ x))))", 1,
           "test.m:2");
}

Test(tasks, a_cycle_across_tasks_is_a_black_hole_while_others_run) {
    expect("\n(caf a (case (spin 200000) z (_\n(case b v (_ (%add v 1))))))"
           "(caf b (case (spin 100000) z (_\n(case a v (_ (%add v 2))))))"
           "(caf main (let x (suspend spinning -1) (case (hand_over x) h (_"
           "  (case (hand_over b) i (_ (case a v (_ (%peek x v)))))))))",
           1, "test.m:2");
    cr_expect_not_null(strstr(errors, "black hole"));
}

Test(tasks, a_cycle_that_nobody_needs_is_harmless) {
    expect("(caf a (case a v (_ (%add v 1))))"
           "(caf main (case (hand_over a) h (_ (case (churn 300000) c (_ 9)))))",
           9, "");
}

Test(tasks, an_unreachable_task_is_dropped) {
    expect("(caf main (let x (suspend spinning -1) (case (hand_over x) h (_ (churn 900000)))))", 0,
           "");
    cr_expect(stats.total.counts.tasks_dropped > 0);
}

Test(tasks, an_unneeded_task_exhausts_neither_stack_nor_heap) {
    expect("(caf main (let x (suspend climbing -1) (let y (suspend churning -1)"
           "  (case (hand_over x) h (_ (case (hand_over y) i (_ (case (spin 3000000) s (_"
           "  (case (churn 700000) c (_ (case (%peek x 4) p (_ (%peek y p))))))))))))))",
           4, "");
}

Test(tasks, a_full_heap_costs_the_greedy_task_and_not_its_neighbour) {
    expect("(caf main (let x (suspend climbing 700000) (let y (suspend churning -1)"
           "  (case (hand_over x) h (_ (case (hand_over y) i (_ (case (spin 1000000) s (_"
           "  (case (churn 700000) c (_ (case x v (_ (case (%mod v 251) r (_ (%peek y "
           "r))))))))))))))))",
           700000 % 251, "");
}

Test(tasks, a_task_that_was_held_back_gets_the_whole_stack_once_needed) {
    expect("(caf main (let x (suspend climbing 700000) (case (hand_over x) h (_"
           "  (case (spin 1000000) s (_ (case x v (_ (%mod v 251)))))))))",
           700000 % 251, "");
}

Test(tasks, limits_are_reported_alike_from_any_task) {
    expect("(caf main (let x (suspend climbing -1) (case (hand_over x) h (_ x))))", 1, "+stack");
    expect("(caf main (let x (suspend churning -1) (case (hand_over x) h (_ x))))", 1, "+heap");
}

static void *interrupt(void *runtime) {
    runtime_interrupt(runtime);
    return NULL;
}

Test(tasks, an_interrupt_ends_an_endless_run) {
    Runtime *runtime = create("(caf main (nfib 100))", (RuntimeOptions){.threads = 4});
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, NULL, interrupt, runtime), 0);
    cr_expect_eq(runtime_run(runtime), 130);
    pthread_join(thread, NULL);
    runtime_destroy(runtime);
}

static size_t mapped_bytes(void) {
    char pages[64];
    FILE *file = fopen("/proc/self/statm", "re");
    cr_assert(file != NULL && fgets(pages, sizeof pages, file) != NULL);
    fclose(file);
    return strtoull(pages, NULL, 10) * sysconf(_SC_PAGESIZE);
}

Test(tasks, a_refused_thread_is_a_message) {
    Runtime *runtime = create("(caf main 0)", (RuntimeOptions){.threads = 2});
    struct rlimit before;
    cr_assert_eq(getrlimit(RLIMIT_AS, &before), 0);
    struct rlimit tight = {mapped_bytes() + MEBIBYTES(4), before.rlim_max};
    cr_assert_eq(setrlimit(RLIMIT_AS, &tight), 0);
    struct rlimit applied;
    if (getrlimit(RLIMIT_AS, &applied) != 0 || applied.rlim_cur != tight.rlim_cur) {
        cr_skip_test("an emulator ignores the limit");
    }
    int status = run_and_destroy(runtime);
    setrlimit(RLIMIT_AS, &before);
    cr_expect_eq(status, 1);
    cr_expect_not_null(strstr(errors, "refused a worker thread"), "%s", errors);
}
