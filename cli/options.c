#include "cli/options.h"

#include "compiler/support/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_THREADS = 1024,
    MAX_ROUNDS = 1000,
    MIN_NURSERY_KIB = 64,
    MIN_STACK_KIB = 64,
    MIN_HEAP_KIB = 1024,
};

/* Beyond any address space, and far enough from SIZE_MAX that sums of sizes cannot wrap. */
#define MAX_SIZE_BYTES ((uint64_t)1 << 50)

struct OptionParser {
    Arena *arena;
    Options *options;
    const Option *option; /* the one being applied */
    const Option *action; /* the one that chose the action, if any did */
    const char *error;
};

/* Values */

static bool refuse(OptionParser *parser, const char *expected, const char *value) {
    parser->error = arena_format(parser->arena, "+%s takes %s, not \"%s\"", parser->option->name,
                                 expected, value);
    return false;
}

static void add_suggestion(OptionParser *parser, const char *prefix, const char *name) {
    if (name != NULL) {
        parser->error =
            arena_format(parser->arena, "%s; did you mean %s%s?", parser->error, prefix, name);
    }
}

/* Returns what follows the digits, or NULL if there are none or too many. */
static const char *read_decimal(const char *text, uint64_t *number) {
    if (!isdigit((unsigned char)text[0])) {
        return NULL;
    }
    char *end = NULL;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return errno == 0 ? end : NULL;
}

static bool parse_count(OptionParser *parser, const char *value, uint64_t most, uint64_t *count) {
    const char *rest = read_decimal(value, count);
    if (rest == NULL || *rest != '\0' || *count < 1 || *count > most) {
        return refuse(parser, arena_format(parser->arena, "a number from 1 to %" PRIu64, most),
                      value);
    }
    return true;
}

/* The power of two that a suffix stands for, or -1. */
static int unit_shift(const char *suffix) {
    static const char *const units[] = {"", "K", "M", "G"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strcasecmp(suffix, units[i]) == 0) {
            return 10 * (int)i;
        }
    }
    return -1;
}

static bool parse_size(OptionParser *parser, const char *value, unsigned least_kib, size_t *size) {
    uint64_t count = 0;
    const char *suffix = read_decimal(value, &count);
    int shift = suffix == NULL ? -1 : unit_shift(suffix);
    if (shift < 0) {
        return refuse(parser, "a whole number of bytes, K, M or G, such as 512M", value);
    }
    if (count > MAX_SIZE_BYTES >> shift) {
        return refuse(parser, "a size that a machine can address", value);
    }
    *size = count << shift;
    if (*size < (size_t)least_kib << 10) {
        return refuse(parser, arena_format(parser->arena, "at least %uK", least_kib), value);
    }
    return true;
}

/* Finds `value` among `words`, which ends with NULL. Returns its index, or -1. */
static int parse_word(OptionParser *parser, const char *value, const char *const *words) {
    Spelling spelling = {.word = value};
    const char *listed = words[0];
    for (int i = 0; words[i] != NULL; i++) {
        if (strcmp(value, words[i]) == 0) {
            return i;
        }
        spelling_offer(&spelling, words[i]);
        if (i > 0) {
            listed = arena_format(parser->arena, "%s%s%s", listed,
                                  words[i + 1] == NULL ? " or " : ", ", words[i]);
        }
    }
    refuse(parser, listed, value);
    add_suggestion(parser, "", spelling.best);
    return -1;
}

static bool choose_action(OptionParser *parser, Action action) {
    if (parser->action != NULL && parser->action != parser->option) {
        parser->error = arena_format(parser->arena, "+%s and +%s cannot be used together",
                                     parser->action->name, parser->option->name);
        return false;
    }
    parser->action = parser->option;
    parser->options->action = action;
    return true;
}

/* The options, in the order of the table. Lists of words follow the order of their enums. */

static bool apply_threads(OptionParser *parser, const char *value) {
    uint64_t count = 0;
    bool valid = parse_count(parser, value, MAX_THREADS, &count);
    parser->options->runtime.threads = (unsigned)count;
    return valid;
}

