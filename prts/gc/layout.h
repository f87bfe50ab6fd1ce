/* How much of a node the collector keeps, and which part holds values. */
#ifndef PRTS_GC_LAYOUT_H
#define PRTS_GC_LAYOUT_H

#include "prts/node.h"

#include <stddef.h>

typedef struct Layout {
    size_t words; /* of payload */
    size_t values;
} Layout;

static inline Layout layout_of(Word header) {
    switch (header_kind(header)) {
    case NODE_BLACKHOLE:
    case NODE_FAILED:
        return (Layout){0, 0};
    case NODE_BIG:
    case NODE_RAW:
        return (Layout){header_length(header), 0};
    case NODE_ARRAY:
        return (Layout){header_length(header), header_length(header)};
    default:
        return (Layout){header_words(header), header_values(header)};
    }
}

#endif
