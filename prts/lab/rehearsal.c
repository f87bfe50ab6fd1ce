/* Memory orders. All are relaxed: one thread and its own signal handler share them. */
#include "prts/lab/rehearsal.h"

#include "prts/lab/cast.h"
#include "prts/lab/pause.h"
#include "prts/lab/ticker.h"
#include "prts/spark.h"
#include "prts/tasks/worker.h"

#include <stdlib.h>

#define FINEST_QUANTUM MICROSECONDS(15)
#define COARSEST_QUANTUM MICROSECONDS(400)

/* How far into the future a worker may see. */
#define LEEWAY MICROSECONDS(5)

/* Slices are joined into strands of this length, or more as the graph grows. */
#define LEAST_GRAIN MICROSECONDS(100)

enum {
    MAX_STRANDS = 1 << 23,
    MAX_PAUSES = 1 << 22,
    GRAINS_IN_THE_WORK = 1 << 17,
    QUANTA_IN_A_QUIET_STRETCH = 16,
    COARSENESS_WHEN_ALL_ARE_BUSY = 8,
};

/* A task. */
typedef struct Part {
    uint32_t strand; /* its latest */
    Strand next;     /* what is known of the one that will follow */
    bool breaks;     /* the next slice cannot continue the latest strand */
    bool is_parked;
    Label origin;
} Part;

struct Rehearsal {
    Runtime *runtime;
    TaskGraph graph;
    Nanoseconds work;
    Part *parts; /* by task id */

    Cast cast;
    Nanoseconds eventful_at; /* when a task last began or left its worker */
    Moment latest_offer;
    Moment latest_departure;

    _Atomic(Actor *) current;
    Part *part; /* of the slice under way, or NULL between slices */
    bool clock_runs;
    Nanoseconds quantum;
    bool is_fresh; /* the slice is still at the safepoint that it began in */
    bool must_end;
    _Atomic(bool) ticked;

    Ticker ticker;
    PauseMeter meter;
    uint64_t copied_bytes;
};

Rehearsal *rehearsal_create(Runtime *runtime) {
    Rehearsal *rehearsal = calloc(1, sizeof *rehearsal);
    if (rehearsal == NULL) {
        return NULL;
    }
    rehearsal->runtime = runtime;
    rehearsal->graph = (TaskGraph){.workers = runtime->workers,
                                   .strands = calloc(MAX_STRANDS, sizeof(Strand)),
                                   .strand_count = 1,
                                   .pauses = calloc(MAX_PAUSES, sizeof(Pause))};
    rehearsal->parts = calloc(POOL_CAPACITY + 1, sizeof(Part));
    if (rehearsal->graph.strands == NULL || rehearsal->graph.pauses == NULL ||
        rehearsal->parts == NULL ||
        !cast_create(&rehearsal->cast, runtime->reducers, runtime->workers)) {
        rehearsal_destroy(rehearsal);
        return NULL;
    }
    atomic_init(&rehearsal->current, &rehearsal->cast.actors[0]);
    for (unsigned number = 0; number < runtime->workers; number++) {
        runtime->reducers[number]->machine.rehearsed = true;
    }
    return rehearsal;
}

void rehearsal_destroy(Rehearsal *rehearsal) {
    free(rehearsal->graph.strands);
    free(rehearsal->graph.pauses);
    free(rehearsal->parts);
    cast_destroy(&rehearsal->cast);
    free(rehearsal);
}

const TaskGraph *rehearsal_graph(const Rehearsal *rehearsal) {
    return &rehearsal->graph;
}

/* The workers */

static Actor *current(Rehearsal *rehearsal) {
    return atomic_load_explicit(&rehearsal->current, memory_order_relaxed);
}

unsigned rehearsal_idle_workers(const Rehearsal *rehearsal) {
    return rehearsal->cast.idle_count;
}

unsigned rehearsal_other_busy_workers(const Rehearsal *rehearsal) {
    return rehearsal->cast.queued;
}

/* The scheduler keeps about one searching for every two that are busy. */
unsigned rehearsal_searchers(const Rehearsal *rehearsal) {
    unsigned most = 1 + rehearsal->cast.queued / 2;
    return rehearsal->cast.idle_count < most ? rehearsal->cast.idle_count : most;
}

/* Clocks */

static void set_clock(Rehearsal *rehearsal, Nanoseconds time) {
    Runtime *runtime = rehearsal->runtime;
    atomic_store_explicit(&runtime->clock_skew, runtime->started_at + time - clock_now(),
                          memory_order_relaxed);
}

