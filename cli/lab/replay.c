#include "cli/lab/replay.h"

#include "compiler/support/vector.h"
#include "prts/gc/team.h"
#include "prts/tasks/timer.h"
#include "prts/tasks/worker.h"

#include <math.h>

typedef enum Happening {
    HAPPENING_RELEASE, /* the moment that a strand waits for */
    HAPPENING_FINISH,
    HAPPENING_ARRIVAL, /* of a worker that was idle */
} Happening;

typedef struct Entry {
    double time;
    uint32_t strand;
    Happening happening;
} Entry;

/* A binary heap, earliest first. */
typedef VECTOR(Entry) Agenda;

typedef struct Progress {
    uint32_t next;          /* of the same task */
    uint32_t first_waiter;  /* for a moment of this strand */
    uint32_t fellow_waiter; /* the next one for the same strand */
    uint32_t obstacles;
    bool was_held_up; /* it was ready for its own task before its moment came */
    double idleness_at_start;
} Progress;

typedef struct Simulation {
    Arena *arena;
    const ReplayRequest *request;
    const Strand *strands;
    Progress *progress;
    Agenda events;
    Agenda ready; /* by their starts in the rehearsal */
    double now;

    VECTOR(double)
    idle_since; /* of the workers that have started; the latest comes first to work */
    uint32_t unstarted;
    double useful_at;           /* when a worker last left its work */
    double collection_interval; /* each is an occasion to promote */
    uint32_t running;
    double idleness; /* the idle time so far, as shared among the strands that were running */

    uint32_t last; /* the strand that has ended the latest task */
    Replay result;
} Simulation;

static double seconds(Nanoseconds time) {
    return (double)time / CLOCK_SECOND;
}

static bool precedes(Entry first, Entry second) {
    return first.time != second.time ? first.time < second.time
                                     : first.happening < second.happening;
}

