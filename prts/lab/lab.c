/* Memory orders. The offers are relaxed: the deque publishes them, and one that is lost only costs
 * its task a precise name. */
#include "prts/lab/lab.h"

#include "prts/lab/probe.h"
#include "prts/lab/rehearsal.h"

#include <stdlib.h>

/* A wait that is shorter than this is only the cost of looking. */
#define LEAST_BARRIER MICROSECONDS(2)

enum {
    TIMELINE_STRETCHES = 1 << 19,
    OFFER_BITS = 13,
};

/* Where a spark came from. The table has one entry for each hash of a thunk's address. */
typedef struct Offer {
    _Atomic(Value) thunk;
    _Atomic(Label) label;

    /* In a rehearsal. */
    bool was_asked;
    Moment moment;
} Offer;

/* It passes between workers as the task's own fields do. */
typedef struct TaskNote {
    uint32_t number;
    Label label;
    Nanoseconds ran;
    Nanoseconds blocked_at; /* or 0 */
} TaskNote;

typedef struct WorkerNote {
    Stretch task; /* under way, unless its number is 0 */
    Nanoseconds reduced_before;
    StretchKind collection;
    char padding[CACHE_LINE_BYTES];
} WorkerNote;

struct Lab {
    Timeline *timeline;
    Profile *profile;
    _Atomic(uint32_t) tasks_started;
    Offer offers[1 << OFFER_BITS];
    TaskNote tasks[POOL_CAPACITY + 1]; /* by id */
    WorkerNote workers[];
};

bool lab_create(Runtime *runtime) {
    const RuntimeOptions *options = &runtime->options;
    if (!options->timeline && !options->profile && !options->rehearse) {
        return true;
    }
    Lab *lab = runtime->lab = calloc(1, sizeof *lab + runtime->workers * sizeof(WorkerNote));
    if (lab == NULL) {
        return false;
    }
    lab->timeline =
        options->timeline ? timeline_create(runtime->workers, TIMELINE_STRETCHES) : NULL;
    lab->profile = options->profile ? profile_create(runtime->image, runtime->workers) : NULL;
    runtime->rehearsal = options->rehearse ? rehearsal_create(runtime) : NULL;
    return (lab->timeline != NULL) == options->timeline &&
           (lab->profile != NULL) == options->profile &&
           (runtime->rehearsal != NULL) == options->rehearse;
}

void lab_destroy(Runtime *runtime) {
    Lab *lab = runtime->lab;
    if (lab != NULL && lab->timeline != NULL) {
        timeline_destroy(lab->timeline);
    }
    if (lab != NULL && lab->profile != NULL) {
        profile_destroy(lab->profile);
    }
    if (runtime->rehearsal != NULL) {
        rehearsal_destroy(runtime->rehearsal);
    }
    free(lab);
}

const Timeline *lab_timeline(const Runtime *runtime) {
    return runtime->lab != NULL ? runtime->lab->timeline : NULL;
}

Profile *lab_profile(const Runtime *runtime) {
    return runtime->lab != NULL ? runtime->lab->profile : NULL;
}

const TaskGraph *lab_graph(const Runtime *runtime) {
    return runtime->rehearsal != NULL ? rehearsal_graph(runtime->rehearsal) : NULL;
}

static WorkerNote *worker_note(const Reducer *reducer) {
    return &reducer->runtime->lab->workers[reducer->number];
}

static TaskNote *task_note(const Reducer *reducer) {
    return &reducer->runtime->lab->tasks[reducer->task->id];
}

static void tally(const Reducer *reducer, Label label, Tally tally, uint64_t amount) {
    Profile *profile = reducer->runtime->lab->profile;
    if (profile != NULL) {
        profile_add(profile, label, tally, amount);
    }
}

/* Activities */

static void add_stretch(const Reducer *reducer, Stretch stretch, Nanoseconds end) {
    Timeline *timeline = reducer->runtime->lab->timeline;
    if (timeline != NULL) {
        stretch.duration = end - stretch.start;
        stretch.start -= reducer->runtime->started_at;
        timeline_add_stretch(&timeline->tracks[reducer->number], stretch);
    }
}

static void end_task_stretch(const Reducer *reducer, Ending ending, Nanoseconds now) {
    Stretch *stretch = &worker_note(reducer)->task;
    if (stretch->task != 0) {
        stretch->ending = ending;
        add_stretch(reducer, *stretch, now);
        stretch->task = 0;
    }
}

