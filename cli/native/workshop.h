/* A private folder for one run of the C compiler. It is locked while in use, so that another prun
 * can tell when its owner has been killed, and clear it away. */
#ifndef CLI_NATIVE_WORKSHOP_H
#define CLI_NATIVE_WORKSHOP_H

#include "compiler/support/arena.h"

#include <stdbool.h>

typedef struct Workshop {
    const char *folder;
    const char *product; /* where the library is to be made */
    int lock;
} Workshop;

/* Makes one in `parent`, and clears away the abandoned ones there. False sets errno. */
bool workshop_open(Arena *arena, const char *parent, Workshop *workshop);

/* Removes the folder, with whatever is still in it. */
void workshop_close(const Workshop *workshop);

#endif
