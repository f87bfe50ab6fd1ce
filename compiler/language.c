#include "compiler/language.h"

#include <string.h>
#include <strings.h>

/* The tests read the extensions from these rows, so keep one to a line. */
const Language languages[] = {
    {".m", "Miranda", miranda_compile},
    {".pon", "Ponder", ponder_compile},
    {".ppl", "PPL", ppl_compile},
    {0},
};

const Language *language_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (const Language *each = languages; extension != NULL && each->name != NULL; each++) {
        if (strcasecmp(extension, each->extension) == 0) {
            return each;
        }
    }
    return NULL;
}
