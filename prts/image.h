/* A compiled program, as the compiler hands it to the runtime. Nothing changes it afterwards.
 *
 * Every place that control can arrive at has a code id: a function, a thunk's or a closure's
 * entry, or a continuation. Node headers and frames hold ids, not addresses, and Machine.code maps
 * each to the interpreter or to native code. Replacing an entry there moves every thunk and frame
 * over at once.
 *
 * A stack grows downwards. A frame is its continuation's id, then its values, then its raw words.
 * It holds live variables only.
 */
#ifndef PRTS_IMAGE_H
#define PRTS_IMAGE_H

#include "prts/value.h"

#include <stddef.h>

/* Ids below this belong to the runtime's own frames and nodes: see prts/machine.h. */
enum {
    CODE_FIRST_COMPILED = 32
};

/* A place in the source, for messages and profiles. */
typedef struct ImagePlace {
    const char *file; /* NULL if there is none */
    const char *function;
    uint32_t line;
    uint32_t column;
    bool library;
} ImagePlace;

/* A latent spark of a frame. Slots count from the frame's first word. */
typedef struct ImageSpark {
    uint32_t site;            /* below Image.site_count; one site can appear in many frames */
    uint32_t slot;            /* holds VALUE_LATENT, or the thunk once promoted */
    Word header;              /* of the thunk to build */
    const uint32_t *captures; /* the slot to copy into each word of its payload */
    uint64_t released;        /* bit i: once it is promoted, the frame has no use for capture i */
} ImageSpark;

typedef struct ImageCode {
    const char *name;
    ImagePlace place;

    /* For a continuation. */
    uint32_t frame_words;  /* with the id */
    uint32_t frame_values; /* slots 1 to this hold values */
    bool updates;          /* slot 1 is a thunk that this task has claimed and will update */
    uint32_t spark_count;
    const ImageSpark *sparks; /* in the order in which to promote them */

    /* What the code from here on can reach, so that the collector can find the live CAFs. Both
     * lists leave out whatever leads to no CAF. */
    uint32_t code_reference_count;
    uint32_t static_reference_count;
    const uint32_t *code_references;
    const uint32_t *static_references; /* offsets of nodes in the static area */
} ImageCode;

typedef struct Image {
    uint32_t code_count; /* the first CODE_FIRST_COMPILED entries are blank */
    const ImageCode *codes;
    uint32_t max_frame_words;

    uint32_t site_count;
    const ImagePlace *sites;

    /* The static area: closed data, functions without free variables, and CAFs, which are thunks
     * without any. A run works on a copy, adding the copy's address to each listed word. */
    size_t static_words;
    const Word *statics;
    size_t relocation_count;
    const uint32_t *relocations;
    uint32_t caf_count;
    const uint32_t *cafs; /* their offsets */
    uint32_t entry;       /* the offset of the CAF whose value is the exit status */

    const struct GCode *gcode; /* the instructions: prts/gcode.h */
} Image;

#endif