void probe_turn(Reducer *reducer, Activity next, Nanoseconds now) {
    const Runtime *runtime = reducer->runtime;
    Timeline *timeline = runtime->lab->timeline;
    if (timeline == NULL) {
        return;
    }
    WorkerNote *note = worker_note(reducer);
    Nanoseconds since = reducer->activity_since;
    timeline_add_activity(&timeline->tracks[reducer->number], reducer->activity,
                          since - runtime->started_at, now - runtime->started_at);
    if (reducer->activity == ACTIVITY_COLLECTING) {
        add_stretch(reducer, (Stretch){.start = since, .kind = note->collection}, now);
    } else if (reducer->activity == ACTIVITY_BARRIER && now - since >= LEAST_BARRIER) {
        add_stretch(reducer, (Stretch){.start = since, .kind = STRETCH_BARRIER}, now);
    }
    note->collection = STRETCH_HELP;
    if (next == ACTIVITY_IDLE) {
        end_task_stretch(reducer, ENDING_DROPPED, now);
    }
}

void lab_close(Runtime *runtime) {
    if (lab_timeline(runtime) == NULL) {
        return;
    }
    for (unsigned number = 0; number < runtime->workers; number++) {
        end_task_stretch(runtime->reducers[number], ENDING_HALTED, runtime->stopped_at);
        probe_turn(runtime->reducers[number], ACTIVITY_IDLE, runtime->stopped_at);
    }
    timeline_close(runtime->lab->timeline, runtime->stopped_at - runtime->started_at);
}

/* Sparks */

static Offer *find_offer(const Reducer *reducer, Value thunk) {
    return &reducer->runtime->lab->offers[thunk * 0x9E3779B97F4A7C15U >> (64 - OFFER_BITS)];
}

static void file_offer(Reducer *reducer, Value thunk, Label label, bool was_asked, Moment moment) {
    Offer *offer = find_offer(reducer, thunk);
    atomic_store_explicit(&offer->label, label, memory_order_relaxed);
    atomic_store_explicit(&offer->thunk, thunk, memory_order_relaxed);
    if (reducer->runtime->rehearsal != NULL) {
        offer->was_asked = was_asked;
        offer->moment = moment;
    }
}

/* False if another has taken its entry. */
static bool offer_is_of(Offer *offer, Value thunk) {
    return atomic_load_explicit(&offer->thunk, memory_order_relaxed) == thunk;
}

static Label offer_label(Offer *offer) {
    return atomic_load_explicit(&offer->label, memory_order_relaxed);
}

/* A library offers sparks on behalf of the script's code that called it, or that made its task. */
void probe_offer(Reducer *reducer, Value thunk, uint32_t site, bool was_asked) {
    const Runtime *runtime = reducer->runtime;
    Label label = site != PROBE_NO_SITE
                      ? label_of_site(runtime->image, site)
                      : label_of_script_frame(runtime->image, &reducer->task->stack);
    label = label != LABEL_NONE ? label : task_note(reducer)->label;
    tally(reducer, label, site != PROBE_NO_SITE ? TALLY_PROMOTED : TALLY_OFFERED, 1);
    file_offer(reducer, thunk, label, was_asked,
               runtime->rehearsal != NULL ? rehearsal_offer(runtime->rehearsal) : (Moment){0});
}

void probe_move(Reducer *reducer, Value from, Value to) {
    Offer *offer = find_offer(reducer, from);
    if (offer_is_of(offer, from)) {
        file_offer(reducer, to, offer_label(offer), offer->was_asked, offer->moment);
    }
}

/* Tasks */

static Label label_of_thunk(Value thunk) {
    Word state = thunk_read(thunk);
    return !value_is_evaluated(state) && header_is_unclaimed(state) ? header_id(state) : LABEL_NONE;
}

void probe_start(Reducer *reducer, const Task *task, Value thunk) {
    Runtime *runtime = reducer->runtime;
    Lab *lab = runtime->lab;
    Offer *offer = find_offer(reducer, thunk);
    bool is_known = offer_is_of(offer, thunk);
    Label label = task->id == TASK_MAIN ? LABEL_MAIN
                  : is_known            ? offer_label(offer)
                                        : label_of_thunk(thunk);
    uint32_t earlier = atomic_fetch_add_explicit(&lab->tasks_started, 1, memory_order_relaxed);
    lab->tasks[task->id] = (TaskNote){.number = earlier + 1, .label = label};
    tally(reducer, label, TALLY_TASKS, 1);
    if (runtime->rehearsal != NULL) {
        rehearsal_start(runtime->rehearsal, task, label, is_known ? offer->moment : (Moment){0},
                        is_known && offer->was_asked);
    }
}

