#include "cli/repl/workspace.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_absent(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

static bool compile(Workspace *workspace, const char *path, const Options *options) {
    workspace->script = script_for_path(path);
    workspace->session = (LanguageSession){0};
    workspace->compiled = compile_in_session(workspace->arena, &workspace->script, options,
                                             &workspace->sources, &workspace->session, NULL);
    return !workspace->compiled.failed;
}

Workspace workspace_load(const char *path, const Options *options) {
    Workspace workspace = {.arena = arena_create()};
    if (path != NULL) {
        workspace.path = arena_string(workspace.arena, path, strlen(path));
        workspace.is_new = is_absent(path);
        workspace.is_faulty = !workspace.is_new && !compile(&workspace, workspace.path, options);
    }
    if (workspace.compiled.image == NULL) {
        compile(&workspace, NULL, options);
    }
    return workspace;
}

void workspace_destroy(Workspace *workspace) {
    arena_destroy(workspace->arena);
}

/* A pipe can be read only once. */
static bool record_is_stale(Arena *arena, const LoadRecord *record) {
    struct stat status;
    if (record->answer == LOAD_IDENTITY ||
        (stat(record->path, &status) == 0 && !S_ISREG(status.st_mode))) {
        return false;
    }
    const char *problem = NULL;
    const Source *source = load_log_file(arena, NULL, record->path, &problem);
    if (source == NULL) {
        return record->answer == LOAD_TEXT;
    }
    return record->answer != LOAD_TEXT || source->length != record->length ||
           memcmp(source->text, record->text, source->length) != 0;
}

bool workspace_has_changed(const Workspace *workspace) {
    bool changed = workspace->is_new && !is_absent(workspace->path);
    Arena *scratch = arena_create();
    VECTOR_EACH (record, workspace->sources.records) {
        changed = changed || record_is_stale(scratch, record);
    }
    arena_destroy(scratch);
    return changed;
}

Compiled workspace_compile(const Workspace *workspace, Arena *arena, const Options *options,
                           LanguageSession *session, const Image *lower) {
    /* A replay writes to its records. */
    LoadLog *replay = ARENA_NEW(arena, LoadLog);
    replay->replaying = true;
    VECTOR_EACH (record, workspace->sources.records) {
        VECTOR_PUSH(arena, &replay->records, *record);
    }
    return compile_in_session(arena, &workspace->script, options, replay, session, lower);
}

const LanguageName *workspace_find(const Workspace *workspace, const char *name) {
    VECTOR_EACH (known, workspace->session.names) {
        if (strcmp(known->name, name) == 0) {
            return known;
        }
    }
    return NULL;
}