static bool apply_engine(OptionParser *parser, const char *value) {
    static const char *const words[] = {"auto", "native", "interp", "template", "ski", NULL};
    int index = parse_word(parser, value, words);
    parser->options->engine = (EngineKind)index;
    return index >= 0;
}

static bool apply_sparks(OptionParser *parser, const char *value) {
    static const char *const words[] = {"auto", "manual", "off", NULL};
    int index = parse_word(parser, value, words);
    parser->options->optimiser.sparks = (OptSparks)index;
    parser->options->runtime.sparks_off = index == OPT_SPARKS_OFF;
    return index >= 0;
}

static bool apply_eval(OptionParser *parser, const char *value) {
    parser->options->expression = value;
    return true;
}

static bool apply_repl(OptionParser *parser, const char *value) {
    (void)value;
    return choose_action(parser, ACTION_REPL);
}

static bool apply_heap(OptionParser *parser, const char *value) {
    return parse_size(parser, value, MIN_HEAP_KIB, &parser->options->runtime.heap_bytes);
}

static bool apply_stack(OptionParser *parser, const char *value) {
    return parse_size(parser, value, MIN_STACK_KIB, &parser->options->runtime.stack_bytes);
}

static bool apply_nursery(OptionParser *parser, const char *value) {
    return parse_size(parser, value, MIN_NURSERY_KIB, &parser->options->runtime.nursery_bytes);
}

static bool apply_stats(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->stats = true;
    return true;
}

static bool apply_stats_json(OptionParser *parser, const char *value) {
    parser->options->stats_json = value;
    return true;
}

static bool apply_trace(OptionParser *parser, const char *value) {
    parser->options->trace = value;
    return true;
}

static bool apply_profile(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->profile = true;
    return true;
}

static bool apply_scale(OptionParser *parser, const char *value) {
    Options *options = parser->options;
    bool listed[MAX_THREADS + 1] = {false};
    memset(&options->scale, 0, sizeof options->scale);
    for (const char *rest = value;; rest++) {
        uint64_t count = 0;
        rest = read_decimal(rest, &count);
        if (rest == NULL || (*rest != ',' && *rest != '\0') || count < 1 || count > MAX_THREADS) {
            return refuse(parser, "thread counts from 1 to 1024, such as 1,2,4,16", value);
        }
        if (listed[count]) {
            return refuse(parser, "each thread count once", value);
        }
        listed[count] = true;
        VECTOR_PUSH(parser->arena, &options->scale, (unsigned)count);
        if (*rest == '\0') {
            return true;
        }
    }
}

static bool apply_rounds(OptionParser *parser, const char *value) {
    uint64_t count = 0;
    bool valid = parse_count(parser, value, MAX_ROUNDS, &count);
    parser->options->rounds = (unsigned)count;
    return valid;
}

static bool apply_report(OptionParser *parser, const char *value) {
    parser->options->report = value;
    return true;
}

static bool apply_build(OptionParser *parser, const char *value) {
    parser->options->executable = value;
    return choose_action(parser, ACTION_BUILD);
}

static bool apply_check(OptionParser *parser, const char *value) {
    (void)value;
    return choose_action(parser, ACTION_CHECK);
}

static bool apply_step(OptionParser *parser, const char *value) {
    (void)value;
    return choose_action(parser, ACTION_STEP);
}

static bool apply_dump(OptionParser *parser, const char *value) {
    static const char *const words[] = {"core",  "strictness", "supercombinators",
                                        "gcode", "c",          NULL};
    int index = parse_word(parser, value, words);
    parser->options->dump = (DumpStage)index;
    return index >= 0 && choose_action(parser, ACTION_DUMP);
}

static bool apply_explain(OptionParser *parser, const char *value) {
    (void)value;
    return choose_action(parser, ACTION_EXPLAIN);
}

static bool apply_help(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->action = ACTION_HELP;
    return true;
}

