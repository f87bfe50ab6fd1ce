/* Turner's combinators: the book's chapter 16, with the rules of its figures 16.5 and 16.6.
 *
 * Abstraction removes the variables, innermost first. While it runs, a variable is a cell whose
 * `number` is its depth of binding, and an application has the greatest number within it. So a term
 * mentions the innermost variable just when it has that variable's number.
 *
 * A term that does not mention it is built once, and shared by every call. That is full laziness,
 * and it must not apply to input and output: a term that may perform them is `pinned`.
 */
#include "compiler/core/build.h"
#include "reducers/builtins.h"
#include "reducers/lambda.h"

/* Reduction */

/* I x = x, and K c x = c */
static Cell *reduce_first(Graph *g, Redex r) {
    (void)g;
    return r.x[0];
}

/* S f g x = f x (g x) */
static Cell *reduce_s(Graph *g, Redex r) {
    return cell_rewrite(r.root, cell_apply(g, r.x[0], r.x[2]), cell_apply(g, r.x[1], r.x[2]));
}

/* B f g x = f (g x) */
static Cell *reduce_b(Graph *g, Redex r) {
    return cell_rewrite(r.root, r.x[0], cell_apply(g, r.x[1], r.x[2]));
}

/* C f g x = f x g */
static Cell *reduce_c(Graph *g, Redex r) {
    return cell_rewrite(r.root, cell_apply(g, r.x[0], r.x[2]), r.x[1]);
}

/* S' c f g x = c (f x) (g x) */
static Cell *reduce_s_dash(Graph *g, Redex r) {
    return cell_rewrite(r.root, cell_apply(g, r.x[0], cell_apply(g, r.x[1], r.x[3])),
                        cell_apply(g, r.x[2], r.x[3]));
}

/* B* c f g x = c (f (g x)) */
static Cell *reduce_b_star(Graph *g, Redex r) {
    return cell_rewrite(r.root, r.x[0], cell_apply(g, r.x[1], cell_apply(g, r.x[2], r.x[3])));
}

/* C' c f g x = c (f x) g */
static Cell *reduce_c_dash(Graph *g, Redex r) {
    return cell_rewrite(r.root, cell_apply(g, r.x[0], cell_apply(g, r.x[1], r.x[3])), r.x[2]);
}

/* Y f = f (Y f), as a cycle */
static Cell *reduce_y(Graph *g, Redex r) {
    (void)g;
    return cell_rewrite(r.root, r.x[0], r.root);
}

/* Abstraction */

typedef struct Ski {
    Graph *g;
    Cell *i, *k, *s, *b, *c, *s_dash, *b_star, *c_dash, *y;
    Cell *field;
    uint32_t depth;
} Ski;

static Cell *join(Ski *ski, Cell *function, Cell *argument) {
    Cell *cell = cell_apply(ski->g, function, argument);
    cell->number = function->number > argument->number ? function->number : argument->number;
    return cell;
}

static Cell *join2(Ski *ski, Cell *combinator, Cell *p, Cell *q) {
    return join(ski, join(ski, combinator, p), q);
}

static Cell *call(Ski *ski, Cell *function, Cell *argument) {
    Cell *cell = join(ski, function, argument);
    cell->pinned = function->pinned || argument->pinned;
    return cell;
}

/* Whether each call needs its own copy of a term. */
static bool varies(const Ski *ski, const Cell *term) {
    return term->number == ski->depth || (term->pinned && term->kind == CELL_APPLY);
}

/* Whether it is B p q. Then p is left->right, and q is right. */
static bool is_b(const Ski *ski, const Cell *term) {
    return term->kind == CELL_APPLY && term->left->kind == CELL_APPLY && term->left->left == ski->b;
}

/* A function that gives `term` when it is applied to the innermost variable. */
static Cell *abstract(Ski *ski, Cell *term) {
    if (!varies(ski, term)) {
        return join(ski, ski->k, term);
    }
    if (term->kind == CELL_VARIABLE) {
        return ski->i;
    }
    if (!varies(ski, term->left)) {
        Cell *q = abstract(ski, term->right);
        if (q == ski->i) {
            return term->left;
        }
        return is_b(ski, q)
                   ? join2(ski, join(ski, ski->b_star, term->left), q->left->right, q->right)
                   : join2(ski, ski->b, term->left, q);
    }
    bool both = varies(ski, term->right);
    Cell *p = abstract(ski, term->left);
    Cell *q = both ? abstract(ski, term->right) : term->right;
    if (is_b(ski, p)) {
        return join2(ski, join(ski, both ? ski->s_dash : ski->c_dash, p->left->right), p->right, q);
    }
    return join2(ski, both ? ski->s : ski->c, p, q);
}

static bool lacks_arguments(const Cell *term) {
    uint32_t given = 0;
    for (; term->kind == CELL_APPLY; term = term->left) {
        given++;
    }
    return term->kind == CELL_FUNCTION && given < term->rule->arity;
}

static Cell *enter(Ski *ski, bool pinned) {
    Cell *variable = cell_new(ski->g, CELL_VARIABLE, NULL, NULL);
    variable->number = ++ski->depth;
    variable->pinned = pinned;
    return variable;
}

