#include "prts/spark.h"

#include "prts/lab/probe.h"
#include "prts/primitive.h"
#include "prts/tasks/lifecycle.h"

#define HEARTBEAT MICROSECONDS(10)

/* Some twenty times what a frame takes to search. The clock would count a page fault too. */
#define REST_FOR_EACH_FRAME ((Nanoseconds)80)

enum {
    SITE_SHIFT = 48, /* an item of a deque is a thunk's address, with a site above it */
    MAX_SITES = 1 << 15,
    MOST_PROMOTIONS_IN_A_BEAT = 16,
    FRAMES_FOR_EACH_PROMOTION = 32,
    PROMOTIONS_BEFORE_BLOCKING = 2,
    DEEPEST_DISMISSAL = 64,
};

#define ITEM_SPECULATIVE ((DequeItem)1 << 63)

static Value item_thunk(DequeItem item) {
    return item & (((DequeItem)1 << SITE_SHIFT) - 1);
}

static uint32_t item_site(DequeItem item) {
    return (uint32_t)(item >> SITE_SHIFT) % MAX_SITES;
}

static DequeItem make_item(Value thunk, uint32_t site) {
    return thunk | (DequeItem)site << SITE_SHIFT;
}

static uint32_t site_of(const ImageSpark *spark) {
    return SPARK_FIRST_SITE + spark->site % (MAX_SITES - SPARK_FIRST_SITE);
}

size_t spark_site_count(const Image *image) {
    size_t count = (size_t)SPARK_FIRST_SITE + image->site_count;
    return count < MAX_SITES ? count : MAX_SITES;
}

static bool is_unclaimed(Value value) {
    Word state = value_is_evaluated(value) ? value : thunk_read(value);
    return !value_is_evaluated(state) && header_is_unclaimed(state);
}

static void set_hungry(Reducer *reducer, bool hungry) {
    /* Relaxed: only this worker uses it. */
    atomic_store_explicit(&reducer->machine.hungry, hungry, memory_order_relaxed);
}

static bool offer(Reducer *reducer, Value thunk, uint32_t site, bool speculative) {
    Runtime *runtime = reducer->runtime;
    if (run_is_solo(runtime)) {
        atomic_store_explicit(&runtime->solo, false, memory_order_relaxed);
    }
    reducer_share(reducer);
    return deque_push(&reducer->sparks,
                      make_item(thunk, site) | (speculative ? ITEM_SPECULATIVE : 0));
}

static bool any_is_queued(Runtime *runtime) {
    unsigned count = run_workers_begun(runtime);
    for (unsigned number = 0; number < count; number++) {
        if (!deque_is_empty(&runtime->reducers[number]->sparks)) {
            return true;
        }
    }
    return false;
}

void spark_review_solo(Runtime *runtime) {
    bool solo = pool_live(&runtime->pool) == 1 && !any_is_queued(runtime);
    atomic_store_explicit(&runtime->solo, solo, memory_order_relaxed);
}

static void review_solo(void *context) {
    spark_review_solo(context);
}

/* Promotion */

typedef struct Search {
    Reducer *reducer;
    Nanoseconds now;
    Nanoseconds reopens_at; /* the first of the closed sites that were passed over */
    size_t reserved_words;
    size_t frames_seen;
    bool overrules; /* it may take from closed sites too */

    /* The frames of one chunk that have an open spark. The ring keeps the oldest. */
    unsigned found;
    Word *frames[MOST_PROMOTIONS_IN_A_BEAT];
} Search;

static const ImageSpark *first_open_spark(Search *search, const Word *frame) {
    Runtime *runtime = search->reducer->runtime;
    const ImageCode *code = &runtime->image->codes[frame[0]];
    for (uint32_t i = 0; i < code->spark_count; i++) {
        const ImageSpark *spark = &code->sparks[i];
        if (frame[spark->slot] != VALUE_LATENT) {
            continue;
        }
        Nanoseconds opens_at = site_opens_at(&runtime->sites[site_of(spark)]);
        if (opens_at <= search->now || search->overrules || run_is_chaotic(runtime)) {
            return spark;
        }
        search->reopens_at = clock_min(search->reopens_at, opens_at);
    }
    return NULL;
}

static bool note_if_open(void *context, const Word *frame) {
    Search *search = context;
    search->frames_seen++;
    if (first_open_spark(search, frame) == NULL) {
        return false;
    }
    search->frames[search->found++ % MOST_PROMOTIONS_IN_A_BEAT] = (Word *)frame;
    return true;
}