/* Moves the current worker's clock on to now. */
static Nanoseconds read_clock(Rehearsal *rehearsal) {
    Actor *actor = current(rehearsal);
    if (rehearsal->clock_runs) {
        Nanoseconds now = run_clock(rehearsal->runtime) - rehearsal->runtime->started_at;
        actor->clock = clock_max(actor->clock, now);
    }
    return actor->clock;
}

static void stop_clock(Rehearsal *rehearsal) {
    read_clock(rehearsal);
    rehearsal->clock_runs = false;
}

static void start_clock(Rehearsal *rehearsal) {
    set_clock(rehearsal, current(rehearsal)->clock);
    rehearsal->clock_runs = true;
}

static Moment read_moment(Rehearsal *rehearsal) {
    const Actor *actor = current(rehearsal);
    Nanoseconds elapsed = read_clock(rehearsal) - actor->began;
    return rehearsal->part == NULL
               ? (Moment){0}
               : (Moment){actor->beginning.strand, actor->beginning.offset + elapsed};
}

static Nanoseconds time_of(const Rehearsal *rehearsal, Moment moment) {
    return rehearsal->graph.strands[moment.strand].start + moment.offset;
}

/* A tick that goes unanswered means a long call outside the runtime, which more would disturb. */
static bool tick(void *context, Nanoseconds lost) {
    Rehearsal *rehearsal = context;
    atomic_fetch_sub_explicit(&rehearsal->runtime->clock_skew, lost, memory_order_relaxed);
    reducer_request(current(rehearsal)->reducer, REQUEST_LOOK);
    return !atomic_exchange_explicit(&rehearsal->ticked, true, memory_order_relaxed);
}

static bool take_tick(Rehearsal *rehearsal) {
    return atomic_exchange_explicit(&rehearsal->ticked, false, memory_order_relaxed);
}

/* Ticks disturb what is measured, so they are frequent only while tasks come and go. */
static Nanoseconds choose_quantum(Rehearsal *rehearsal, Nanoseconds now) {
    Nanoseconds quantum = clock_max(FINEST_QUANTUM, ticker_finest(&rehearsal->ticker));
    quantum *= rehearsal->cast.idle_count == 0 ? COARSENESS_WHEN_ALL_ARE_BUSY : 1;
    Nanoseconds most =
        clock_min((now - rehearsal->eventful_at) / QUANTA_IN_A_QUIET_STRETCH, COARSEST_QUANTUM);
    while (2 * quantum <= most) {
        quantum *= 2;
    }
    return quantum;
}

/* Slices */

static void choose_strand(Rehearsal *rehearsal, Part *part, Nanoseconds now) {
    TaskGraph *graph = &rehearsal->graph;
    Nanoseconds grain = clock_max(LEAST_GRAIN, rehearsal->work / GRAINS_IN_THE_WORK);
    if (!part->breaks && graph->strands[part->strand].duration < grain) {
        return;
    }
    if (graph->strand_count == MAX_STRANDS) {
        graph->incomplete = true;
        return;
    }
    Strand *strand = &graph->strands[graph->strand_count];
    *strand = part->next;
    strand->start = now;
    strand->previous = part->strand;
    *part = (Part){
        .strand = graph->strand_count++, .next = {.label = strand->label}, .origin = part->origin};
}

static void begin_slice(Rehearsal *rehearsal, Actor *actor) {
    Reducer *reducer = actor->reducer;
    Part *part = &rehearsal->parts[reducer->task->id];
    choose_strand(rehearsal, part, actor->clock);
    actor->began = actor->clock;
    actor->beginning = (Moment){part->strand, rehearsal->graph.strands[part->strand].duration};
    actor->mark_count = 0;
    actor_mark(actor, reducer->machine.hp);
    if (rehearsal->cast.idle_count > 0) {
        reducer_request(reducer, REQUEST_PROMOTE);
    }
    rehearsal->is_fresh = true;
    rehearsal->must_end = false;
    take_tick(rehearsal);
    rehearsal->quantum = choose_quantum(rehearsal, actor->clock);
    ticker_set(&rehearsal->ticker, rehearsal->quantum);
    rehearsal->part = part;
    start_clock(rehearsal);
}

static void end_slice(Rehearsal *rehearsal, Actor *actor) {
    Part *part = rehearsal->part;
    stop_clock(rehearsal);
    actor_mark(actor, actor->reducer->machine.hp);
    rehearsal->part = NULL;
    rehearsal->graph.strands[part->strand].duration += actor->clock - actor->began;
    rehearsal->work += actor->clock - actor->began;
    if (actor->reducer->task != NULL) {
        actor->clock = clock_max(actor->clock, time_of(rehearsal, part->next.after));
    }
}