static bool apply_version(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->action = ACTION_VERSION;
    return true;
}

static bool apply_disable(OptionParser *parser, const char *value) {
    unsigned count = 0;
    while (opt_pass_name(count) != NULL) {
        count++;
    }
    const char **words = ARENA_ARRAY(parser->arena, const char *, count + 2);
    for (unsigned i = 0; i < count; i++) {
        words[i] = opt_pass_name(i);
    }
    words[count] = "all";

    char *rest = arena_string(parser->arena, value, strlen(value));
    while (rest != NULL) {
        int index = parse_word(parser, strsep(&rest, ","), words);
        if (index < 0) {
            return false;
        }
        parser->options->optimiser.disabled |=
            (unsigned)index == count ? UINT64_MAX : (uint64_t)1 << index;
    }
    return true;
}

static bool apply_verify(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->optimiser.check = true;
    parser->options->runtime.verify_heap = true;
    return true;
}

static bool apply_collect_always(OptionParser *parser, const char *value) {
    (void)value;
    parser->options->runtime.collect_always = true;
    return true;
}

static bool apply_chaos(OptionParser *parser, const char *value) {
    return parse_count(parser, value, UINT64_MAX, &parser->options->runtime.chaos_seed);
}

const Option options_table[] = {
    {"threads", "N", apply_threads, OPTION_RUN_TIME, "Running",
     "Worker threads, 1 to 1024. Default: the usable CPUs."},
    {"engine", "E", apply_engine, OPTION_RUN_TIME, "Running",
     "native: compile first. interp: only interpret. auto, the default: interpret at once, and "
     "move to native code when it is ready. template, ski: the slow, sequential reference "
     "reducers."},
    {"sparks", "S", apply_sparks, OPTION_RUN_TIME, "Running",
     "auto, the default: wherever they are safe. manual: only those written with <parallel>. off: "
     "none."},
    {"eval", "EXPR", apply_eval, OPTION_PRUN_ONLY, "Running",
     "Evaluate EXPR in the script's scope instead of main. SCRIPT is optional."},
    {"repl", NULL, apply_repl, OPTION_PRUN_ONLY, "Running",
     "Evaluate expressions as they are typed, in SCRIPT if one is given. prun with no script does "
     "the same on a terminal."},

    {"heap", "SIZE", apply_heap, OPTION_RUN_TIME, "Memory",
     "Limit on the heap. Default: from physical memory and the cgroup limit."},
    {"stack", "SIZE", apply_stack, OPTION_RUN_TIME, "Memory",
     "Limit on one task's stack. Default: 1G."},
    {"nursery", "SIZE", apply_nursery, OPTION_RUN_TIME, "Memory",
     "Allocation area of each worker, from 64K. Default: tuned as it runs."},

    {"stats", NULL, apply_stats, OPTION_RUN_TIME, "Measuring",
     "Print a summary on stderr after the run."},
    {"stats-json", "FILE", apply_stats_json, OPTION_RUN_TIME, "Measuring",
     "Write the same as JSON."},
    {"trace", "FILE", apply_trace, OPTION_RUN_TIME, "Measuring",
     "Write a timeline in the Chrome trace format, for Perfetto."},
    {"profile", NULL, apply_profile, OPTION_RUN_TIME, "Measuring",
     "Print time and allocation by function, and tasks by spark site, on stderr."},
    {"scale", "N,...", apply_scale, OPTION_RUN_TIME, "Measuring",
     "Repeat the program at each thread count, and print its measured and predicted speed-up on "
     "stderr."},
    {"rounds", "N", apply_rounds, OPTION_RUN_TIME, "Measuring",
     "How often +scale times each count. Default: 3, or up to 9 for a quick program."},
    {"report", "FILE", apply_report, OPTION_RUN_TIME, "Measuring",
     "Write one self-contained HTML page on the run, or on the sweep of +scale."},

    {"build", "FILE", apply_build, OPTION_PRUN_ONLY, "Instead of running",
     "Write a standalone executable, which takes the run-time options."},
    {"check", NULL, apply_check, OPTION_PRUN_ONLY, "Instead of running",
     "Check the types, and print those of the top level."},
    {"step", NULL, apply_step, OPTION_PRUN_ONLY, "Instead of running",
     "Print the call-by-name reduction of a PPL program, one term to a line."},
    {"dump", "STAGE", apply_dump, OPTION_PRUN_ONLY, "Instead of running",
     "Print core, strictness, supercombinators, gcode or c."},
    {"explain", NULL, apply_explain, OPTION_PRUN_ONLY, "Instead of running",
     "List, by source line, each spark placed, and why other costly calls got none."},
    {"help", NULL, apply_help, OPTION_RUN_TIME, "Instead of running", "Print this text."},
    {"version", NULL, apply_version, OPTION_RUN_TIME, "Instead of running", "Print the version."},

    {"disable", "PASS,...", apply_disable, OPTION_PRUN_ONLY, "Testing prun",
     "Leave out these passes of the optimiser, or all."},
    {"verify", NULL, apply_verify, OPTION_RUN_TIME, "Testing prun",
     "Check Core after every pass, and the heap around every collection."},
    {"collect-always", NULL, apply_collect_always, OPTION_RUN_TIME, "Testing prun",
     "Collect garbage at every safepoint."},
    {"chaos", "SEED", apply_chaos, OPTION_RUN_TIME, "Testing prun",
     "Randomise promotion, stealing and yields."},

    {0},
};