static bool promote_one(Search *search, Word *frame) {
    Reducer *reducer = search->reducer;
    Machine *m = &reducer->machine;
    Task *task = reducer->task;
    const ImageSpark *spark = first_open_spark(search, frame);
    if (spark == NULL) {
        return false;
    }
    uint32_t words = header_words(spark->header);
    if (!heap_make_room(m, 1 + words + search->reserved_words)) {
        return false;
    }
    Word *node = m->hp;
    m->hp += 1 + words;
    node[0] = spark->header;
    for (uint32_t i = 0; i < words; i++) {
        node[1 + i] = frame[spark->captures[i]];
    }
    for (uint64_t rest = spark->released; rest != 0; rest &= rest - 1) {
        frame[spark->captures[__builtin_ctzll(rest)]] = value_from_small(0);
    }
    frame[spark->slot] = value_from_node(node, TAG_THUNK);
    task->last_site = site_of(spark);
    task->promoted_at = search->now;
    reducer->counts.sparks_promoted++;
    PROBE(reducer, probe_offer(reducer, frame[spark->slot], spark->site, true));
    return offer(reducer, frame[spark->slot], task->last_site, task->speculative);
}

/* Divide and conquer leaves a few frames, of which the oldest holds most of the work. Many frames
 * mean a linear recursion with sparks all of a size, so one search hands out several. */
static unsigned promote_oldest(Search *search, unsigned wanted) {
    stack_find_oldest(&search->reducer->task->stack, note_if_open, search);
    unsigned most = search->found / FRAMES_FOR_EACH_PROMOTION;
    most = most > wanted ? most : wanted;
    most = most < MOST_PROMOTIONS_IN_A_BEAT ? most : MOST_PROMOTIONS_IN_A_BEAT;
    unsigned count = 0;
    for (unsigned age = 1; age <= search->found && age <= most; age++) {
        Word *frame = search->frames[(search->found - age) % MOST_PROMOTIONS_IN_A_BEAT];
        while (count < most && promote_one(search, frame)) {
            count++;
        }
    }
    return count;
}

/* One site can give both large sparks and tiny ones, and those who get the tiny ones would keep it
 * closed. So a long task waits out only the closure that it met. */
static bool has_waited_enough(const Reducer *reducer, Nanoseconds now) {
    const Task *task = reducer->task;
    return now >= task->search_again_at &&
           now - clock_max(task->promoted_at, task->started_at) >= SITE_AMPLE_SPARK;
}

/* Returns how many it promoted. A long search delays the next, so searching takes a bounded share
 * of the time however deep the stack is. */
static unsigned promote(Reducer *reducer, Nanoseconds now, unsigned wanted, size_t reserved_words) {
    Task *task = reducer->task;
    bool overrules = has_waited_enough(reducer, now);
    if (now >= task->search_again_at) {
        stack_restart_search(&task->stack);
        task->search_again_at = CLOCK_NEVER;
    }
    Search search = {.reducer = reducer,
                     .now = now,
                     .reopens_at = task->search_again_at,
                     .reserved_words = reserved_words,
                     .overrules = overrules};
    unsigned count = promote_oldest(&search, wanted);
    Nanoseconds rested = now + REST_FOR_EACH_FRAME * (Nanoseconds)search.frames_seen;
    task->search_again_at = search.reopens_at > rested ? search.reopens_at : rested;
    reducer_set_next_beat(reducer,
                          count == 0 && rested > now + HEARTBEAT ? rested : now + HEARTBEAT);
    return count;
}

static bool may_promote(Reducer *reducer) {
    return reducer->runtime->parallel && run_admits_tasks(reducer->runtime);
}

void spark_answer(Reducer *reducer, size_t words) {
    Runtime *runtime = reducer->runtime;
    set_hungry(reducer, false);
    if (!may_promote(reducer)) {
        return;
    }
    if (!run_is_solo(runtime) && pool_live(&runtime->pool) == 1) {
        scheduler_if_alone(runtime->scheduler, review_solo);
    }
    bool forced = reducer_whim(reducer, 2);
    Nanoseconds now = run_clock(runtime);
    if (!forced && (run_idle_turns(runtime) == 0 || now < reducer_next_beat(reducer))) {
        return;
    }
    nap_end_those_over(reducer, now);
    unsigned wanted = run_searchers(runtime);
    wanted = wanted == 0 ? 1 : wanted;
    if ((!forced && !deque_is_empty(&reducer->sparks)) ||
        promote(reducer, now, wanted, words) > 0) {
        scheduler_wake(runtime->scheduler);
    } else if (forced || site_opens_at(&runtime->sites[SPARK_HUNGER_SITE]) <= now) {
        set_hungry(reducer, true);
    }
}

