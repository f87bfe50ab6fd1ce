/* The command line. One table describes every option, and drives both the parser and +help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "compiler/opt/pipeline.h"
#include "prts/runtime.h"

typedef enum Action {
    ACTION_RUN,
    ACTION_REPL,
    ACTION_BUILD,
    ACTION_CHECK,
    ACTION_STEP,
    ACTION_DUMP,
    ACTION_EXPLAIN,
    ACTION_HELP,
    ACTION_VERSION,
} Action;

typedef enum EngineKind {
    ENGINE_AUTO,
    ENGINE_NATIVE,
    ENGINE_INTERP,
    ENGINE_TEMPLATE,
    ENGINE_SKI,
} EngineKind;

typedef enum DumpStage {
    DUMP_CORE,
    DUMP_STRICTNESS,
    DUMP_SUPERCOMBINATORS,
    DUMP_GCODE,
    DUMP_C,
} DumpStage;

/* All zeroes are the defaults. The strings belong to the argument vector. */
typedef struct Options {
    Action action;
    DumpStage dump;
    EngineKind engine;
    const char *script;     /* as typed; NULL if there is only an expression */
    const char *expression; /* of +eval */
    const char *executable; /* of +build */
    const char *built_as;   /* in a standalone executable, its own name; otherwise NULL */
    bool stats;
    const char *stats_json;
    const char *trace;
    bool profile;
    VECTOR(unsigned) scale; /* the thread counts; in the arena */
    unsigned rounds;
    const char *report;
    OptOptions optimiser;
    RuntimeOptions runtime;
} Options;

/* Whether the engine is a reference reducer, which takes Core and not an image. */
static inline bool options_choose_reducer(const Options *options) {
    return options->engine == ENGINE_TEMPLATE || options->engine == ENGINE_SKI;
}

static inline bool options_use_lab(const Options *options) {
    return options->trace != NULL || options->profile || options->scale.count > 0 ||
           options->report != NULL;
}

typedef struct OptionParser OptionParser;

typedef enum OptionScope {
    OPTION_PRUN_ONLY,
    OPTION_RUN_TIME, /* a standalone executable takes it too */
} OptionScope;

typedef struct Option {
    const char *name;  /* without the plus */
    const char *value; /* what +help calls the value; NULL if it takes none */
    bool (*apply)(OptionParser *parser, const char *value);
    OptionScope scope;
    const char *heading; /* the rows under one heading are together */
    const char *help;
} Option;

/* Ends with a row whose name is NULL. */
extern const Option options_table[];

/* Returns NULL, or the usage error. `argv` ends with NULL and starts with the command's name. */
const char *options_parse(Arena *arena, int argc, char *const *argv, Options *options);

/* The same in a standalone executable, on top of the options that it was built with. The program's
 * arguments begin at the first word that is not meant as an option of prun's. */
const char *options_parse_built(Arena *arena, int argc, char *const *argv, Options *options);

#endif