static void agenda_add(Arena *arena, Agenda *agenda, Entry entry) {
    uint32_t hole = agenda->count;
    VECTOR_PUSH(arena, agenda, entry);
    for (; hole > 0 && precedes(entry, agenda->items[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        agenda->items[hole] = agenda->items[(hole - 1) / 2];
    }
    agenda->items[hole] = entry;
}

static Entry agenda_take(Agenda *agenda) {
    Entry *items = agenda->items;
    Entry first = items[0];
    Entry last = items[--agenda->count];
    uint32_t hole = 0;
    for (uint32_t child = 1; child < agenda->count; child = 2 * hole + 1) {
        child += child + 1 < agenda->count && precedes(items[child + 1], items[child]);
        if (!precedes(items[child], last)) {
            break;
        }
        items[hole] = items[child];
        hole = child;
    }
    items[hole] = last;
    return first;
}

static double paced(const Simulation *s, Nanoseconds time) {
    return seconds(time) * s->request->pace;
}

static void schedule(Simulation *s, double delay, uint32_t strand, Happening happening) {
    agenda_add(s->arena, &s->events, (Entry){s->now + delay, strand, happening});
}

static void begin_strand(Simulation *s, uint32_t strand, double delay) {
    s->running++;
    s->progress[strand].idleness_at_start = s->idleness;
    for (uint32_t waiter = s->progress[strand].first_waiter; waiter != STRAND_NONE;
         waiter = s->progress[waiter].fellow_waiter) {
        schedule(s, delay + paced(s, s->strands[waiter].after.offset), waiter, HAPPENING_RELEASE);
    }
    schedule(s, delay + paced(s, s->strands[strand].duration), strand, HAPPENING_FINISH);
}

static void seek_work(Simulation *s) {
    if (s->ready.count > 0) {
        begin_strand(s, agenda_take(&s->ready).strand, s->request->costs.steal);
    } else {
        VECTOR_PUSH(s->arena, &s->idle_since, s->now);
    }
}

/* While no worker is searching, a spark is promoted only at the timer's next poll, or after the
 * next collection. On average that is half an interval away. */
static double time_to_promote(const Simulation *s) {
    Nanoseconds quiet = (Nanoseconds)((s->now - s->useful_at) * CLOCK_SECOND);
    return fmin(seconds(timer_poll_interval(quiet)), s->collection_interval) / 2;
}

static void summon_worker(Simulation *s, const Strand *strand) {
    Costs costs = s->request->costs;
    double delay = costs.start;
    if (s->idle_since.count > 0) {
        bool sleeps =
            s->now - s->idle_since.items[--s->idle_since.count] > seconds(WORKER_SEARCH_TIME);
        delay = sleeps ? costs.wake : 0;
    } else if (s->unstarted > 0) {
        s->unstarted--;
    } else {
        return;
    }
    bool nobody_asks = s->now - s->useful_at > seconds(WORKER_SEARCH_TIME);
    if (delay > 0 && strand->promoted && nobody_asks) {
        delay += time_to_promote(s);
    }
    schedule(s, delay, STRAND_NONE, HAPPENING_ARRIVAL);
}

static void make_ready(Simulation *s, uint32_t strand) {
    agenda_add(s->arena, &s->ready,
               (Entry){.time = seconds(s->strands[strand].start), .strand = strand});
}

static void release(Simulation *s, uint32_t strand) {
    if (--s->progress[strand].obstacles == 0) {
        s->progress[strand].was_held_up = true;
        make_ready(s, strand);
        summon_worker(s, &s->strands[strand]);
    }
}

static void charge_idleness(Simulation *s, uint32_t strand) {
    double share = s->idleness - s->progress[strand].idleness_at_start;
    s->result.idle_seconds += share;
    s->result.held_back_seconds += s->strands[strand].held_back ? share : 0;
    if (s->request->left_idle != NULL) {
        s->request->left_idle[s->strands[strand].label] += share;
    }
}

static void finish(Simulation *s, uint32_t strand) {
    s->running--;
    charge_idleness(s, strand);
    if (s->strands[strand].concludes) {
        s->last = strand;
        s->result.seconds = s->now;
    }
    uint32_t next = s->progress[strand].next;
    bool goes_on = next != STRAND_NONE && --s->progress[next].obstacles == 0;
    if (goes_on && !s->strands[next].rescheduled) {
        begin_strand(s, next, 0);
        return;
    }
    if (goes_on) {
        make_ready(s, next);
    }
    s->useful_at = s->now;
    seek_work(s);
}

static void advance(Simulation *s, double time) {
    uint32_t workers = s->request->workers;
    if (s->running > 0 && workers != REPLAY_UNLIMITED) {
        s->idleness += (time - s->now) * (workers - s->running) / workers / s->running;
    }
    s->now = time;
}

static void link_strands(Simulation *s) {
    for (uint32_t i = 1; i < s->request->graph->strand_count; i++) {
        const Strand *strand = &s->strands[i];
        if (strand->previous != STRAND_NONE) {
            s->progress[strand->previous].next = i;
            s->progress[i].obstacles++;
        }
        if (strand->after.strand != STRAND_NONE) {
            s->progress[i].fellow_waiter = s->progress[strand->after.strand].first_waiter;
            s->progress[strand->after.strand].first_waiter = i;
            s->progress[i].obstacles++;
        }
        if (s->progress[i].obstacles == 0) {
            make_ready(s, i);
        }
    }
}

static void trace_critical_path(const Simulation *s) {
    Moment moment = {s->last, s->strands[s->last].duration};
    while (moment.strand != STRAND_NONE) {
        const Strand *strand = &s->strands[moment.strand];
        s->request->on_path[strand->label] += paced(s, moment.offset);
        moment = s->progress[moment.strand].was_held_up
                     ? strand->after
                     : (Moment){strand->previous, s->strands[strand->previous].duration};
    }
}

Replay replay_run(const ReplayRequest *request) {
    const TaskGraph *graph = request->graph;
    const Strand *final = &graph->strands[graph->strand_count - 1];
    Simulation s = {.arena = arena_create(),
                    .request = request,
                    .strands = graph->strands,
                    .unstarted = request->workers - 1};
    s.progress = ARENA_ARRAY(s.arena, Progress, graph->strand_count);
    s.collection_interval = paced(&s, final->start + final->duration) / (graph->pause_count + 1);
    link_strands(&s);
    seek_work(&s);
    while (s.events.count > 0) {
        Entry event = agenda_take(&s.events);
        advance(&s, event.time);
        switch (event.happening) {
        case HAPPENING_RELEASE:
            release(&s, event.strand);
            break;
        case HAPPENING_FINISH:
            finish(&s, event.strand);
            break;
        case HAPPENING_ARRIVAL:
            seek_work(&s);
            break;
        }
    }
    if (request->on_path != NULL) {
        trace_critical_path(&s);
    }
    arena_destroy(s.arena);
    return s.result;
}

/* A strand comes after all that it depends on. */
double replay_work(const TaskGraph *graph) {
    Arena *arena = arena_create();
    bool *is_needed = ARENA_ARRAY(arena, bool, graph->strand_count);
    double work = 0;
    for (uint32_t i = graph->strand_count - 1; i != STRAND_NONE; i--) {
        const Strand *strand = &graph->strands[i];
        if (is_needed[i] || strand->concludes) {
            work += seconds(strand->duration);
            is_needed[strand->previous] = is_needed[strand->after.strand] = true;
        }
    }
    arena_destroy(arena);
    return work;
}

/* In a minor collection each worker copies what its own roots lead to, and shares only an excess.
 */
static double unshared_tracing(const Pause *pause, double team) {
    double tracing = seconds(pause->tracing);
    double heaviest = seconds(pause->heaviest);
    double kept =
        fmin(heaviest, tracing * TEAM_MINOR_SHARING_BYTES / (double)(pause->copied_bytes + 1));
    return pause->major ? 0 : kept + (heaviest - kept) / team;
}

/* The leader stops the others one at a time, and each of those is an exchange like a steal. */
double replay_pause(const Pause *pause, Costs costs) {
    double team = pause->helpers + 1;
    double alone = seconds(pause->tracing);
    double shared = fmax(fmax(alone / team, seconds(pause->chain)), unshared_tracing(pause, team));
    if (pause->helpers > pause->stopped) {
        shared += costs.wake;
    }
    return seconds(pause->serial) + pause->stopped * costs.steal + fmin(alone, shared);
}
