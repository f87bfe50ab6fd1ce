#include "compiler/opt/agenda.h"

void agenda_add(Agenda *agenda, AgendaItem *item) {
    if (!item->waiting) {
        item->waiting = true;
        VECTOR_PUSH(agenda->arena, &agenda->queue, item);
    }
}

void *agenda_next(Agenda *agenda) {
    agenda->current = NULL;
    if (agenda->done < agenda->queue.count) {
        agenda->current = agenda->queue.items[agenda->done++];
        agenda->current->waiting = false;
    }
    return agenda->current;
}

void agenda_read(Agenda *agenda, AgendaItem *source) {
    uint32_t count = source->readers.count;
    if (agenda->current != NULL &&
        (count == 0 || source->readers.items[count - 1] != agenda->current)) {
        VECTOR_PUSH(agenda->arena, &source->readers, agenda->current);
    }
}

void agenda_changed(Agenda *agenda, AgendaItem *source) {
    VECTOR_EACH (reader, source->readers) {
        agenda_add(agenda, *reader);
    }
    source->readers.count = 0;
}
