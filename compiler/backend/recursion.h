/* Recursion in C, for a function that calls nothing but itself.
 *
 * The processor predicts a C return exactly, and a jump to a frame's continuation poorly. So such a
 * function also gets a C function that calls itself, and only reserves the room of its frames. No
 * safepoint happens meanwhile. Instead the call that needs one returns early, each caller writes
 * its frame on the way out, and the task goes on from a stack like any other.
 *
 * A call costs more than the body of such a function often does. So each call tries the base cases
 * in line first, and a small body is unrolled.
 */
#ifndef COMPILER_BACKEND_RECURSION_H
#define COMPILER_BACKEND_RECURSION_H

#include "compiler/backend/parts.h"

/* If the supercombinator is suitable, adds these parts and makes its entry a PART_WRAPPER. */
void recursion_add_parts(Arena *arena, const Image *image, Parts *parts);

#endif
