/* The command line. One table describes every option, and drives both the parser and +help. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "compiler/opt/pipeline.h"
#include "prts/runtime.h"

typedef enum Action {
    ACTION_RUN,
    ACTION_CHECK,
    ACTION_DUMP,
    ACTION_EXPLAIN,
    ACTION_HELP,
    ACTION_VERSION,
} Action;

typedef enum EngineKind {
    ENGINE_AUTO,
    ENGINE_NATIVE,
    ENGINE_INTERP,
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
    bool stats;
    const char *stats_json;
    OptOptions optimiser;
    RuntimeOptions runtime;
} Options;

typedef struct OptionParser OptionParser;

typedef struct Option {
    const char *name;    /* without the plus */
    const char *value;   /* what +help calls the value; NULL if it takes none */
    const char *help;    /* NULL in the row that ends the table */
    const char *heading; /* in the first row of a group */
    bool (*apply)(OptionParser *parser, const char *value);
} Option;

extern const Option options_table[];

/* Returns NULL, or the usage error. `argv` ends with NULL and starts with the command's name. */
const char *options_parse(Arena *arena, int argc, char *const *argv, Options *options);

#endif
