/* Constructors for Core.
 *
 * A Builder says which program a node belongs to and where in the source it came from. It is
 * passed by value: core_at gives one for another place.
 */
#ifndef COMPILER_CORE_BUILD_H
#define COMPILER_CORE_BUILD_H

#include "compiler/core/core.h"

typedef struct Builder {
    Program *program;
    const Origin *origin;
} Builder;

static inline Builder core_at(Program *program, const Origin *origin) {
    return (Builder){program, origin};
}

/* Programs and their data types. */
Program *core_program(Arena *arena);
DataType *core_data_type(Program *program, const char *name);
/* Every field starts lazy: set `strict` afterwards. Keeps the type's ranks up to date. */
Constructor *core_constructor(Program *program, DataType *type, const char *name, uint32_t arity);
Constructor *core_tuple(Program *program, uint32_t arity);
/* A new unboxed tuple, for the results of one function. */
Constructor *core_results(Program *program, uint32_t arity);
/* Adds a global to the program. The caller sets its body. */
Global *core_new_global(Builder b, const char *name);
Var *core_new_var(Program *program, const char *name);
Var *core_new_evaluated_var(Program *program, const char *name);
/* A new variable with the name and the properties of another. */
Var *core_var_like(Program *program, const Var *model);
const char *core_role_name(Role role);

/* Lists of operands and of variables: CORE_EXPRS(b, x, y). */
Exprs core_exprs(Builder b, Expr *const *items, uint32_t count);
Vars core_vars(Builder b, Var *const *items, uint32_t count);
#define CORE_EXPRS(b, ...)                                                                         \
    core_exprs((b), (Expr *[]){__VA_ARGS__}, sizeof((Expr *[]){__VA_ARGS__}) / sizeof(Expr *))
#define CORE_VARS(b, ...)                                                                          \
    core_vars((b), (Var *[]){__VA_ARGS__}, sizeof((Var *[]){__VA_ARGS__}) / sizeof(Var *))
/* New variables for the fields of a constructor. */
Vars core_fields(Program *program, const Constructor *constructor);
/* One list and then the other. */
Exprs core_concat(Builder b, Exprs first, Exprs second);
Vars core_concat_vars(Builder b, Vars first, Vars second);
/* A use of each variable. */
Exprs core_uses(Builder b, Vars vars);

/* Atoms. */
Expr *core_var(Builder b, Var *var);
Expr *core_global(Builder b, Global *global);
Expr *core_integer(Builder b, int64_t value);
/* A CORE_INTEGER or CORE_BIG, from decimal digits after an optional '-'. */
Expr *core_decimal(Builder b, const char *digits);
Expr *core_float(Builder b, double value);
/* Copies the codes. The empty string is the empty list. */
Expr *core_string(Builder b, const uint32_t *codes, uint32_t length);
/* The same from well-formed UTF-8. */
Expr *core_text(Builder b, const char *text);
Expr *core_bool(Builder b, bool value);
Expr *core_nil(Builder b);

Expr *core_construct(Builder b, Constructor *constructor, Exprs operands);
/* Evaluates the operands of the strict fields first. */
Expr *core_construct_strictly(Builder b, Constructor *constructor, Exprs operands);
Expr *core_cons(Builder b, Expr *head, Expr *tail);
Expr *core_primitive(Builder b, CorePrimitive primitive, Exprs operands);
/* With no operands, the function itself. */
Expr *core_apply(Builder b, Expr *function, Exprs operands);
Expr *core_call(Builder b, Global *function, Exprs operands);
/* With no parameters, the body itself. */
Expr *core_lambda(Builder b, Vars params, Expr *body);
Expr *core_let(Builder b, Var *var, Expr *value, Expr *body);
/* The bindings need not be truly recursive: the optimiser sorts them. */
Expr *core_letrec(Builder b, Bindings bindings, Expr *body);
Expr *core_latent(Builder b, Var *var, Expr *value, Expr *body);
Expr *core_join(Builder b, Var *label, Vars params, Expr *target, Expr *body);
Expr *core_jump(Builder b, Var *label, Exprs operands);

/* Marks the binder evaluated, and makes one up if it is NULL. `otherwise` may be NULL. */
Expr *core_case(Builder b, Expr *scrutinee, Var *binder, Expr *otherwise);
/* Marks the variables of strict fields evaluated. */
void core_add_alternative(Builder b, Expr *match, Constructor *constructor, Vars fields,
                          Expr *body);
void core_add_integer_alternative(Builder b, Expr *match, int64_t integer, Expr *body);
Expr *core_if(Builder b, Expr *condition, Expr *yes, Expr *no);
/* Evaluates `value` and gives one of its fields. The type has no other constructor. */
Expr *core_select(Builder b, Expr *value, Constructor *constructor, uint32_t field);
/* Stops the program with a message of the language's own. */
Expr *core_fail(Builder b, const char *message);

/* An expression that is built from the outside in. A zeroed one is empty. */
typedef struct Prefix {
    Expr *start;
    Expr **slot; /* where the remainder goes */
} Prefix;

static inline void prefix_extend(Prefix *prefix, Expr *step, Expr **slot) {
    *(prefix->slot != NULL ? prefix->slot : &prefix->start) = step;
    prefix->slot = slot;
}

static inline Expr *prefix_finish(Prefix *prefix, Expr *remainder) {
    prefix_extend(prefix, remainder, NULL);
    return prefix->start;
}

/* Add a let, or a case that only evaluates, and return a use of its variable. */
Expr *prefix_let(Builder b, Prefix *prefix, const char *name, Expr *value);
Expr *prefix_evaluate(Builder b, Prefix *prefix, const char *name, Expr *value);
/* Adds a test, and goes on where it has the result `wanted`. */
void prefix_test(Builder b, Prefix *prefix, Expr *condition, bool wanted, Expr *otherwise);
/* Adds a case on a list, and goes on where it is not empty. Returns its head and tail. */
Vars prefix_uncons(Builder b, Prefix *prefix, Expr *list, Expr *if_empty);

/* A node with nothing filled in, for the kinds that only passes make. */
Expr *core_node(Builder b, ExprKind kind);

#endif