/* A tick falls at random, so what it finds is a fair sample of the strand. */
static void describe_strand(Rehearsal *rehearsal, const Task *task) {
    Runtime *runtime = rehearsal->runtime;
    Part *part = rehearsal->part;
    Strand *strand = &rehearsal->graph.strands[part->strand];
    Label label = label_of_script_frame(runtime->image, &task->stack);
    strand->label = part->next.label = label != LABEL_NONE ? label : part->origin;
    strand->held_back = spark_is_held_back(runtime, task);
}

bool rehearsal_ends_slice(Rehearsal *rehearsal) {
    /* A slice always gets somewhere, however slow the machine. */
    bool ticked = take_tick(rehearsal) && !rehearsal->is_fresh;
    rehearsal->is_fresh = false;
    stop_clock(rehearsal);
    if (ticked) {
        describe_strand(rehearsal, current(rehearsal)->reducer->task);
    }
    if (ticked || rehearsal->must_end) {
        return true;
    }
    ticker_set(&rehearsal->ticker, rehearsal->quantum);
    start_clock(rehearsal);
    return false;
}

/* An update is how others come to see new nodes, so the time of each is worth a mark. */
bool rehearsal_defers_update(Rehearsal *rehearsal, const Word *hp) {
    Actor *actor = current(rehearsal);
    const Cast *cast = &rehearsal->cast;
    if (cast->queued > 0) {
        read_clock(rehearsal);
        actor_mark(actor, hp);
    }
    actor->excused =
        !actor->excused && cast->queued > 0 && actor->clock > cast->queue[0]->clock + LEEWAY;
    rehearsal->must_end |= actor->excused;
    return actor->excused;
}

bool rehearsal_defers_claim(Rehearsal *rehearsal, Value thunk) {
    int owner = heap_nursery_owner(rehearsal->runtime->heap, thunk);
    const Actor *maker = owner == HEAP_NO_OWNER ? NULL : &rehearsal->cast.actors[owner];
    if (maker == NULL || maker == current(rehearsal) || rehearsal->graph.incomplete) {
        return false;
    }
    Nanoseconds born = actor_time_of_birth(maker, thunk);
    if (born == 0 || born <= read_clock(rehearsal) + LEEWAY) {
        return false;
    }
    Moment birth = {maker->beginning.strand, maker->beginning.offset + born - maker->began};
    rehearsal->part->next.after = birth;
    rehearsal->part->breaks = true;
    rehearsal->must_end = true;
    return true;
}

/* Tasks */

/* An idle worker would take the spark at once, so it gets the chance before this one goes on. */
Moment rehearsal_offer(Rehearsal *rehearsal) {
    rehearsal->latest_offer = read_moment(rehearsal);
    if (rehearsal->cast.idle_count > 0) {
        cast_rouse(&rehearsal->cast, current(rehearsal)->clock);
        rehearsal->must_end = true;
        reducer_request(current(rehearsal)->reducer, REQUEST_LOOK);
    }
    return rehearsal->latest_offer;
}

void rehearsal_start(Rehearsal *rehearsal, const Task *task, Label label, Moment offered,
                     bool promoted) {
    Moment after = offered.strand != STRAND_NONE ? offered : rehearsal->latest_offer;
    rehearsal->parts[task->id] =
        (Part){.next = {.after = after, .label = label, .promoted = promoted},
               .breaks = true,
               .origin = label};
    rehearsal->graph.tasks++;
}

void rehearsal_attach(Rehearsal *rehearsal, const Task *task) {
    Actor *actor = current(rehearsal);
    Part *part = &rehearsal->parts[task->id];
    const Strand *latest = &rehearsal->graph.strands[part->strand];
    /* A parked task goes on once it is needed, which follows from another's leaving its worker. */
    if (part->is_parked) {
        part->next.after = rehearsal->latest_departure;
    }
    actor->clock = clock_max(actor->clock, latest->start + latest->duration);
    actor->clock = clock_max(actor->clock, time_of(rehearsal, part->next.after));
    rehearsal->eventful_at = actor->clock;
}

