/* What a session says about the names in scope. */
#ifndef CLI_REPL_NAMES_H
#define CLI_REPL_NAMES_H

#include "cli/repl/console.h"
#include "cli/repl/workspace.h"

/* `?`: all of them, by the file that defines them. */
void names_list(const Workspace *workspace, Arena *arena);

/* `?name`: its type and its place. */
void names_describe(const Workspace *workspace, const char *name);

/* `??name`: opens the editor at its definition, or prints that if it is the library's. */
void names_visit(const Workspace *workspace, Arena *arena, const char *name);

/* As a ConsoleCompleter. */
Words names_complete(const Workspace *workspace, Arena *arena, const char *line, size_t *start);

#endif
