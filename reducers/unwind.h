/* Normal order reduction, with a spine stack and a dump: the book's chapters 11 and 12. */
#ifndef REDUCERS_UNWIND_H
#define REDUCERS_UNWIND_H

#include "reducers/graph.h"

/* Reduces to weak head normal form. Only what `cell` reaches survives it. */
Cell *unwind_evaluate(Graph *g, Cell *cell);

#endif
