/* Memory orders. The census, the workers' places and `stopping` are sequentially consistent. A
 * thread that makes work stores it and loads the census, while a worker on its way to sleep stores
 * the census and loads the work, so one of them sees the other. */
#include "scheduler/scheduler.h"

#include "scheduler/deque.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

/* Spinning pays only while every thread that is waited for has a CPU. */
#define SPIN_WITH_CPUS MICROSECONDS(200)
#define SPIN_WITHOUT_CPUS MICROSECONDS(5)
#define STRAGGLER_PATIENCE MILLISECONDS(50)

enum {
    ONE_SEARCHER = 1,
    ONE_TURN = 1 << 16,
    WAKES_AFTER_A_FIND = 2, /* so that work spreads in a tree, not a chain */
};

typedef enum Place {
    PLACE_ASLEEP,
    PLACE_AWAKE,
    PLACE_STEPPED_OUT,
    PLACE_ABANDONED,
} Place;

typedef struct Worker {
    Scheduler *scheduler;
    unsigned number;
    _Atomic(Place) place;
    Event woken;
    bool started; /* under the lock */
    pthread_t thread;
} Worker;

struct Scheduler {
    SchedulerHooks hooks;
    unsigned count;
    unsigned turns;
    _Atomic(bool) stopping;
    _Atomic(uint32_t) census; /* the turns in use and the searchers */
    World world;

    pthread_mutex_t lock; /* for the ring of sleepers, and for taking and giving up turns */
    unsigned *sleepers;
    unsigned first_sleeper;
    Worker workers[];
};

static uint32_t load_census(Scheduler *scheduler) {
    return atomic_load_explicit(&scheduler->census, memory_order_seq_cst);
}

static void change_census(Scheduler *scheduler, int change) {
    atomic_fetch_add_explicit(&scheduler->census, change, memory_order_seq_cst);
}

static Place load_place(Worker *worker) {
    return atomic_load_explicit(&worker->place, memory_order_seq_cst);
}

static void store_place(Worker *worker, Place place) {
    atomic_store_explicit(&worker->place, place, memory_order_seq_cst);
}

static bool change_place(Worker *worker, Place from, Place to) {
    return atomic_compare_exchange_strong_explicit(&worker->place, &from, to, memory_order_seq_cst,
                                                   memory_order_seq_cst);
}

Scheduler *scheduler_create(unsigned workers, unsigned turns, unsigned cpus,
                            const SchedulerHooks *hooks) {
    Scheduler *scheduler = calloc(1, sizeof *scheduler + workers * sizeof(Worker));
    unsigned *sleepers = calloc(workers, sizeof *sleepers);
    if (scheduler == NULL || sleepers == NULL) {
        free(scheduler);
        free(sleepers);
        return NULL;
    }
    scheduler->hooks = *hooks;
    scheduler->count = workers;
    scheduler->turns = turns;
    scheduler->world.spin = turns <= cpus ? SPIN_WITH_CPUS : SPIN_WITHOUT_CPUS;
    pthread_mutex_init(&scheduler->lock, NULL);
    scheduler->sleepers = sleepers;
    for (unsigned number = 0; number < workers; number++) {
        scheduler->workers[number].scheduler = scheduler;
        scheduler->workers[number].number = number;
        sleepers[number] = number;
    }
    return scheduler;
}

void scheduler_destroy(Scheduler *scheduler) {
    pthread_mutex_destroy(&scheduler->lock);
    free(scheduler->sleepers);
    free(scheduler);
}

World *scheduler_world(Scheduler *scheduler) {
    return &scheduler->world;
}

bool scheduler_is_stopping(Scheduler *scheduler) {
    return atomic_load_explicit(&scheduler->stopping, memory_order_seq_cst);
}

unsigned scheduler_free_turns(Scheduler *scheduler) {
    return scheduler->turns - load_census(scheduler) / ONE_TURN;
}

unsigned scheduler_searchers(Scheduler *scheduler) {
    return load_census(scheduler) % ONE_TURN;
}

static void help(void *context) {
    Worker *worker = context;
    worker->scheduler->hooks.help(worker->scheduler->hooks.context, worker->number);
}

static void enter(Worker *worker) {
    world_enter(&worker->scheduler->world, help, worker);
}

static void *work(void *context) {
    Worker *worker = context;
    Scheduler *scheduler = worker->scheduler;
    deque_register_thread();
    enter(worker);
    scheduler->hooks.run(scheduler->hooks.context, worker->number);
    world_leave(&scheduler->world);
    deque_unregister_thread();
    return NULL;
}

/* Returns an error number. The default size of a stack would follow the user's limit. */
static int start_thread(Worker *worker) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, SCHEDULER_STACK_BYTES);
    int error = pthread_create(&worker->thread, &attributes, work, worker);
    pthread_attr_destroy(&attributes);
    return error;
}

/* Under the lock, with a turn free. */
static Worker *give_turn(Scheduler *scheduler) {
    Worker *worker = &scheduler->workers[scheduler->sleepers[scheduler->first_sleeper]];
    scheduler->first_sleeper = (scheduler->first_sleeper + 1) % scheduler->count;
    change_census(scheduler, ONE_TURN + ONE_SEARCHER);
    store_place(worker, PLACE_AWAKE);
    if (!worker->started) {
        int error = start_thread(worker);
        worker->started = error == 0;
        if (error != 0) {
            scheduler->hooks.refused(scheduler->hooks.context, error);
        }
    }
    return worker;
}

