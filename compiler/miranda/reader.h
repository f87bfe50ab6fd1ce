/* `readvals` and `$+`: expressions that arrive while the program runs.
 *
 * A line is checked and translated to Core like any other expression, and the Core is written as
 * integers for prelude/readvals.m to interpret. Whatever it may refer to is numbered beforehand,
 * and the program gets a function from those numbers to the values.
 */
#ifndef COMPILER_MIRANDA_READER_H
#define COMPILER_MIRANDA_READER_H

#include "compiler/language.h"
#include "compiler/miranda/translator.h"

typedef struct Reader Reader;

/* Completes a program that has a reading site. Lines are in the scope of the module. Returns NULL
 * after errors. */
Reader *reader_create(Translator *t, const Module *module);

LanguageReader reader_read;

#endif
