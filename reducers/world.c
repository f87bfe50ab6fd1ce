/* Input and output, on the C library's streams. A stream is its place in Graph.streams. */
#include "compiler/support/unicode.h"
#include "reducers/builtins.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    STANDARD_INPUT,
    STANDARD_OUTPUT,
    STANDARD_ERROR,
    FIRST_FILE,
};

enum {
    BYTES_AT_ONCE = 512
};

/* Returns its number. */
static Cell *add_stream(Graph *g, Stream stream) {
    VECTOR_PUSH(g->arena, &g->streams, stream);
    return cell_integer(g, g->streams.count - 1);
}

void world_open(Graph *g) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    add_stream(g, (Stream){.name = "standard input"});
    add_stream(g, (Stream){stdout, "standard output", .is_output = true});
    add_stream(g, (Stream){stderr, "standard error", .is_output = true});
}

static Stream *stream_of(Graph *g, const Cell *number) {
    return &g->streams.items[number->integer];
}

static const char *name_of(Graph *g, Cell *list) {
    size_t length = 0;
    const char *name = strings_text(g, list, &length);
    if (strlen(name) != length) {
        reduction_fail(g, "a name or command cannot hold the character '\\000'");
    }
    return name;
}

/* Output */

/* A reader that has left is no error. */
static void check_written(Graph *g, const Stream *stream, bool written) {
    if (!written && errno == EPIPE && stream->file == stdout) {
        reduction_end(g, 0);
    }
    if (!written) {
        reduction_fail(g, "cannot write to %s: %s", stream->name, strerror(errno));
    }
}

void world_flush(Graph *g) {
    check_written(g, &g->streams.items[STANDARD_OUTPUT], fflush(stdout) == 0);
}

bool world_close(Graph *g) {
    bool written = true;
    for (uint32_t i = STANDARD_OUTPUT; i < g->streams.count; i++) {
        const Stream *stream = &g->streams.items[i];
        if (stream->file != NULL && (i < FIRST_FILE ? fflush : fclose)(stream->file) != 0 &&
            stream->is_output && errno != EPIPE) {
            fprintf(stderr, "prun: cannot write to %s: %s\n", stream->name, strerror(errno));
            written = false;
        }
    }
    return written;
}

/* 0 if no file of this name is being written. */
static uint32_t find_output(const Graph *g, const char *name) {
    for (uint32_t i = FIRST_FILE; i < g->streams.count; i++) {
        const Stream *stream = &g->streams.items[i];
        if (stream->is_output && stream->file != NULL && strcmp(stream->name, name) == 0) {
            return i;
        }
    }
    return 0;
}

/* Gives 0, after a complaint, for a file that cannot be opened. */
static Cell *open_output(Graph *g, Redex r) {
    const char *name = name_of(g, r.x[0]);
    if (find_output(g, name) != 0) {
        return cell_integer(g, find_output(g, name));
    }
    world_flush(g);
    FILE *file = fopen(name, r.x[1]->integer ? "ae" : "we");
    if (file == NULL) {
        fprintf(stderr, "prun: cannot write to %s: %s\n", name, strerror(errno));
        return cell_integer(g, 0);
    }
    return add_stream(g, (Stream){file, arena_format(g->arena, "%s", name), .is_output = true});
}

static Cell *close_output(Graph *g, Redex r) {
    uint32_t number = find_output(g, name_of(g, r.x[0]));
    if (number != 0) {
        Stream *stream = &g->streams.items[number];
        FILE *file = stream->file;
        stream->file = NULL;
        check_written(g, stream, fclose(file) == 0);
    }
    return cell_integer(g, true);
}

/* Writes its one character, and none of those that follow. */
static Cell *write_character(Graph *g, Redex r) {
    Stream *stream = stream_of(g, r.x[0]);
    char bytes[UNICODE_MAX_BYTES];
    size_t length = strings_encode(r.x[2]->integer, r.x[1]->integer, bytes);
    if (length == 0) {
        reduction_fail(g, "cannot write the character with code %d as a byte",
                       (int)r.x[2]->integer);
    }
    check_written(g, stream, fwrite(bytes, 1, length, stream->file) == length);
    return cell_integer(g, 0);
}

static Cell *flush(Graph *g, Redex r) {
    Stream *stream = stream_of(g, r.x[0]);
    check_written(g, stream, fflush(stream->file) == 0);
    return cell_integer(g, true);
}

/* Input */

