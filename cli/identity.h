/* The digest that ties native code to the program that it was made for. */
#ifndef CLI_IDENTITY_H
#define CLI_IDENTITY_H

#include "cli/native/digest.h"
#include "cli/options.h"
#include "compiler/support/load_log.h"

/* It covers all that the compiler was given, which decides the C. It also covers the G-code, so
 * that two compilations which numbered things differently could never share code. Digesting the C
 * itself would nearly double the time that a long script takes to start. */
Digest identity_of_program(const char *script, const Options *options, const LoadLog *sources,
                           const Image *image);

#endif
