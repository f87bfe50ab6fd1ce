#include "cli/repl/repl.h"

#include "cli/message.h"
#include "cli/repl/attention.h"
#include "cli/repl/evaluator.h"
#include "cli/repl/names.h"
#include "cli/repl/shell.h"
#include "cli/version.h"
#include "compiler/support/spelling.h"
#include "scheduler/cpus.h"

#include <ctype.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_NUMERAL = 1 << 20 /* beyond this, `$$` is computed again */
};

typedef struct Repl {
    Options options;
    Console *console;
    Arena *line_arena;
    Workspace workspace;
    Evaluator *evaluator;
    char **arguments; /* `$*`, whose first is the script's name */

    Arena *recall_arena;
    Words recalled; /* the last expression, after those that it reaches through `$$` */
    bool counts;
    bool quits;
} Repl;

/* The script */

static void forget_values(Repl *repl) {
    evaluator_destroy(repl->evaluator);
}

static void open_script(Repl *repl, const char *path) {
    Workspace loaded = workspace_load(path, &repl->options);
    if (repl->evaluator != NULL) {
        forget_values(repl);
        workspace_destroy(&repl->workspace);
    }
    repl->workspace = loaded;
    repl->evaluator = evaluator_create(&repl->workspace, &repl->options);
    if (loaded.path != NULL) {
        repl->arguments[0] = arena_format(loaded.arena, "%s", loaded.path);
    }
    if (loaded.is_new) {
        message_warning("%s does not exist yet; /e creates it", loaded.path);
    } else if (loaded.is_faulty) {
        message_warning("until %s is mended, only the standard environment is in scope",
                        loaded.path);
    }
}

static void reload_if_changed(Repl *repl) {
    if (workspace_has_changed(&repl->workspace)) {
        if (console_is_terminal(repl->console)) {
            fprintf(stderr, "reloading %s\n", repl->workspace.path);
        }
        open_script(repl, repl->workspace.path);
    }
}

/* `%` is the script, `~/` the home folder, and `.m` may be left off. NULL after a message. */
static const char *script_named(const Repl *repl, Arena *arena, const char *name) {
    const char *home = getenv("HOME");
    if (*name == '\0' || strcmp(name, "%") == 0) {
        if (repl->workspace.path == NULL) {
            message_error("there is no script: /f FILE chooses one");
        }
        return repl->workspace.path;
    }
    if (strncmp(name, "~/", 2) == 0 && home != NULL) {
        name = arena_format(arena, "%s%s", home, name + 1);
    }
    const char *path = script_complete_name(arena, name);
    if (script_for_path(path).compile != miranda_compile) {
        message_error("+repl takes only Miranda scripts, and %s is not one", path);
        return NULL;
    }
    return script_has_extension(path) || access(path, F_OK) == 0
               ? path
               : arena_format(arena, "%s.m", path);
}

/* Commands */

static void obey_file(Repl *repl, const char *argument) {
    const char *path = script_named(repl, repl->line_arena, argument);
    if (path != NULL && *argument == '\0') {
        puts(path);
    } else if (path != NULL) {
        open_script(repl, path);
    }
}

static void obey_reload(Repl *repl, const char *argument) {
    (void)argument;
    open_script(repl, repl->workspace.path);
}

static void obey_edit(Repl *repl, const char *argument) {
    const char *path = script_named(repl, repl->line_arena, argument);
    if (path == NULL) {
        return;
    }
    shell_edit(repl->line_arena, path, 0);
    if (repl->workspace.path == NULL) {
        open_script(repl, path);
    }
    reload_if_changed(repl);
}

static void obey_threads(Repl *repl, const char *argument) {
    if (*argument == '\0') {
        unsigned threads = repl->options.runtime.threads;
        printf("%u\n", threads != 0 ? threads : cpus_usable());
        return;
    }
    char *words[] = {"prun", "+threads", arena_format(repl->line_arena, "%s", argument), "+repl",
                     NULL};
    Options parsed;
    const char *error = options_parse(repl->line_arena, 4, words, &parsed);
    if (error != NULL) {
        message_error("/%s", error + 1);
        return;
    }
    forget_values(repl);
    repl->options.runtime.threads = parsed.runtime.threads;
}

static void obey_count(Repl *repl, const char *argument) {
    (void)argument;
    repl->counts = true;
}

static void obey_nocount(Repl *repl, const char *argument) {
    (void)argument;
    repl->counts = false;
}

static void obey_quit(Repl *repl, const char *argument) {
    (void)argument;
    repl->quits = true;
}

static void obey_help(Repl *repl, const char *argument);

