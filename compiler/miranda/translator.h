/* From checked syntax to Core: what the files of the translation share.
 *
 * Only what is reached is translated. The first reference to a top-level name makes its global and
 * queues its definition, and translate_pending empties the queue. A local name stands for the Var
 * in its entity, which is set before its scope is translated.
 */
#ifndef COMPILER_MIRANDA_TRANSLATOR_H
#define COMPILER_MIRANDA_TRANSLATOR_H

#include "compiler/core/build.h"
#include "compiler/miranda/compilation.h"

typedef enum Helper {
#define HELPER(id, name) HELPER_##id,
#include "compiler/miranda/helpers.def"
#undef HELPER
    HELPER_COUNT,
} Helper;

/* Start with {c}. */
typedef struct Translator {
    Compilation *c;
    const char *function; /* the top-level definition being translated */
    Definitions pending;
    Entities pending_showers;
    int64_t first_site;
    Types sites;         /* what each `readvals` and `$+` reads */
    Global *read_values; /* NULL without a site; reader.h gives it its body */
} Translator;

/* translate.c */
Builder translate_at(const Translator *t, Span span);
Global *translate_global(Translator *t, Entity *entity);
Global *translate_helper(Translator *t, Helper helper);
Expr *translate_helper_call(Translator *t, Builder b, Helper helper, Exprs operands);
/* A function or a constant; also a command. */
Expr *translate_function(Translator *t, const Definition *definition);
void translate_pending(Translator *t);

/* translate_term.c */
Expr *translate_term(Translator *t, const Term *term);
/* Those from number `first` on. */
Exprs translate_parts(Translator *t, const Term *term, uint32_t first);
Expr *translate_literal(Builder b, const Literal *literal);
/* The constructor as a function, applied to as many operands as there are. */
Expr *translate_constructor(Builder b, Constructor *constructor, Exprs operands);
/* `count` new variables. */
Vars translate_variables(Builder b, const char *name, uint32_t count);

/* translate_operator.c */
/* Both take exactly as many operands as the arity says. */
uint32_t translate_operator_arity(TokenKind operation);
Expr *translate_operator(Translator *t, const Term *term, Exprs operands);
uint32_t translate_primitive_arity(const Entity *primitive);
Expr *translate_primitive(Builder b, const Entity *primitive, Exprs operands);
Expr *translate_equality(Translator *t, Builder b, Type *type, Expr *left, Expr *right);

/* translate_list.c: a list that is written out, a range or a comprehension. */
Expr *translate_list(Translator *t, const Term *term);

/* translate_show.c */
/* The text of a value of the type. */
Expr *translate_show(Translator *t, Builder b, Type *type, Expr *value);
/* The function that shows an algebraic type, given one for each of its parameters. */
Global *translate_shower(Translator *t, Entity *type);
void translate_shower_body(Translator *t, const Entity *type);

#endif