bool spark_is_held_back(Runtime *runtime, const Task *task) {
    return task->search_again_at != CLOCK_NEVER ||
           site_opens_at(&runtime->sites[SPARK_HUNGER_SITE]) > run_clock(runtime);
}

/* Judging sites */

void spark_note_start(Reducer *reducer, uint32_t site) {
    Task *task = reducer->task;
    task->origin = site;
    task->last_site = site;
    task->started_at = reducer->activity_since;
    task->promoted_at = 0;
    task->search_again_at = CLOCK_NEVER;
}

static Nanoseconds longest_closure(Runtime *runtime, Nanoseconds now) {
    /* Relaxed, as is the store: it only gives advice. */
    Nanoseconds ample_at = atomic_load_explicit(&runtime->ample_at, memory_order_relaxed);
    return site_longest_closure(now - ample_at, run_idle_turns(runtime));
}

static void penalise(Runtime *runtime, uint32_t site, Nanoseconds now) {
    site_penalise(&runtime->sites[site], now, longest_closure(runtime, now));
}

static void judge_origin(Reducer *reducer, Nanoseconds now) {
    Task *task = reducer->task;
    Nanoseconds ran = now - task->started_at;
    if (task->id != TASK_MAIN && now - reducer->activity_since >= SITE_AMPLE_SPARK) {
        atomic_store_explicit(&reducer->runtime->ample_at, now, memory_order_relaxed);
    }
    if (task->origin != SPARK_NO_SITE) {
        if (ran < SITE_TINY_SPARK) {
            penalise(reducer->runtime, task->origin, now);
        } else {
            site_reward(&reducer->runtime->sites[task->origin], ran);
            reducer->was_useful = true;
        }
        task->origin = SPARK_NO_SITE;
    }
}

void spark_note_block(Reducer *reducer) {
    Task *task = reducer->task;
    Nanoseconds now = run_clock(reducer->runtime);
    judge_origin(reducer, now);
    if (now - task->promoted_at < SITE_TINY_SPARK) {
        penalise(reducer->runtime, task->last_site, now);
    }
    /* Speculation that keeps blocking at once is following another task down a list, and its sparks
     * would only join the queue. */
    bool follows = task->speculative && now - reducer->activity_since < SITE_TINY_SPARK;
    if (!follows && may_promote(reducer)) {
        promote(reducer, now, PROMOTIONS_BEFORE_BLOCKING, 0);
    }
    task->promoted_at = 0;
    set_hungry(reducer, false);
}

void spark_note_end(Reducer *reducer) {
    Nanoseconds now = run_clock(reducer->runtime);
    reducer->was_useful |= now - reducer->task->started_at >= SITE_TINY_SPARK;
    judge_origin(reducer, now);
    set_hungry(reducer, false);
}

/* Taking sparks */

static void note_fizzle(Reducer *reducer, DequeItem item) {
    reducer->counts.sparks_fizzled++;
    if (item_site(item) != SPARK_NO_SITE) {
        penalise(reducer->runtime, item_site(item), run_clock(reducer->runtime));
    }
}

static bool start_from(Reducer *reducer, Deque *deque, DequeItem (*take)(Deque *)) {
    while (!deque_is_empty(deque)) {
        DequeItem item = take(deque);
        if (item == DEQUE_NONE) {
            break;
        }
        if (!is_unclaimed(item_thunk(item))) {
            note_fizzle(reducer, item);
        } else if (lifecycle_start(reducer, item_thunk(item), item_site(item))) {
            reducer->task->speculative = (item & ITEM_SPECULATIVE) != 0;
            return true;
        } else {
            break;
        }
    }
    return false;
}

bool spark_start(Reducer *reducer) {
    Runtime *runtime = reducer->runtime;
    if (!run_admits_tasks(runtime)) {
        return false;
    }
    if (!reducer_whim(reducer, 2) && start_from(reducer, &reducer->sparks, deque_pop)) {
        return true;
    }
    unsigned count = run_workers_begun(runtime);
    unsigned first = reducer_random(reducer, count);
    for (unsigned i = 0; i < count; i++) {
        Reducer *victim = runtime->reducers[(first + i) % count];
        if (start_from(reducer, &victim->sparks, deque_steal)) {
            PROBE(reducer, probe_steal(reducer, victim));
            reducer->counts.sparks_stolen += victim != reducer;
            return true;
        }
    }
    return false;
}

