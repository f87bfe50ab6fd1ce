/* "Did you mean": finds the candidate nearest to a word that is not known. */
#ifndef COMPILER_SUPPORT_SPELLING_H
#define COMPILER_SUPPORT_SPELLING_H

#include <stddef.h>

/* Start with {word}, offer every candidate, then read `best`. */
typedef struct Spelling {
    const char *word;
    const char *best; /* NULL if none is near enough to be a likely slip; the first, among equals */
    size_t distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *candidate);

#endif
