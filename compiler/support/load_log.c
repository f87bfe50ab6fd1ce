#include "compiler/support/load_log.h"

#include "compiler/support/load.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static LoadRecord ask(Arena *arena, LoadLog *log, const char *path,
                      LoadRecord (*find)(Arena *arena, const char *path)) {
    if (log != NULL && log->replaying) {
        static const char absent[] = "it was not built into this executable";
        if (log->next == log->records.count) {
            return (LoadRecord){path, LOAD_PROBLEM, absent, strlen(absent)};
        }
        log->records.items[log->next].path = path;
        return log->records.items[log->next++];
    }
    LoadRecord record = find(arena, path);
    if (log != NULL) {
        VECTOR_PUSH(arena, &log->records, record);
    }
    return record;
}

static LoadRecord find_text(Arena *arena, const char *path) {
    const char *problem = "";
    const Source *source = load_file(arena, path, &problem);
    return source != NULL ? (LoadRecord){path, LOAD_TEXT, source->text, source->length}
                          : (LoadRecord){path, LOAD_PROBLEM, problem, strlen(problem)};
}

static LoadRecord find_identity(Arena *arena, const char *path) {
    char real[PATH_MAX];
    const char *name = realpath(path, real) != NULL ? real : path;
    return (LoadRecord){path, LOAD_IDENTITY, arena_string(arena, name, strlen(name)), strlen(name)};
}

Source *load_log_file(Arena *arena, LoadLog *log, const char *path, const char **problem) {
    LoadRecord record = ask(arena, log, path, find_text);
    if (record.answer != LOAD_TEXT) {
        *problem = record.text;
        return NULL;
    }
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.path = path, .text = record.text, .length = record.length};
    return source;
}

const char *load_log_identity(Arena *arena, LoadLog *log, const char *path) {
    return ask(arena, log, path, find_identity).text;
}
