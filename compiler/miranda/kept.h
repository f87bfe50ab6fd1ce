/* The constants that keep their values from one expression of a session to the next.
 *
 * They are compiled once, in a program of their own. Each expression is another program, with its
 * own copies of the functions, and fetches the constants by number. Those that take only a few
 * operations are copied too, so that the optimiser can see them.
 */
#ifndef COMPILER_MIRANDA_KEPT_H
#define COMPILER_MIRANDA_KEPT_H

#include "compiler/miranda/translator.h"

/* For the script's program: the function from each number to its constant, in an array of one. */
Expr *kept_table(Translator *t, Builder b);

/* For an expression's program, before anything is translated: sets ValueEntity.kept. */
void kept_number(Compilation *c);
Expr *kept_fetch(Builder b, const Entity *constant);

#endif
