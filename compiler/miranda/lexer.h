/* Source text to tokens. Comments, the prose of literate scripts and %insert end here. */
#ifndef COMPILER_MIRANDA_LEXER_H
#define COMPILER_MIRANDA_LEXER_H

#include "compiler/miranda/token.h"

/* Once, before the symbols are used for anything else. */
void lexer_reserve_words(Symbols *symbols);

/* The last token is TOKEN_END. `files` counts the files that the compilation has read. It is NULL
 * for text that is one expression, which is neither literate nor inserts anything. */
Tokens lexer_scan(Symbols *symbols, const Source *source, uint32_t *files);

#endif