/* Words */

/* Finds the row for a word such as "+heap" or "--heap". */
static bool find_option(OptionParser *parser, const char *word) {
    bool two_dashes = word[0] == '-' && word[1] == '-';
    const char *name = word + (two_dashes ? 2 : 1);
    Spelling spelling = {.word = name};
    const char *completion = NULL;
    for (const Option *option = options_table; option->name != NULL; option++) {
        if (strcmp(name, option->name) == 0 && (two_dashes || word[0] == '+')) {
            parser->option = option;
            return true;
        }
        spelling_offer(&spelling, option->name);
        if (completion == NULL && strlen(name) > 1 &&
            strncmp(name, option->name, strlen(name)) == 0) {
            completion = option->name;
        }
    }
    parser->error = arena_format(parser->arena, "unknown option %s", word);
    add_suggestion(parser, "+", completion != NULL ? completion : spelling.best);
    return false;
}

/* Applies the option that starts at words[0]. Returns how many words it took, or 0. */
static int parse_option(OptionParser *parser, char *const *words) {
    const char *equals = strchrnul(words[0], '=');
    if (!find_option(parser, arena_string(parser->arena, words[0], equals - words[0]))) {
        return 0;
    }
    const Option *option = parser->option;
    if (parser->options->built_as != NULL && option->scope != OPTION_RUN_TIME) {
        parser->error = arena_format(
            parser->arena, "+%s is for prun itself, not for an executable that it has built",
            option->name);
        return 0;
    }
    const char *value = *equals == '=' ? equals + 1 : NULL;
    int taken = 1;
    if (option->value == NULL && value != NULL) {
        return refuse(parser, "no value", value);
    }
    if (option->value != NULL && value == NULL) {
        value = words[taken++];
        if (value == NULL) {
            parser->error = arena_format(parser->arena, "+%s needs a value: +%s %s", option->name,
                                         option->name, option->value);
            return 0;
        }
    }
    return option->apply(parser, value) ? taken : 0;
}

/* In a standalone executable, words such as -5, +5, --help and --size=3 are the program's. */
static bool is_meant_for_prun(const Options *options, const char *word) {
    if (options->built_as == NULL) {
        return (word[0] == '+' || word[0] == '-') && word[1] != '\0';
    }
    if (strncmp(word, "--", 2) != 0) {
        return word[0] == '+' && isalpha((unsigned char)word[1]);
    }
    size_t length = strcspn(word + 2, "=");
    for (const Option *option = options_table; option->name != NULL; option++) {
        if (strlen(option->name) == length && strncmp(word + 2, option->name, length) == 0) {
            return option->scope == OPTION_RUN_TIME && option->apply != apply_help &&
                   option->apply != apply_version;
        }
    }
    return word[2] == '\0';
}

