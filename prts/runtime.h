/* One run of a program: the runtime as the command line sees it. A process may make several
 * runs, one after another. */
#ifndef PRTS_RUNTIME_H
#define PRTS_RUNTIME_H

#include "prts/image.h"
#include "prts/machine.h"

typedef struct Runtime Runtime;

/* Compiles a line that the program has read: see compiler/language.h. */
typedef int64_t *RuntimeReader(void *context, int64_t site, const char *line, size_t *count,
                               char **message);

/* By how much a later image may exceed the first: see prts/session.h. All 0 for a single run. */
typedef struct RuntimeRoom {
    uint32_t words; /* each of: code ids, static words and registers */
    uint32_t frame_words;
} RuntimeRoom;

typedef struct RuntimeOptions {
    unsigned threads;     /* 0: the usable CPUs */
    size_t heap_bytes;    /* 0 in any of these: the default */
    size_t stack_bytes;   /* of one task */
    size_t nursery_bytes; /* of one worker */
    bool sparks_off;
    RuntimeRoom room;

    int argument_count; /* the script's name, then its arguments */
    char *const *arguments;
    RuntimeReader *reader;
    void *reader_context;

    /* The records to keep: prts/lab/lab.h. A rehearsal goes with neither of the others. */
    bool timeline;
    bool profile;
    bool rehearse;
    double most_rehearsed_seconds; /* of work, after which it ends the run; 0: no limit */

    /* For testing the runtime itself. */
    bool verify_heap;    /* check the whole heap around every collection */
    bool collect_always; /* collect at every safepoint */
    uint64_t chaos_seed; /* if not 0: randomise promotion, stealing and yields */
} RuntimeOptions;

/* NULL, after a message on stderr, if the system refuses the memory. The image and the options'
 * pointers must outlive the runtime. All code starts out interpreted. */
Runtime *runtime_create(const Image *image, const RuntimeOptions *options);
void runtime_destroy(Runtime *runtime);

/* Evaluates the entry point, flushes the output, reports any failure on stderr, stops the workers
 * and returns the exit status. */
int runtime_run(Runtime *runtime);

/* From any thread, before or during the run: control that arrives at `id` now goes to `code`. */
void runtime_install(Runtime *runtime, uint32_t id, Code *code);

/* From any thread or a signal handler: makes runtime_run return 130 as soon as it can. */
void runtime_interrupt(Runtime *runtime);

const Image *runtime_image(const Runtime *runtime);
const RuntimeOptions *runtime_options(const Runtime *runtime);

/* The run's files and streams: prts/io/. */
struct Io *runtime_io(const Runtime *runtime);

#endif
