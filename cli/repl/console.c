#include "cli/repl/console.h"

#include "cli/message.h"

#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    HISTORY_LINES = 1000,
    DEFAULT_COLUMNS = 80,
    COLUMN_GAP = 2,
    MAX_LINE_BYTES = 16 << 20,
};

static const char BLANKS[] = " \t\r\n\f";
static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

struct Console {
    EditLine *editor; /* NULL unless the input is a terminal */
    FILE *screen;
    History *history;
    const char *history_path; /* or NULL */
    ConsoleCompleter *completer;
    void *context;
    bool failed;
};

/* Completion */

static int compare_words(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void sort_words(Words words) {
    qsort((void *)words.items, words.count, sizeof *words.items, compare_words);
}

static void print_columns(FILE *out, Words words) {
    struct winsize size = {0};
    bool known = ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    size_t width = 1;
    VECTOR_EACH (word, words) {
        width = strlen(*word) > width ? strlen(*word) : width;
    }
    size_t columns = ((known ? size.ws_col : DEFAULT_COLUMNS) + 1) / (width + COLUMN_GAP);
    for (uint32_t i = 0; i < words.count; i++) {
        if (columns == 0 || (i + 1) % columns == 0 || i + 1 == words.count) {
            fprintf(out, "%s\n", words.items[i]);
        } else {
            fprintf(out, "%-*s", (int)(width + COLUMN_GAP), words.items[i]);
        }
    }
}

void console_print_words(Words words) {
    sort_words(words);
    print_columns(stdout, words);
}

/* Of words in order, the first and the last have the least in common. */
static size_t common_length(Words sorted) {
    const char *first = sorted.items[0];
    const char *last = sorted.items[sorted.count - 1];
    size_t length = 0;
    while (first[length] != '\0' && first[length] == last[length]) {
        length++;
    }
    return length;
}

static unsigned char complete_from(Console *console, Arena *arena, const char *line) {
    size_t start = 0;
    Words words = console->completer(console->context, arena, line, &start);
    size_t typed = strlen(line + start);
    Words matches = {0};
    VECTOR_EACH (word, words) {
        if (strncmp(*word, line + start, typed) == 0) {
            VECTOR_PUSH(arena, &matches, *word);
        }
    }
    if (matches.count == 0) {
        return CC_ERROR;
    }
    sort_words(matches);
    size_t common = common_length(matches);
    if (common > typed) {
        el_insertstr(console->editor,
                     arena_string(arena, matches.items[0] + typed, common - typed));
    } else if (matches.count > 1) {
        fputc('\n', console->screen);
        print_columns(console->screen, matches);
        return CC_REDISPLAY;
    }
    return CC_REFRESH;
}

static unsigned char complete(EditLine *editor, int key) {
    (void)key;
    void *console = NULL;
    el_get(editor, EL_CLIENTDATA, &console);
    const LineInfo *line = el_line(editor);
    Arena *arena = arena_create();
    unsigned char result = complete_from(
        console, arena, arena_string(arena, line->buffer, line->cursor - line->buffer));
    arena_destroy(arena);
    return result;
}

/* The terminal */

static const char *prompt(EditLine *editor) {
    (void)editor;
    return "prun> ";
}

/* Makes the folders on the way. NULL if the user has no home. */
static const char *find_history(Arena *arena) {
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (state == NULL || state[0] != '/') {
        if (home == NULL || home[0] != '/') {
            return NULL;
        }
        state = arena_format(arena, "%s/.local/state", home);
    }
    char *path = arena_format(arena, "%s/prun/history", state);
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;) {
        mkdir(arena_string(arena, path, slash - path), S_IRWXU);
    }
    return path;
}

/* libedit drops what its locale cannot decode, and scripts are UTF-8 whatever the locale. */
static void choose_encoding(void) {
    if (setlocale(LC_CTYPE, "") == NULL || strcmp(nl_langinfo(CODESET), "UTF-8") != 0) {
        setlocale(LC_CTYPE, "C.UTF-8");
    }
}

static void start_editor(Console *console, Arena *arena) {
    choose_encoding();
    console->screen = isatty(STDOUT_FILENO) ? stdout : stderr;
    console->history = history_init();
    console->editor =
        console->history != NULL ? el_init("prun", stdin, console->screen, stderr) : NULL;
    if (console->editor == NULL) {
        return;
    }
    HistEvent event;
    history(console->history, &event, H_SETSIZE, HISTORY_LINES);
    history(console->history, &event, H_SETUNIQUE, 1);
    console->history_path = find_history(arena);
    if (console->history_path != NULL) {
        history(console->history, &event, H_LOAD, console->history_path);
    }
    EditLine *editor = console->editor;
    el_set(editor, EL_CLIENTDATA, console);
    el_set(editor, EL_PROMPT, prompt);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, console->history);
    el_set(editor, EL_ADDFN, "prun-complete", "Complete a name", complete);
    el_set(editor, EL_BIND, "^I", "prun-complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_source(editor, NULL);
}

Console *console_open(Arena *arena, ConsoleCompleter *completer, void *context) {
    Console *console = ARENA_NEW(arena, Console);
    *console = (Console){.completer = completer, .context = context};
    if (isatty(STDIN_FILENO)) {
        start_editor(console, arena);
    }
    return console;
}

void console_close(Console *console) {
    if (console->editor != NULL) {
        el_end(console->editor);
    }
    if (console->history != NULL) {
        history_end(console->history);
    }
}

bool console_is_terminal(const Console *console) {
    return console->editor != NULL;
}

bool console_has_failed(const Console *console) {
    return console->failed;
}

static char *trimmed(Arena *arena, const char *text) {
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
        text += strlen(BYTE_ORDER_MARK);
    }
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]) != NULL) {
        length--;
    }
    return arena_string(arena, text, length);
}

static char *read_terminal(Console *console, Arena *arena) {
    int count = 0;
    errno = 0;
    const char *text = el_gets(console->editor, &count);
    if (text == NULL) {
        bool interrupted = count < 0 && errno == EINTR;
        fputc('\n', console->screen);
        return interrupted ? trimmed(arena, "") : NULL;
    }
    char *line = trimmed(arena, text);
    HistEvent event;
    if (*line != '\0' && history(console->history, &event, H_ENTER, line) > 0 &&
        console->history_path != NULL) {
        history(console->history, &event, H_SAVE, console->history_path);
    }
    return line;
}

/* Pipes and files */

static int read_byte(Console *console) {
    for (;;) {
        unsigned char byte = 0;
        ssize_t count = read(STDIN_FILENO, &byte, 1);
        if (count >= 0) {
            return count > 0 ? byte : EOF;
        }
        if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            message_error("cannot read standard input: %s", strerror(errno));
            console->failed = true;
            return EOF;
        }
    }
}

static char *read_plain(Console *console, Arena *arena) {
    VECTOR(char) line = {0};
    int byte = read_byte(console);
    if (byte == EOF) {
        return NULL;
    }
    for (; byte != EOF && byte != '\n'; byte = read_byte(console)) {
        if (byte == '\0' || line.count == MAX_LINE_BYTES) {
            message_error(byte == '\0' ? "the input is not text in UTF-8: it holds a NUL byte"
                                       : "a line of input is longer than 16 MB");
            console->failed = true;
            return NULL;
        }
        VECTOR_PUSH(arena, &line, (char)byte);
    }
    VECTOR_PUSH(arena, &line, '\0');
    return trimmed(arena, line.items);
}

char *console_read(Console *console, Arena *arena) {
    return console->editor != NULL ? read_terminal(console, arena) : read_plain(console, arena);
}
