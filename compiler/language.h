/* What a front end offers: source text in, Core out. */
#ifndef COMPILER_LANGUAGE_H
#define COMPILER_LANGUAGE_H

#include "compiler/core/core.h"
#include "compiler/support/load_log.h"

#include <stdio.h>

/* A name in the script's scope. */
typedef struct LanguageName {
    const char *name;
    const char *signature; /* the name with its type, as a script would declare it */
    Span span;             /* of its declaration; without a source if it is built in */
    const char *home;      /* the file or library that defines it, in words */
} LanguageName;

/* For interactive use, which only Miranda offers. With no expression, the program is the first
 * image of prts/session.h. With one, the program takes the script's constants from that image. */
typedef struct LanguageSession {
    const char *const *earlier; /* expressions, each of which is the `$$` of the next */
    uint32_t earlier_count;
    int64_t first_site; /* the reading sites are numbered from this */

    /* Results. */
    VECTOR(LanguageName) names; /* if there is no expression */
    bool obeys;                 /* the expression's value is a list of messages */
} LanguageSession;

typedef struct LanguageRequest {
    Arena *arena;
    const char *path;         /* the script; NULL if there is only an expression */
    const char *expression;   /* evaluated in place of main, if not NULL */
    LoadLog *log;             /* if not NULL: every file of the user's is read through it */
    FILE *types;              /* if not NULL: print the top-level types here, and need no main */
    FILE *steps;              /* if not NULL: print the reduction sequence here; only for PPL */
    LanguageSession *session; /* or NULL */
    FILE *diagnostics;
    bool colour;
} LanguageRequest;

/* Compiles one line that a running program has read, for the reading site with this number.
 * Returns an array that the caller frees, or NULL with a message that the caller frees. One call
 * runs at a time. */
typedef int64_t *LanguageReader(void *context, int64_t site, const char *line, size_t *count,
                                char **message);

typedef struct LanguageResult {
    Program *program;       /* NULL after errors, which have been reported */
    LanguageReader *reader; /* NULL unless the program reads values; it needs the arena */
    void *reader_context;
} LanguageResult;

typedef struct Language {
    const char *extension;
    const char *name;
    LanguageResult (*compile)(const LanguageRequest *request);
} Language;

/* Ends with an entry whose name is NULL. The first also takes expressions, and files with no known
 * extension. */
extern const Language languages[];

/* By the path's extension, in capitals or not. NULL if that is no language's. */
const Language *language_of(const char *path);

LanguageResult miranda_compile(const LanguageRequest *request);
LanguageResult ponder_compile(const LanguageRequest *request);
LanguageResult ppl_compile(const LanguageRequest *request);

#endif
