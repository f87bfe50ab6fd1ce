/* The C back end: G-code becomes C, a unit at a time.
 *
 * A unit holds any set of an image's supercombinators, which are numbered from 0. It includes no
 * file of ours, and is compiled as a shared library that links against the running executable's
 * own symbols (so that is linked with -rdynamic). It exports one table: see prts/unit.h. Units of
 * one image can be loaded in any order and at any time, and what none covers stays interpreted.
 *
 * These functions only read the image, so any thread may call them while it runs.
 */
#ifndef COMPILER_BACKEND_BACKEND_H
#define COMPILER_BACKEND_BACKEND_H

#include "prts/image.h"

#include <stdio.h>

/* What to pass to gcc or clang, besides the files. Ends with NULL. */
extern const char *const backend_flags[];

uint32_t backend_function_count(const Image *image);

/* The size of a supercombinator's C, in units that take gcc roughly a millisecond each. */
uint32_t backend_function_size(const Image *image, uint32_t function);

/* Calls within a unit are direct, so functions that are hot together belong together. The text
 * depends on nothing but the image, the set and this build of prun. The caller checks `out`. */
void backend_write_unit(FILE *out, const Image *image, const uint32_t *functions, uint32_t count);

#endif
