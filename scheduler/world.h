/* Stopping the world.
 *
 * A thread is inside the world or outside it. One that is inside may become the leader, and then
 * waits until it is the only one; the others leave at their next safepoint, and cannot enter again
 * until the leader restarts the world. So a thread that sleeps, or is in a system call, is stopped
 * already and stays undisturbed.
 *
 * tests/models/rendezvous.pml is the model.
 */
#ifndef SCHEDULER_WORLD_H
#define SCHEDULER_WORLD_H

#include "scheduler/event.h"

#include <stdbool.h>

/* Set `spin`, and zero the rest. */
typedef struct World {
    Nanoseconds spin;        /* how long a thread waits before it sleeps */
    _Atomic(uint32_t) state; /* two flags, and the number of threads inside */
    Event emptied;           /* for the leader */
    Event changed;           /* for those that want to enter */
} World;

typedef void WorldHelp(void *context);

/* Waits while the world is stopped, calling `help` if the leader invites it. That call may come
 * late, even after the restart. */
void world_enter(World *world, WorldHelp *help, void *context);
void world_leave(World *world);

/* If so, a thread that is inside must soon leave. */
bool world_is_stopping(World *world);

/* From inside. False if another thread is the leader. Otherwise the caller is, and `others` is how
 * many must leave: it gets their attention, and calls the rest of these in order. */
bool world_lead(World *world, unsigned *others);
void world_await_others(World *world);
void world_invite(World *world); /* optional */
void world_restart(World *world);

#endif
