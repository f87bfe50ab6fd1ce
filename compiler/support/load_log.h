/* A record of what a compilation has read, from which it can be repeated without the files.
 *
 * A front end asks the same questions in the same order whenever it gets the same answers, so the
 * answers are simply kept in order. With a NULL log these functions only read.
 */
#ifndef COMPILER_SUPPORT_LOAD_LOG_H
#define COMPILER_SUPPORT_LOAD_LOG_H

#include "compiler/support/source.h"
#include "compiler/support/vector.h"

typedef enum LoadAnswer {
    LOAD_TEXT,
    LOAD_PROBLEM,
    LOAD_IDENTITY,
} LoadAnswer;

typedef struct LoadRecord {
    const char *path; /* a replay fills it in */
    LoadAnswer answer;
    const char *text;
    size_t length;
} LoadRecord;

/* A zeroed log records. */
typedef struct LoadLog {
    VECTOR(LoadRecord) records;
    bool replaying;
    uint32_t next;
} LoadLog;

/* As load_file. */
Source *load_log_file(Arena *arena, LoadLog *log, const char *path, const char **problem);

/* A name that is the same for every path to one file: the real path, or else `path` itself. */
const char *load_log_identity(Arena *arena, LoadLog *log, const char *path);

#endif
