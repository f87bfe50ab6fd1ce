#include "compiler/support/spelling.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_WORD = 64,
    LETTERS_PER_SLIP = 3,
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
 */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_WORD + 1] = {0};
    for (size_t j = 0; j <= b_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t changed = above[j - 1] + (a[i - 1] != b[j - 1]);
            row[j] = smaller(changed, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = smaller(row[j], rows[(i - 2) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

void spelling_offer(Spelling *spelling, const char *candidate) {
    size_t length = strnlen(spelling->word, LONGEST_WORD + 1);
    size_t candidate_length = strnlen(candidate, LONGEST_WORD + 1);
    size_t allowed = length / LETTERS_PER_SLIP;
    if (length > LONGEST_WORD || candidate_length > LONGEST_WORD ||
        candidate_length > length + allowed || candidate_length + allowed < length) {
        return;
    }
    size_t distance = strcasecmp(spelling->word, candidate) == 0
                          ? 0
                          : edit_distance(spelling->word, length, candidate, candidate_length);
    if (distance <= allowed && (spelling->best == NULL || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}