typedef struct Command {
    const char *name;
    const char *letter; /* its short form, or the name again */
    const char *value;  /* what it may take, or "" */
    void (*obey)(Repl *repl, const char *argument);
    const char *help;
} Command;

static const Command commands[] = {
    {"/file", "/f", "[FILE]", obey_file, "load a script, or name the present one"},
    {"/edit", "/e", "[FILE]", obey_edit, "edit the script, or another file"},
    {"/reload", "/r", "", obey_reload, "load the script again, and forget its values"},
    {"/threads", "/t", "[N]", obey_threads, "use N threads and forget the values, or say how many"},
    {"/count", "/count", "", obey_count, "say what each evaluation took"},
    {"/nocount", "/nocount", "", obey_nocount, "stop saying so"},
    {"/help", "/h", "", obey_help, "print this text"},
    {"/quit", "/q", "", obey_quit, "leave, as Ctrl-D does"},
    {0},
};

static void obey_help(Repl *repl, const char *argument) {
    (void)argument;
    fputs("EXPR               print its value; Ctrl-C stops it\n"
          "EXPR ::            print its type\n"
          "$$                 in an expression: the last one that was evaluated\n"
          "?                  list the names in scope\n"
          "?NAME...           say what each is, and where it is defined\n"
          "??NAME             go to its definition\n"
          "!COMMAND           run a shell command\n",
          stdout);
    for (const Command *command = commands; command->name != NULL; command++) {
        bool has_letter = strcmp(command->letter, command->name) != 0;
        printf("%-19s%s%s%s\n",
               arena_format(repl->line_arena, "%s %s", command->name, command->value),
               command->help, has_letter ? "; also " : "", has_letter ? command->letter : "");
    }
    puts("\nDefinitions go in the script, which is loaded again whenever it has changed.");
}

static void obey(Repl *repl, const char *line) {
    size_t length = strcspn(line, " \t");
    const char *word = arena_string(repl->line_arena, line, length);
    const char *argument = line + length + strspn(line + length, " \t");
    Spelling spelling = {.word = word};
    for (const Command *command = commands; command->name != NULL; command++) {
        if (strcmp(word, command->name) != 0 && strcmp(word, command->letter) != 0) {
            spelling_offer(&spelling, command->name);
        } else if (*argument != '\0' && *command->value == '\0') {
            message_error("%s takes nothing after it", command->name);
            return;
        } else {
            command->obey(repl, argument);
            return;
        }
    }
    if (spelling.best != NULL) {
        message_error("unknown command %s; did you mean %s?", word, spelling.best);
    } else {
        message_error("unknown command %s; /help lists them", word);
    }
}

static void answer(Repl *repl, char *question) {
    bool visits = *question == '?';
    char *rest = question + visits;
    bool any = false;
    for (const char *name = NULL; (name = strsep(&rest, " \t")) != NULL;) {
        if (*name != '\0' && visits) {
            names_visit(&repl->workspace, repl->line_arena, name);
            reload_if_changed(repl);
        } else if (*name != '\0') {
            names_describe(&repl->workspace, name);
        }
        any |= *name != '\0';
    }
    if (!any) {
        names_list(&repl->workspace, repl->line_arena);
    }
}

/* Expressions */

static LanguageSession session_for(const Repl *repl, const char *expression) {
    bool recalls = strstr(expression, "$$") != NULL;
    return (LanguageSession){.earlier = repl->recalled.items,
                             .earlier_count = recalls ? repl->recalled.count : 0};
}

static void recall(Repl *repl, const char *expression) {
    if (strstr(expression, "$$") == NULL) {
        arena_destroy(repl->recall_arena);
        repl->recall_arena = arena_create();
        repl->recalled = (Words){0};
    }
    VECTOR_PUSH(repl->recall_arena, &repl->recalled,
                arena_format(repl->recall_arena, "%s", expression));
}

/* A new name, and then an `=` or a `::`. */
static bool looks_like_definition(const Repl *repl, const char *line) {
    const char *name = arena_string(repl->line_arena, line, strcspn(line, " \t(=:"));
    return islower((unsigned char)*line) && workspace_find(&repl->workspace, name) == NULL &&
           strstr(line, "where") == NULL &&
           (strchr(line, '=') != NULL || strstr(line, "::") != NULL);
}

static void advise(const Repl *repl, const char *line) {
    if (*line == ':' || strcmp(line, "help") == 0 || strcmp(line, "quit") == 0 ||
        strcmp(line, "exit") == 0) {
        fputs("hint: commands start with a slash: /help lists them, and /q leaves\n", stderr);
    } else if (looks_like_definition(repl, line) || *line == '%') {
        fputs("hint: definitions go in a script, which /e edits, or after `where`\n", stderr);
    }
}