static Cell *open_input(Graph *g, Redex r) {
    const char *name = name_of(g, r.x[0]);
    FILE *file = fopen(name, "re");
    if (file == NULL) {
        reduction_fail(g, "cannot read %s: %s", name, strerror(errno));
    }
    return add_stream(g,
                      (Stream){file, arena_format(g->arena, "%s", name), false, r.x[1]->integer});
}

static Cell *open_standard_input(Graph *g, Redex r) {
    Stream *stream = &g->streams.items[STANDARD_INPUT];
    if (stream->file != NULL) {
        reduction_fail(g, "standard input cannot be read both as text ($-) and as bytes ($:-)");
    }
    stream->file = stdin;
    stream->as_bytes = r.x[0]->integer;
    return cell_integer(g, STANDARD_INPUT);
}

static int peek(Graph *g, const Stream *stream) {
    int byte = getc(stream->file);
    if (ferror(stream->file)) {
        reduction_fail(g, "cannot read %s: %s", stream->name, strerror(errno));
    }
    return ungetc(byte, stream->file);
}

static Cell *await_input(Graph *g, Redex r) {
    Stream *stream = stream_of(g, r.x[0]);
    world_flush(g);
    bool more = peek(g, stream) != EOF;
    if (!more && stream->file != stdin) {
        fclose(stream->file);
        stream->file = NULL;
    }
    return cell_integer(g, more);
}

/* The rest of the line, or some whole characters of it, in front of the second operand. */
static Cell *take_input(Graph *g, Redex r) {
    Stream *stream = stream_of(g, r.x[0]);
    char bytes[BYTES_AT_ONCE + UNICODE_MAX_BYTES] = {0};
    size_t length = 0;
    for (int byte = 0; byte != '\n' && length + 1 < sizeof bytes;) {
        byte = peek(g, stream);
        if (byte == EOF || (length >= BYTES_AT_ONCE && !unicode_is_continuation((char)byte))) {
            break;
        }
        bytes[length++] = (char)getc(stream->file);
    }
    return strings_prepend(g, bytes, length, stream->as_bytes, r.x[1]);
}

/* The surroundings */

static Cell *string(Graph *g, const char *text) {
    return strings_prepend(g, text, strlen(text), false, cell_integer(g, 0));
}

static Cell *arguments(Graph *g, Redex r) {
    (void)r;
    Cell *list = cell_integer(g, 0);
    for (int i = g->options->argument_count; i-- > 0;) {
        list = cell_cons(g, string(g, g->options->arguments[i]), list);
    }
    return list;
}

static Cell *environment(Graph *g, Redex r) {
    const char *value = getenv(name_of(g, r.x[0]));
    return string(g, value != NULL ? value : "");
}

static Cell *file_mode(Graph *g, Redex r) {
    const char *name = name_of(g, r.x[0]);
    struct stat file;
    if (stat(name, &file) != 0) {
        return string(g, "");
    }
    return string(g, (char[]){S_ISDIR(file.st_mode) ? 'd' : '-', access(name, R_OK) ? '-' : 'r',
                              access(name, W_OK) ? '-' : 'w', access(name, X_OK) ? '-' : 'x', 0});
}

/* The inode, the device and the time of the last change. */
static Cell *file_status(Graph *g, Redex r) {
    struct stat file;
    if (stat(name_of(g, r.x[0]), &file) != 0) {
        file = (struct stat){.st_dev = (dev_t)-1};
    }
    Cell *list = cell_cons(g, cell_integer(g, file.st_mtime), cell_integer(g, 0));
    list = cell_cons(g, cell_integer(g, (int64_t)file.st_dev), list);
    return cell_cons(g, cell_integer(g, (int64_t)file.st_ino), list);
}

const Builtin world_builtins[] = {
    {PRIM_OPEN_OUTPUT, "sv", open_output, 0},
    {PRIM_CLOSE_OUTPUT, "s", close_output, 0},
    {PRIM_WRITE, "vvvl", write_character, 0},
    {PRIM_FLUSH, "v", flush, 0},
    {PRIM_OPEN_INPUT, "sv", open_input, 0},
    {PRIM_OPEN_STANDARD_INPUT, "v", open_standard_input, 0},
    {PRIM_AWAIT_INPUT, "v", await_input, 0},
    {PRIM_TAKE_INPUT, "vl", take_input, 0},
    {PRIM_ARGUMENTS, "v", arguments, 0},
    {PRIM_GETENV, "s", environment, 0},
    {PRIM_FILE_MODE, "s", file_mode, 0},
    {PRIM_FILE_STATUS, "s", file_status, 0},
    {0},
};
