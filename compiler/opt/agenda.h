/* A work list for fixpoints. An item is redone whenever something that it has read changes. */
#ifndef COMPILER_OPT_AGENDA_H
#define COMPILER_OPT_AGENDA_H

#include "compiler/support/vector.h"

#include <stdbool.h>

/* The first member of whatever is done or read. */
typedef struct AgendaItem {
    VECTOR(struct AgendaItem *) readers;
    bool waiting;
} AgendaItem;

typedef struct Agenda {
    Arena *arena;
    VECTOR(AgendaItem *) queue;
    uint32_t done;
    AgendaItem *current;
} Agenda;

void agenda_add(Agenda *agenda, AgendaItem *item);

/* Makes the oldest waiting item the current one, and returns it. NULL if there is none. */
void *agenda_next(Agenda *agenda);

/* The current item, if any, depends on `source`. */
void agenda_read(Agenda *agenda, AgendaItem *source);

void agenda_changed(Agenda *agenda, AgendaItem *source);

#endif
