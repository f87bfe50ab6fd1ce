/* What the parts of the simplifier share.
 *
 * It consumes an input tree and produces an output tree, reusing nodes and variables. An input
 * expression is simplified in a Context, which says what is waiting for its value. As every
 * variable is bound once, its note can hold all that is known of it: there is no environment.
 */
#ifndef COMPILER_OPT_SIMPLIFY_SIMPLIFIER_H
#define COMPILER_OPT_SIMPLIFY_SIMPLIFIER_H

#include "compiler/core/build.h"
#include "compiler/core/walk.h"

typedef struct Simplifier {
    Program *program;
    Arena *scratch;
    const Global *owner;
    uint32_t fuel; /* how many more nodes inlining may add */
    bool progress; /* another round may find more */
} Simplifier;

typedef struct Known {
    Expr *pending; /* input, which goes where the variable's only use is. For a label, its join. */
    Expr *alias;   /* output: an atom that replaces the variable */
    Expr *value;   /* output: a literal, a lambda, or a constructor or function with atoms */
    Var *whole;    /* the evaluated variable of which this is a field */
    Expr *join;    /* output: the join that binds this label */
    bool brief;    /* a jump to this label is replaced by its target */
} Known;

/* An input application or case that lacks its function or scrutinee. NULL is the empty context. */
typedef struct Context {
    Expr *waiting;
    bool duplicable; /* it is small and mentions no input, and so is the rest */
    const struct Context *rest;
} Context;

static inline bool context_applies(const Context *context) {
    return context != NULL && context->waiting->kind == CORE_APPLY;
}

static inline bool context_selects(const Context *context) {
    return context != NULL && context->waiting->kind == CORE_CASE;
}

/* known.c */
Known *known_of(Simplifier *s, Var *var);
/* The atom that replaces an atom. */
Expr *known_atom(Expr *atom);
/* The value that an expression is known to have, or NULL. */
Expr *known_value(Expr *expr);
/* Whether an input expression is an atom that is evaluated already. */
bool known_is_ready(Expr *expr);
/* The context's application or case, which the caller may consume. */
Expr *context_take(Simplifier *s, const Context *context);

/* simplify.c */
Expr *simplify_expr(Simplifier *s, Expr *expr, const Context *context);
/* Puts output in its context. */
Expr *simplify_rebuild(Simplifier *s, Expr *output, const Context *context);

/* bind.c */
Expr *simplify_let(Simplifier *s, Expr *let, const Context *context);
Expr *simplify_letrec(Simplifier *s, Expr *letrec, const Context *context);
/* Binds a variable to output, and records what is known of it. */
void simplify_bind(Simplifier *s, Prefix *prefix, Var *var, Expr *output);
/* The output for an operand that is suspended. */
Expr *simplify_lazily(Simplifier *s, Prefix *prefix, Expr *operand);
/* An atom for output. */
Expr *simplify_name(Simplifier *s, Prefix *prefix, Expr *output);
/* Input that binds the parameters to the operands around the body. */
Expr *simplify_beta(Builder b, Vars params, Exprs operands, Expr *body);

/* branch.c */
Expr *simplify_case(Simplifier *s, Expr *match, const Context *context);
Expr *simplify_select(Simplifier *s, Expr *scrutinee, const Context *context);
/* Input for a case whose scrutinee is this input constructor, or NULL. */
Expr *simplify_known_constructor(Simplifier *s, Expr *construct, const Context *context);

/* share.c */
Expr *simplify_join(Simplifier *s, Expr *join, const Context *context);
/* Input that replaces a jump, or NULL. It may empty the context. */
Expr *simplify_unfold_jump(Simplifier *s, Expr *jump, const Context **context);
/* The leading part of a context, made duplicable. Leaves the other part in `*context`. */
const Context *simplify_share(Simplifier *s, Prefix *prefix, const Context **context);

/* unfold.c: input that replaces a variable or global in this context, or NULL. */
Expr *simplify_unfold(Simplifier *s, Expr *atom, const Context *context);

/* fold.c: input that replaces a primitive whose strict operands are ready, or NULL. */
Expr *simplify_fold(Builder b, Expr *primitive);

#endif
