/* Lifted Core written by hand, so that a test decides exactly what the back end is given.
 *
 *   (data (Name field...)...)        a field is _ if lazy, ! if strict and # if a raw float
 *   (results Name field...)          an unboxed constructor
 *   (function name (binder...) e)    (thunk name (binder...) e)    (caf name e)    (static name e)
 *
 *   e: a name, a number, (%primitive e...), (Name e...), (e e...), (suspend name e...),
 *      (closure name e...), (let binder e e), (letrec ((binder e)...) e), (latent binder e e),
 *      (join label (binder...) target e), (jump label e...), (case e binder (pattern e)...)
 *
 * A binder that starts with ! is evaluated, and one with # is a raw float. A pattern is an integer,
 * (Name binder...) or _. True, False, Nil and Cons are known. The entry point is `main`.
 */
#ifndef TESTS_UNIT_LIFTED_H
#define TESTS_UNIT_LIFTED_H

#include "compiler/core/core.h"
#include "prts/image.h"

/* Fails the test if the text is not well-formed. Each line is a line of the file `path`. */
Program *lifted_read(Arena *arena, const char *path, const char *text);

/* The same, as G-code, from the file test.m. */
const Image *lifted_compile(Arena *arena, const char *text);

#endif