void rehearsal_detach(Rehearsal *rehearsal, const Task *task, Ending ending) {
    Part *part = &rehearsal->parts[task->id];
    rehearsal->eventful_at = read_clock(rehearsal);
    rehearsal->graph.strands[part->strand].concludes =
        ending == ENDING_FINISHED || ending == ENDING_HALTED;
    part->breaks = true;
    part->next.rescheduled = ending == ENDING_YIELDED;
    if (ending == ENDING_YIELDED) {
        cast_rouse(&rehearsal->cast, rehearsal->eventful_at);
    }
    rehearsal->latest_departure = read_moment(rehearsal);
    part->is_parked = ending == ENDING_PARKED;
}

void rehearsal_wake(Rehearsal *rehearsal, const Task *task) {
    rehearsal->parts[task->id].next.after = read_moment(rehearsal);
    rehearsal->parts[task->id].is_parked = false;
    cast_rouse(&rehearsal->cast, current(rehearsal)->clock);
}

/* Collections */

static void watch_roots(void *context, unsigned worker) {
    Rehearsal *rehearsal = context;
    const Actor *actor = &rehearsal->cast.actors[worker];
    pause_change_roots(&rehearsal->meter,
                       actor != current(rehearsal) && actor->reducer->task != NULL);
}

static void watch_work(void *context, const Word *items, size_t count) {
    Rehearsal *rehearsal = context;
    pause_note_work(&rehearsal->meter, items, count);
}

void rehearsal_begin_collection(Rehearsal *rehearsal, CollectPlan plan) {
    stop_clock(rehearsal);
    ticker_set(&rehearsal->ticker, 0);
    pause_begin(&rehearsal->meter, plan, rehearsal->cast.queued);
}

void rehearsal_end_collection(Rehearsal *rehearsal) {
    TaskGraph *graph = &rehearsal->graph;
    uint64_t copied_before = rehearsal->copied_bytes;
    Pause pause = pause_end(&rehearsal->meter);
    rehearsal->copied_bytes = heap_stats(rehearsal->runtime->heap).copied_bytes;
    pause.copied_bytes = rehearsal->copied_bytes - copied_before;
    graph->incomplete |= graph->pause_count == MAX_PAUSES;
    if (!graph->incomplete) {
        graph->pauses[graph->pause_count++] = pause;
    }
    for (unsigned number = 0; number < graph->workers; number++) {
        rehearsal->cast.actors[number].mark_count = 0;
        reducer_share(rehearsal->cast.actors[number].reducer);
    }
    /* Collections may come more often than ticks would, and each puts the next tick off. */
    atomic_store_explicit(&rehearsal->ticked, true, memory_order_relaxed);
    start_clock(rehearsal);
}

/* The run */

static void act(Rehearsal *rehearsal, Actor *actor) {
    Runtime *runtime = rehearsal->runtime;
    atomic_store_explicit(&rehearsal->current, actor, memory_order_relaxed);
    if (actor->reducer->task != NULL) {
        begin_slice(rehearsal, actor);
        worker_reduce(actor->reducer);
        end_slice(rehearsal, actor);
        cast_enqueue(&rehearsal->cast, actor);
        return;
    }
    set_clock(rehearsal, actor->clock);
    if (!worker_find_task(actor->reducer)) {
        cast_rest(&rehearsal->cast, actor);
        return;
    }
    cast_enqueue(&rehearsal->cast, actor);
    if (pool_has_ready(&runtime->pool) || spark_is_available(runtime)) {
        cast_rouse(&rehearsal->cast, actor->clock);
    }
}

void rehearsal_run(Rehearsal *rehearsal) {
    Runtime *runtime = rehearsal->runtime;
    Cast *cast = &rehearsal->cast;
    Nanoseconds most_work = (Nanoseconds)(runtime->options.most_rehearsed_seconds * CLOCK_SECOND);
    collect_set_watch(runtime->heap, (CollectWatch){rehearsal, watch_roots, watch_work});
    /* Without ticks the run is still right, but its graph is of no use. */
    rehearsal->graph.incomplete = !ticker_start(&rehearsal->ticker, tick, rehearsal);
    cast_enqueue(cast, current(rehearsal));
    while (!run_has_ended(runtime) && !scheduler_is_stopping(runtime->scheduler)) {
        if (cast->queued == 0) {
            cast_rouse(cast, 0);
        }
        act(rehearsal, cast_dequeue(cast));
        if (most_work > 0 && rehearsal->work > most_work) {
            rehearsal->graph.incomplete = true;
            run_end(runtime, (Outcome){OUTCOME_EXIT, 0});
        }
    }
    ticker_stop(&rehearsal->ticker);
}
