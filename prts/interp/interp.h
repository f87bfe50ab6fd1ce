/* The G-code interpreter, as the runtime and the command line see it. */
#ifndef PRTS_INTERP_INTERP_H
#define PRTS_INTERP_INTERP_H

#include "prts/image.h"
#include "prts/machine.h"

/* Sets CODE_UPDATE, CODE_APPLY and every compiled id, in a table of Image.code_count entries that
 * no worker uses yet. */
void interp_fill_code_table(const Image *image, _Atomic(Code *) *table);

/* Sets the ids from `first` on, which an image has added to the one that it extends. */
void interp_extend_code_table(const Image *image, uint32_t first, _Atomic(Code *) *table);

/* How many words Machine.registers must point at. */
size_t interp_register_count(const Image *image);

/* Readies the registers, once Machine.registers and Machine.statics are set. Native code needs
 * this too. */
void interp_prepare(Machine *m, const Image *image);

/* From any thread: grows with the time spent interpreting a supercombinator, numbered as in
 * compiler/backend/backend.h. It is a sample, so it stays 0 for code that has hardly run. */
uint32_t interp_heat(const Image *image, uint32_t function);

#endif