/* Returns the index of the first word after the options, or 0 if the rest does not matter. */
static int parse_options(OptionParser *parser, int argc, char *const *argv) {
    const Options *options = parser->options;
    int next = 1;
    while (next < argc && is_meant_for_prun(options, argv[next])) {
        if (strcmp(argv[next], "--") == 0) {
            return next + 1;
        }
        /* mira needs -exec to run a script, and prun needs nothing. */
        int taken = strcmp(argv[next], "-exec") == 0 ? 1 : parse_option(parser, argv + next);
        if (taken == 0 || options->action == ACTION_HELP || options->action == ACTION_VERSION) {
            return 0;
        }
        next += taken;
    }
    return next;
}

/* What the reference reducers cannot be used for. NULL if all is well. */
static const char *reducer_conflict(const Options *options) {
    if (options_choose_reducer(options) &&
        (options->action == ACTION_BUILD || options->built_as != NULL)) {
        return "+engine template and +engine ski are not for standalone executables";
    }
    if (options_choose_reducer(options) && options_use_lab(options)) {
        return "+engine template and +engine ski have no workers for +trace, +profile, +scale or "
               "+report to look at";
    }
    return NULL;
}

static const char *repl_conflict(const Options *options) {
    if (options->expression != NULL) {
        return "+repl and +eval cannot be used together";
    }
    if (options->stats_json != NULL || options_use_lab(options)) {
        return "+stats-json, +trace, +profile, +scale and +report describe a single run, so they "
               "are not for +repl";
    }
    return options_choose_reducer(options) ? "+engine template and +engine ski are not for +repl"
                                           : NULL;
}

static const char *find_conflict(const Options *options) {
    if (options->rounds != 0 && options->scale.count == 0) {
        return "+rounds is for use with +scale";
    }
    return options->action == ACTION_REPL ? repl_conflict(options) : reducer_conflict(options);
}

const char *options_parse(Arena *arena, int argc, char *const *argv, Options *options) {
    *options = (Options){0};
    OptionParser parser = {.arena = arena, .options = options};
    int next = parse_options(&parser, argc, argv);
    if (next == 0) {
        return parser.error;
    }
    if (next == argc && options->expression == NULL && options->action == ACTION_RUN &&
        isatty(STDIN_FILENO)) {
        options->action = ACTION_REPL;
    }
    if (next < argc) {
        options->script = argv[next];
        options->runtime.arguments = argv + next;
        options->runtime.argument_count = argc - next;
    } else if (options->expression != NULL || options->action == ACTION_REPL) {
        options->runtime.arguments = argv;
        options->runtime.argument_count = 1;
    } else {
        return "no script given";
    }
    if (options->action == ACTION_BUILD && next + 1 < argc) {
        return arena_format(arena, "+build takes nothing after the script, but \"%s\" follows it",
                            argv[next + 1]);
    }
    return find_conflict(options);
}

const char *options_parse_built(Arena *arena, int argc, char *const *argv, Options *options) {
    OptSparks compiled = options->optimiser.sparks;
    options->action = ACTION_RUN;
    options->built_as = argv[0];
    OptionParser parser = {.arena = arena, .options = options};
    int next = parse_options(&parser, argc, argv);
    if (next == 0) {
        return parser.error;
    }
    if (options->optimiser.sparks != compiled && options->optimiser.sparks != OPT_SPARKS_OFF) {
        return "sparks were placed when this executable was built, and can now only be off";
    }
    int count = 1 + argc - next;
    char **arguments = ARENA_ARRAY(arena, char *, count + 1);
    arguments[0] = argv[0];
    memcpy(arguments + 1, argv + next, (count - 1) * sizeof *arguments);
    options->runtime.arguments = arguments;
    options->runtime.argument_count = count;
    return find_conflict(options);
}
