/* Pattern matching, as case trees (Peyton Jones, chapter 5).
 *
 * Clauses are tried from top to bottom, and patterns from left to right. Neighbouring clauses that
 * test the same value share one case, and each outcome is translated once.
 */
#ifndef COMPILER_MIRANDA_MATCH_H
#define COMPILER_MIRANDA_MATCH_H

#include "compiler/miranda/translator.h"

/* Where to go when something does not match. */
typedef struct Fallback {
    Var *label; /* NULL until something goes there */
} Fallback;

Expr *match_fall(Builder b, Fallback *fallback);
/* Puts `body` in the scope of the fallback, which does `target`. */
Expr *match_catch(Builder b, const Fallback *fallback, Expr *target, Expr *body);

/* Translates what follows a match. The entities of the clause's variables have their Vars. */
typedef Expr *Outcome(Translator *t, const void *context, Fallback *fallback);

/* It may have fewer patterns than there are subjects. */
typedef struct Clause {
    Patterns patterns;
    const void *context;
} Clause;

typedef VECTOR(Clause) Clauses;

Expr *match_clauses(Translator *t, Builder b, Vars subjects, Clauses clauses, Outcome *outcome,
                    Expr *otherwise);

/* The same for one pattern. */
Expr *match_pattern(Translator *t, Var *subject, Pattern *pattern, Outcome *outcome,
                    const void *context, Expr *otherwise);

/* Adds the bindings that take an irrefutable pattern's variables, which have their Vars, out of
 * the subject. Each comes after those that it needs. */
void match_lazily(Translator *t, Var *subject, const Pattern *pattern, Bindings *bindings);

#endif
