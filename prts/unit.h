/* What a library of native code exports. Generated C includes this header. */
#ifndef PRTS_UNIT_H
#define PRTS_UNIT_H

#include "prts/machine.h"

/* Pass each of these to runtime_install, in any order. */
typedef struct UnitEntry {
    uint32_t id;
    Code *code;
} UnitEntry;

/* The symbol of an array of entries, which ends with one whose code is NULL. */
#define UNIT_TABLE_SYMBOL "prun_unit"

#endif
