/* The shapes of frames. Compiled code describes its own in the Image; this is the one place that
 * describes the runtime's, with a row of prts/frames.def for each private one. */
#ifndef PRTS_FRAME_H
#define PRTS_FRAME_H

#include "prts/image.h"
#include "prts/machine.h"

enum {
    CODE_BEFORE_PRIVATE = CODE_FIRST_PRIVATE - 1,
#define FRAME(id, code, words, values) id,
#include "prts/frames.def"
#undef FRAME
    CODE_AFTER_PRIVATE
};

_Static_assert((int)CODE_AFTER_PRIVATE <= (int)CODE_FIRST_COMPILED, "too many private frames");

#define FRAME(id, code, words, values) Code code;
#include "prts/frames.def"
#undef FRAME

typedef struct FrameShape {
    uint32_t words; /* with the id; 0 if the id is not a continuation's */
    uint32_t values;
} FrameShape;

static inline FrameShape frame_shape(const Image *image, Word id) {
    static const FrameShape own[CODE_FIRST_COMPILED] = {
        [CODE_UPDATE] = {2, 1},
        [CODE_APPLY] = {2, 1},
#define FRAME(id, code, words, values) [id] = {words, values},
#include "prts/frames.def"
#undef FRAME
    };
    if (id < CODE_FIRST_COMPILED) {
        return own[id];
    }
    return (FrameShape){image->codes[id].frame_words, image->codes[id].frame_values};
}

/* Whether slot 1 is a thunk that the frame's task has claimed. */
static inline bool frame_updates(const Image *image, Word id) {
    return id < CODE_FIRST_COMPILED ? id == CODE_UPDATE : image->codes[id].updates;
}

#endif