bool spark_is_available(Runtime *runtime) {
    return run_admits_tasks(runtime) && any_is_queued(runtime);
}

typedef struct Sweep {
    Reducer *reducer;
    const Collector *collector;
} Sweep;

static DequeItem sweep_item(void *context, DequeItem item) {
    Sweep *sweep = context;
    Value thunk = collect_survivor(sweep->collector, item_thunk(item));
    if (thunk == VALUE_NONE) {
        sweep->reducer->counts.sparks_collected++;
        return DEQUE_NONE;
    }
    if (!is_unclaimed(thunk)) {
        sweep->reducer->counts.sparks_fizzled++;
        return DEQUE_NONE;
    }
    PROBE(sweep->reducer, probe_move(sweep->reducer, item_thunk(item), thunk));
    return item - item_thunk(item) + thunk;
}

void spark_sweep(Reducer *reducer, const Collector *collector) {
    Sweep sweep = {reducer, collector};
    deque_filter(&reducer->sparks, sweep_item, &sweep);
}

/* Primitives */

Value primitive_spark(Machine *m, const Value *operands) {
    Reducer *reducer = m->reducer;
    Task *task = reducer->task;
    bool was_asked = atomic_load_explicit(&m->hungry, memory_order_relaxed);
    set_hungry(reducer, false);
    if (!m->runtime->parallel || !is_unclaimed(operands[0])) {
        return VALUE_FALSE;
    }
    PROBE(reducer, probe_offer(reducer, operands[0], PROBE_NO_SITE, was_asked));
    if (!offer(reducer, operands[0], was_asked ? SPARK_HUNGER_SITE : SPARK_NO_SITE, true)) {
        return VALUE_FALSE;
    }
    /* A task that deals out work has paid for itself, however briefly it runs. */
    task->origin = SPARK_NO_SITE;
    reducer->counts.sparks_offered++;
    scheduler_wake(m->runtime->scheduler);
    return VALUE_TRUE;
}

static void withdraw(Reducer *reducer, Value thunk) {
    Deque *deque = &reducer->sparks;
    DequeItem newer[DEEPEST_DISMISSAL];
    size_t count = 0;
    while (count < DEEPEST_DISMISSAL && !deque_is_empty(deque)) {
        DequeItem item = deque_pop(deque);
        if (item_thunk(item) == thunk) {
            note_fizzle(reducer, item);
            break;
        }
        if (item != DEQUE_NONE) {
            newer[count++] = item;
        }
    }
    for (size_t i = count; i > 0; i--) {
        deque_push(deque, newer[i - 1]);
    }
    if (count > 0) {
        scheduler_wake(reducer->runtime->scheduler);
    }
}

Value primitive_dismiss(Machine *m, const Value *operands) {
    if (is_unclaimed(operands[0])) {
        withdraw(m->reducer, operands[0]);
    }
    return value_from_bool(is_unclaimed(operands[0]));
}

Value primitive_step_aside(Machine *m, const Value *operands) {
    Word state = value_is_evaluated(operands[0]) ? operands[0] : thunk_read(operands[0]);
    if (value_is_evaluated(state) || header_kind(state) != NODE_BLACKHOLE ||
        !spark_is_available(m->runtime)) {
        return VALUE_FALSE;
    }
    reducer_request(m->reducer, REQUEST_ASIDE);
    return VALUE_TRUE;
}

Value primitive_peek(Machine *m, const Value *operands) {
    (void)m;
    Value value = value_follow(operands[0]);
    return value_is_evaluated(value) ? value : operands[1];
}

Value primitive_workers(Machine *m, const Value *operands) {
    (void)operands;
    return value_from_small(m->runtime->parallel ? m->runtime->turns : 1);
}

Value primitive_task_clock(Machine *m, const Value *operands) {
    (void)operands;
    Runtime *runtime = m->runtime;
    return value_from_small(run_clock(runtime) - runtime->started_at - runtime->stopped_for);
}

Value primitive_back_off(Machine *m, const Value *operands) {
    (void)operands;
    Task *task = m->reducer->task;
    uint32_t site = task->last_site == SPARK_NO_SITE ? SPARK_HUNGER_SITE : task->last_site;
    Nanoseconds now = run_clock(m->runtime);
    site_shun(&m->runtime->sites[site], now, longest_closure(m->runtime, now));
    task->origin = task->origin == site ? SPARK_NO_SITE : task->origin;
    set_hungry(m->reducer, false);
    return VALUE_TRUE;
}
