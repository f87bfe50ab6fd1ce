/* From a script's name as typed to its file and its front end. */
#ifndef CLI_SCRIPT_H
#define CLI_SCRIPT_H

#include "compiler/language.h"

typedef struct Script {
    const char *path; /* NULL if there is only an expression */
    LanguageResult (*compile)(const LanguageRequest *request);
} Script;

/* The extension chooses the language, and may be left off. `name` may be NULL. False, after a
 * message, if there is no such script. */
bool script_locate(Arena *arena, const char *name, Script *script);

/* "queens" means queens.m even beside a folder or an executable called queens, unless that is a
 * script which the system has handed to prun. If there is no such file, it is the name itself. */
const char *script_complete_name(Arena *arena, const char *name);

/* For a path that script_locate has given, or NULL. It touches no file. */
Script script_for_path(const char *path);

/* Whether a name ends as the scripts of some language do. */
bool script_has_extension(const char *name);

#endif