/* Abstracts the innermost variable. \x. p x is a value, but p need not have one, and `seq` can
 * tell. So where the rule S (K p) I = p would lose that, it gives B p I. */
static Cell *leave(Ski *ski, Cell *body) {
    Cell *function = abstract(ski, body);
    ski->depth--;
    if (!lacks_arguments(function)) {
        function = join2(ski, ski->b, function, ski->i);
    }
    function->pinned |= body->pinned && function->kind == CELL_APPLY;
    return function;
}

static bool mentions_pinned(const Lambda *term) {
    switch (term->kind) {
    case LAMBDA_CONSTANT:
        return term->constant->pinned;
    case LAMBDA_VARIABLE:
        return term->var->note != NULL && ((Cell *)term->var->note)->pinned;
    case LAMBDA_APPLY:
        return mentions_pinned(term->function) || mentions_pinned(term->argument);
    default:
        for (uint32_t i = 0; term->values != NULL && i < term->vars.count; i++) {
            if (mentions_pinned(term->values[i])) {
                return true;
            }
        }
        return mentions_pinned(term->body);
    }
}

static Cell *compile(Ski *ski, const Lambda *term);

static Cell *compile_abstraction(Ski *ski, const Lambda *term) {
    VECTOR_EACH (var, term->vars) {
        (*var)->note = enter(ski, false);
    }
    Cell *result = compile(ski, term->body);
    for (uint32_t i = 0; i < term->vars.count; i++) {
        result = leave(ski, result);
    }
    return result;
}

/* let x = e in b   is   (\x. b) e. */
static Cell *compile_let(Ski *ski, const Lambda *term) {
    Cell *value = compile(ski, term->values[0]);
    term->vars.items[0]->note = enter(ski, value->pinned);
    return call(ski, leave(ski, compile(ski, term->body)), value);
}

/* Binds one variable for a whole letrec. Where that defines several, it is a tuple of them. */
static void enter_group(Ski *ski, Vars vars, bool pinned) {
    Cell *group = enter(ski, pinned);
    for (uint32_t i = 0; i < vars.count; i++) {
        vars.items[i]->note =
            vars.count == 1 ? group
                            : call(ski, call(ski, ski->field, group), cell_integer(ski->g, i));
    }
}

/* letrec x = e in b   is   (\x. b) (Y (\x. e)). */
static Cell *compile_letrec(Ski *ski, const Lambda *term) {
    Vars vars = term->vars;
    bool pinned = false;
    for (uint32_t i = 0; i < vars.count; i++) {
        pinned |= mentions_pinned(term->values[i]);
    }
    enter_group(ski, vars, pinned);
    Cell *value = vars.count == 1
                      ? compile(ski, term->values[0])
                      : data_constructor(ski->g, core_tuple(ski->g->program, vars.count));
    for (uint32_t i = 0; vars.count > 1 && i < vars.count; i++) {
        value = call(ski, value, compile(ski, term->values[i]));
    }
    value = call(ski, ski->y, leave(ski, value));
    enter_group(ski, vars, pinned);
    return call(ski, leave(ski, compile(ski, term->body)), value);
}

static Cell *compile(Ski *ski, const Lambda *term) {
    switch (term->kind) {
    case LAMBDA_CONSTANT:
        return term->constant;
    case LAMBDA_VARIABLE:
        return term->var->note;
    case LAMBDA_APPLY:
        return call(ski, compile(ski, term->function), compile(ski, term->argument));
    case LAMBDA_ABSTRACTION:
        return compile_abstraction(ski, term);
    case LAMBDA_LET:
        return compile_let(ski, term);
    default:
        return compile_letrec(ski, term);
    }
}

static Cell *combinator(Graph *g, Reduce *reduce, uint32_t arity) {
    return cell_function(g, (Rule){reduce, arity, .is_combinator = true});
}

static void pin_globals(LambdaProgram program) {
    for (bool changed = true; changed;) {
        changed = false;
        VECTOR_EACH (global, program.globals) {
            if (!global->cell->pinned && mentions_pinned(global->term)) {
                changed = global->cell->pinned = true;
            }
        }
    }
}

void ski_compile(Graph *g, LambdaProgram program) {
    Ski ski = {
        .g = g,
        .i = combinator(g, reduce_first, 1),
        .k = combinator(g, reduce_first, 2),
        .s = combinator(g, reduce_s, 3),
        .b = combinator(g, reduce_b, 3),
        .c = combinator(g, reduce_c, 3),
        .s_dash = combinator(g, reduce_s_dash, 4),
        .b_star = combinator(g, reduce_b_star, 4),
        .c_dash = combinator(g, reduce_c_dash, 4),
        .y = combinator(g, reduce_y, 1),
        .field = builtin_primitive(g, PRIM_FIELD, NULL),
    };
    pin_globals(program);
    /* The globals stay holes until all are compiled, so that abstraction cannot see into them. */
    Cell **compiled = ARENA_ARRAY(g->arena, Cell *, program.globals.count);
    for (uint32_t i = 0; i < program.globals.count; i++) {
        compiled[i] = compile(&ski, program.globals.items[i].term);
    }
    for (uint32_t i = 0; i < program.globals.count; i++) {
        cell_redirect(program.globals.items[i].cell, compiled[i]);
    }
}
