/* Drives the compiler from a script to an image, or as far as +check, +dump or +explain asks. */
#ifndef CLI_COMPILE_H
#define CLI_COMPILE_H

#include "cli/native/digest.h"
#include "cli/options.h"
#include "cli/script.h"

typedef struct Compiled {
    bool failed;           /* the errors have been reported */
    const Image *image;    /* for ACTION_RUN and ACTION_BUILD; it lives in the arena */
    Program *core;         /* in its place, for a reference reducer */
    Digest identity;       /* of the image */
    RuntimeReader *reader; /* for RuntimeOptions */
    void *reader_context;
} Compiled;

/* Every file is read through `sources`. */
Compiled compile_script(Arena *arena, const Script *script, const Options *options,
                        LoadLog *sources);

/* The same for +repl, with an image that extends `lower` unless that is NULL. */
Compiled compile_in_session(Arena *arena, const Script *script, const Options *options,
                            LoadLog *sources, LanguageSession *session, const Image *lower);

#endif
