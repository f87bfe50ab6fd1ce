/* Labels: small numbers for the places in the source that the laboratory charges things to.
 *
 * A label is a code id, or Image.code_count plus a spark site's number.
 */
#ifndef PRTS_LAB_LABEL_H
#define PRTS_LAB_LABEL_H

#include "prts/stack.h"

typedef uint32_t Label;

enum {
    LABEL_NONE = 0,
    LABEL_MAIN = 1, /* the main task; no compiled code has this id */
};

static inline uint32_t label_count(const Image *image) {
    return image->code_count + image->site_count;
}

static inline Label label_of_site(const Image *image, uint32_t site) {
    return image->code_count + site;
}

/* Its `function` is never NULL. */
ImagePlace label_place(const Image *image, Label label);

/* For a code id: whether it is the script's own, and not a library's. */
bool label_is_in_script(const Image *image, Label label);

/* The newest frame of compiled code, or LABEL_NONE. */
Label label_of_top_frame(const Image *image, const Stack *stack);

/* The newest frame of the script's own code, if there is one near the top, or LABEL_NONE. */
Label label_of_script_frame(const Image *image, const Stack *stack);

#endif
