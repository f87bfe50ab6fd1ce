/* The script of a session, as it was when it was last read. */
#ifndef CLI_REPL_WORKSPACE_H
#define CLI_REPL_WORKSPACE_H

#include "cli/compile.h"

typedef struct Workspace {
    Arena *arena;
    const char *path; /* NULL if there is no script */
    bool is_new;      /* there is no such file yet */
    bool is_faulty; /* it has errors. Then, as for a new one, only the standard names are known. */
    LoadLog sources;
    Script script; /* what expressions are compiled in */
    LanguageSession session;
    Compiled compiled;
} Workspace;

/* Compiles the script, whose path may be NULL, and reports its errors. */
Workspace workspace_load(const char *path, const Options *options);

/* After everything that was compiled on top of it. */
void workspace_destroy(Workspace *workspace);

/* Whether reading its files now would give anything different. */
bool workspace_has_changed(const Workspace *workspace);

/* Compiles Options.expression in the script's scope, without reading the files again. */
Compiled workspace_compile(const Workspace *workspace, Arena *arena, const Options *options,
                           LanguageSession *session, const Image *lower);

/* NULL if the name is not in scope. */
const LanguageName *workspace_find(const Workspace *workspace, const char *name);

#endif