void probe_steal(Reducer *reducer, const Reducer *victim) {
    if (victim != reducer) {
        worker_note(reducer)->task.victim = (int16_t)victim->number;
    }
}

void probe_attach(Reducer *reducer) {
    TaskNote *task = task_note(reducer);
    WorkerNote *worker = worker_note(reducer);
    worker->task = (Stretch){.start = reducer->activity_since,
                             .kind = STRETCH_TASK,
                             .victim = TIMELINE_NO_VICTIM,
                             .task = task->number,
                             .label = task->label};
    worker->reduced_before = reducer->spent[ACTIVITY_REDUCING];
    if (task->blocked_at != 0 && reducer->activity_since > task->blocked_at) {
        tally(reducer, task->label, TALLY_BLOCKED_TIME, reducer->activity_since - task->blocked_at);
    }
    task->blocked_at = 0;
    if (reducer->runtime->rehearsal != NULL) {
        rehearsal_attach(reducer->runtime->rehearsal, reducer->task);
    }
}

void probe_detach(Reducer *reducer, Ending ending) {
    const Runtime *runtime = reducer->runtime;
    if (runtime->rehearsal != NULL) {
        rehearsal_detach(runtime->rehearsal, reducer->task, ending);
        return;
    }
    Nanoseconds now = clock_now();
    TaskNote *task = task_note(reducer);
    Nanoseconds reduced = reducer->spent[ACTIVITY_REDUCING] + now - reducer->activity_since -
                          worker_note(reducer)->reduced_before;
    end_task_stretch(reducer, ending, now);
    task->ran += reduced;
    task->blocked_at = ending == ENDING_BLOCKED ? now : 0;
    tally(reducer, task->label, TALLY_TASK_TIME, reduced);
    tally(reducer, task->label, TALLY_BLOCKS, ending == ENDING_BLOCKED);
    if (runtime->lab->profile != NULL) {
        profile_raise(runtime->lab->profile, task->label, TALLY_LONGEST_TASK, task->ran);
    }
}

void probe_wake(Reducer *reducer, const Task *task) {
    if (reducer->runtime->rehearsal != NULL) {
        rehearsal_wake(reducer->runtime->rehearsal, task);
    }
}

/* Collections and safepoints */

void probe_begin_collection(Reducer *leader, CollectPlan plan) {
    worker_note(leader)->collection = plan.major ? STRETCH_MAJOR : STRETCH_MINOR;
    if (leader->runtime->rehearsal != NULL) {
        rehearsal_begin_collection(leader->runtime->rehearsal, plan);
    }
}

void probe_end_collection(Reducer *leader) {
    const Runtime *runtime = leader->runtime;
    if (runtime->rehearsal != NULL) {
        rehearsal_end_collection(runtime->rehearsal);
    }
    if (runtime->lab->timeline != NULL) {
        HeapSample sample = {clock_now() - runtime->started_at, heap_held_bytes(runtime->heap)};
        timeline_add_sample(runtime->lab->timeline, sample);
    }
}

bool probe_safepoint(Reducer *reducer, unsigned requests) {
    const Runtime *runtime = reducer->runtime;
    if (runtime->lab->profile != NULL) {
        profile_sample(runtime->lab->profile, reducer, requests, task_note(reducer)->label);
    }
    return runtime->rehearsal != NULL && rehearsal_ends_slice(runtime->rehearsal);
}

uintptr_t probe_heap_limit(Reducer *reducer, uintptr_t end) {
    Profile *profile = reducer->runtime->lab->profile;
    return profile != NULL ? profile_heap_limit(profile, reducer, end) : end;
}

bool probe_defers_update(Machine *m, const Word *hp) {
    return rehearsal_defers_update(m->runtime->rehearsal, hp);
}

bool probe_defers_claim(Machine *m, Value thunk) {
    return rehearsal_defers_claim(m->runtime->rehearsal, thunk);
}
