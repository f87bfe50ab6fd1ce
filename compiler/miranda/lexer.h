/* Source text to tokens. Comments, the prose of literate scripts and %insert end here. */
#ifndef COMPILER_MIRANDA_LEXER_H
#define COMPILER_MIRANDA_LEXER_H

#include "compiler/miranda/token.h"
#include "compiler/support/load_log.h"

/* How a compilation reads the user's files. */
typedef struct Files {
    LoadLog *log;   /* may be NULL */
    uint32_t count; /* read so far */
    size_t bytes;
} Files;

/* As load_file, up to limits on the number of files and on their size together. */
Source *lexer_read_file(Arena *arena, Files *files, const char *path, const char **problem);

/* Once, before the symbols are used for anything else. */
void lexer_reserve_words(Symbols *symbols);

/* The last token is TOKEN_END. `files` is NULL for text that is one expression, which is neither
 * literate nor inserts anything. */
Tokens lexer_scan(Symbols *symbols, const Source *source, Files *files);

#endif