static void evaluate(Repl *repl, const char *line) {
    Evaluation result = evaluator_run(repl->evaluator, line, session_for(repl, line), repl->counts);
    if (result.verdict == VERDICT_COMPLETE) {
        bool is_short = result.numeral != NULL && strlen(result.numeral) <= LONGEST_NUMERAL;
        recall(repl, is_short ? result.numeral : line);
    } else if (result.verdict == VERDICT_REJECTED) {
        advise(repl, line);
    }
    free(result.numeral);
}

static void print_type(const Repl *repl, const char *expression) {
    Options options = repl->options;
    options.action = ACTION_CHECK;
    options.expression = expression;
    LanguageSession session = session_for(repl, expression);
    workspace_compile(&repl->workspace, repl->line_arena, &options, &session, NULL);
}

/* Lines */

static void take_line(Repl *repl, char *line) {
    size_t length = strlen(line);
    if (length == 0 || strncmp(line, "||", 2) == 0) {
        return;
    }
    if (*line == '/') {
        obey(repl, line);
        return;
    }
    if (*line == '!') {
        shell_run(line + 1);
        return;
    }
    reload_if_changed(repl);
    if (*line == '?') {
        answer(repl, line + 1);
    } else if (length >= 2 && strcmp(line + length - 2, "::") == 0) {
        print_type(repl, arena_string(repl->line_arena, line, length - 2));
    } else {
        evaluate(repl, line);
    }
}

static Words complete_path(Arena *arena, const char *start) {
    Words words = {0};
    glob_t found;
    if (glob(arena_format(arena, "%s*", start), GLOB_MARK, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            const char *path = arena_format(arena, "%s", found.gl_pathv[i]);
            if (path[strlen(path) - 1] == '/' || script_has_extension(path)) {
                VECTOR_PUSH(arena, &words, path);
            }
        }
        globfree(&found);
    }
    return words;
}

static Words complete(void *context, Arena *arena, const char *line, size_t *start) {
    const Repl *repl = context;
    if (*line != '/') {
        return names_complete(&repl->workspace, arena, line, start);
    }
    const char *blank = strchr(line, ' ');
    if (blank != NULL) {
        *start = blank + strspn(blank, " ") - line;
        return complete_path(arena, line + *start);
    }
    Words words = {0};
    for (const Command *command = commands; command->name != NULL; command++) {
        VECTOR_PUSH(arena, &words, command->name);
    }
    return words;
}

static bool reader_has_left(void) {
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

static int converse(Repl *repl) {
    int status = STATUS_SUCCESS;
    while (!repl->quits && status == STATUS_SUCCESS && !reader_has_left()) {
        repl->line_arena = arena_create();
        char *line = console_read(repl->console, repl->line_arena);
        attention_take();
        if (line != NULL) {
            take_line(repl, line);
        }
        if (ferror(stdout) && !console_is_terminal(repl->console) && !reader_has_left()) {
            message_error("cannot write to standard output");
            status = STATUS_FAILURE;
        }
        repl->quits |= line == NULL;
        arena_destroy(repl->line_arena);
    }
    return console_has_failed(repl->console) ? STATUS_FAILURE : status;
}

/* Only someone at a terminal can go on to write a script that does not exist. */
static bool locate_first_script(const Repl *repl, Arena *arena, const char **path) {
    const char *name = repl->options.script;
    if (name == NULL) {
        return true;
    }
    *path = script_named(repl, arena, name);
    return *path != NULL && (isatty(STDIN_FILENO) || script_locate(arena, name, &(Script){0}));
}

int repl_run(Arena *arena, const Options *options) {
    Repl repl = {.options = *options, .counts = options->stats};
    const char *path = NULL;
    if (!locate_first_script(&repl, arena, &path)) {
        return STATUS_USAGE;
    }
    RuntimeOptions *runtime = &repl.options.runtime;
    repl.arguments =
        arena_copy(arena, runtime->arguments, runtime->argument_count * sizeof(char *));
    runtime->arguments = repl.arguments;
    repl.recall_arena = arena_create();
    setvbuf(stdout, NULL, _IOLBF, 0);
    repl.console = console_open(arena, complete, &repl);
    if (console_is_terminal(repl.console)) {
        fprintf(stderr, "prun %s. /help lists the commands, and /q leaves.\n", version_number);
    }
    open_script(&repl, path);
    signal(SIGPIPE, SIG_IGN);
    attention_start();

    int status = converse(&repl);
    forget_values(&repl);
    workspace_destroy(&repl.workspace);
    console_close(repl.console);
    arena_destroy(repl.recall_arena);
    return status;
}