/* Under the lock. While every worker can have a turn, the one with the warmest cache goes first. */
static void take_turn(Scheduler *scheduler, Worker *worker) {
    unsigned count = scheduler->count;
    unsigned position = scheduler->first_sleeper + count - load_census(scheduler) / ONE_TURN;
    if (count == scheduler->turns) {
        position = scheduler->first_sleeper = (scheduler->first_sleeper + count - 1) % count;
    }
    scheduler->sleepers[position % count] = worker->number;
    store_place(worker, PLACE_ASLEEP);
    change_census(scheduler, -(ONE_TURN + ONE_SEARCHER));
}

/* Searchers slow the busy workers down, so there is about one for every two of those. */
static bool wants_searcher(Scheduler *scheduler) {
    uint32_t census = load_census(scheduler);
    unsigned awake = census / ONE_TURN;
    unsigned searching = census % ONE_TURN;
    return awake < scheduler->turns && (searching == 0 || 2 * searching < awake - searching);
}

static bool has_free_turn(Scheduler *scheduler) {
    return scheduler_free_turns(scheduler) > 0;
}

static void wake_if(Scheduler *scheduler, bool (*wanted)(Scheduler *)) {
    if (!wanted(scheduler)) {
        return;
    }
    pthread_mutex_lock(&scheduler->lock);
    bool wakes = wanted(scheduler) && !scheduler_is_stopping(scheduler);
    Worker *worker = wakes ? give_turn(scheduler) : NULL;
    pthread_mutex_unlock(&scheduler->lock);
    if (worker != NULL) {
        event_notify(&worker->woken);
    }
}

void scheduler_wake(Scheduler *scheduler) {
    wake_if(scheduler, wants_searcher);
}

void scheduler_recruit(Scheduler *scheduler, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        wake_if(scheduler, has_free_turn);
    }
}

static bool is_alone(Scheduler *scheduler) {
    return load_census(scheduler) == ONE_TURN;
}

void scheduler_if_alone(Scheduler *scheduler, void (*action)(void *context)) {
    if (!is_alone(scheduler)) {
        return;
    }
    pthread_mutex_lock(&scheduler->lock);
    if (is_alone(scheduler)) {
        action(scheduler->hooks.context);
    }
    pthread_mutex_unlock(&scheduler->lock);
}

void scheduler_begin_search(Scheduler *scheduler) {
    change_census(scheduler, ONE_SEARCHER);
}

void scheduler_end_search(Scheduler *scheduler, bool may_be_more) {
    change_census(scheduler, -ONE_SEARCHER);
    for (int i = 0; may_be_more && i < WAKES_AFTER_A_FIND; i++) {
        scheduler_wake(scheduler);
    }
}

void scheduler_sleep(Scheduler *scheduler, unsigned worker) {
    Worker *self = &scheduler->workers[worker];
    world_leave(&scheduler->world);
    pthread_mutex_lock(&scheduler->lock);
    take_turn(scheduler, self);
    pthread_mutex_unlock(&scheduler->lock);
    if (scheduler->hooks.has_work(scheduler->hooks.context)) {
        scheduler_wake(scheduler);
    }
    for (;;) {
        uint32_t seen = event_read(&self->woken);
        if (load_place(self) == PLACE_AWAKE || scheduler_is_stopping(scheduler)) {
            break;
        }
        event_wait(&self->woken, seen, 0, CLOCK_NEVER);
    }
    enter(self);
}

void scheduler_step_out(Scheduler *scheduler, unsigned worker) {
    world_leave(&scheduler->world);
    store_place(&scheduler->workers[worker], PLACE_STEPPED_OUT);
}

/* To end the thread would unwind frames whose code may have been unloaded. */
static _Noreturn void sleep_for_ever(void) {
    for (;;) {
        pause();
    }
}

void scheduler_step_in(Scheduler *scheduler, unsigned worker) {
    Worker *self = &scheduler->workers[worker];
    if (!change_place(self, PLACE_STEPPED_OUT, PLACE_AWAKE)) {
        sleep_for_ever();
    }
    enter(self);
}

void scheduler_pause(Scheduler *scheduler, unsigned worker) {
    world_leave(&scheduler->world);
    enter(&scheduler->workers[worker]);
}

bool scheduler_stop_world(Scheduler *scheduler, unsigned worker, unsigned *others) {
    if (!world_lead(&scheduler->world, others)) {
        return false;
    }
    for (unsigned other = 0; *others > 0 && other < scheduler->count; other++) {
        if (other != worker && load_place(&scheduler->workers[other]) == PLACE_AWAKE) {
            scheduler->hooks.interrupt(scheduler->hooks.context, other);
        }
    }
    world_await_others(&scheduler->world);
    return true;
}

static bool join_or_abandon(Worker *worker) {
    for (;;) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        struct timespec until =
            clock_to_timespec(now.tv_sec * CLOCK_SECOND + now.tv_nsec + STRAGGLER_PATIENCE);
        if (pthread_timedjoin_np(worker->thread, NULL, &until) == 0) {
            return true;
        }
        if (change_place(worker, PLACE_STEPPED_OUT, PLACE_ABANDONED)) {
            pthread_detach(worker->thread);
            return false;
        }
    }
}

bool scheduler_stop(Scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->lock);
    atomic_store_explicit(&scheduler->stopping, true, memory_order_seq_cst);
    pthread_mutex_unlock(&scheduler->lock);
    for (unsigned number = 0; number < scheduler->count; number++) {
        if (scheduler->workers[number].started) {
            scheduler->hooks.interrupt(scheduler->hooks.context, number);
            event_notify(&scheduler->workers[number].woken);
        }
    }
    bool all_joined = true;
    for (unsigned number = 0; number < scheduler->count; number++) {
        if (scheduler->workers[number].started && !join_or_abandon(&scheduler->workers[number])) {
            all_joined = false;
        }
    }
    return all_joined;
}
