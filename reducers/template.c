/* Template instantiation: the book's chapters 12 and 13.
 *
 * Every abstraction is lifted to a supercombinator, which takes its free variables as further
 * parameters. Reducing one builds a copy of its body, with the arguments for the parameters. The
 * body is a graph of these cells, and any other cell in it is a constant that all copies share:
 *
 *   CELL_VARIABLE   slot `number` of the frame
 *   CELL_BUILD      a new application of left to right
 *   CELL_RESERVE    right, after putting a new hole in the slot
 *   CELL_DEFINE     right, after filling the slot's hole with left
 *
 * A letrec reserves all its slots before it defines any, and so builds a cycle.
 */
#include "compiler/core/build.h"
#include "compiler/support/table.h"
#include "reducers/lambda.h"

typedef struct Supercombinator {
    uint32_t *slots; /* of each parameter */
    Cell **frame;    /* no reduction starts while another is building, so one is enough */
} Supercombinator;

static Cell *instantiate(Graph *g, Cell *body, Cell **frame) {
    switch (body->kind) {
    case CELL_VARIABLE:
        return frame[body->number];
    case CELL_BUILD:
        return cell_apply(g, instantiate(g, body->left, frame), instantiate(g, body->right, frame));
    case CELL_RESERVE:
        frame[body->number] = cell_new(g, CELL_HOLE, NULL, NULL);
        return instantiate(g, body->right, frame);
    case CELL_DEFINE:
        cell_redirect(frame[body->number], instantiate(g, body->left, frame));
        return instantiate(g, body->right, frame);
    default:
        return body;
    }
}

static Cell *reduce_supercombinator(Graph *g, Redex r) {
    const Rule *rule = r.function->rule;
    const Supercombinator *self = rule->detail;
    for (uint32_t i = 0; i < rule->arity; i++) {
        self->frame[self->slots[i]] = r.x[i];
    }
    return instantiate(g, r.function->left, self->frame);
}

/* Lambda lifting */

/* The supercombinator being made. */
typedef struct Scope {
    Graph *g;
    Table variables; /* from each Var to its CELL_VARIABLE */
    Vars free;
} Scope;

static Cell *compile(Scope *scope, const Lambda *term);

static Cell *numbered(Graph *g, CellKind kind, uint32_t slot, Cell *left, Cell *right) {
    Cell *cell = cell_new(g, kind, left, right);
    cell->number = slot;
    return cell;
}

static void bind(Scope *scope, Var *var) {
    Cell *cell = numbered(scope->g, CELL_VARIABLE, scope->variables.count, NULL, NULL);
    table_put(scope->g->arena, &scope->variables, var, cell);
}

/* A variable that is not yet known is free. */
static Cell *use(Scope *scope, Var *var) {
    if (table_get(&scope->variables, var) == NULL) {
        bind(scope, var);
        VECTOR_PUSH(scope->g->arena, &scope->free, var);
    }
    return table_get(&scope->variables, var);
}

/* Makes a supercombinator, and returns its application to the free variables. */
static Cell *lift(Scope *outer, Vars params, const Lambda *body) {
    Graph *g = outer->g;
    Scope scope = {.g = g};
    VECTOR_EACH (param, params) {
        bind(&scope, *param);
    }
    Cell *compiled = compile(&scope, body);

    Vars all = core_concat_vars(core_at(g->program, NULL), scope.free, params);
    Supercombinator *made = ARENA_NEW(g->arena, Supercombinator);
    made->slots = ARENA_ARRAY(g->arena, uint32_t, all.count);
    made->frame = ARENA_ARRAY(g->arena, Cell *, scope.variables.count);
    for (uint32_t i = 0; i < all.count; i++) {
        made->slots[i] = use(&scope, all.items[i])->number;
    }
    Cell *result = cell_function(
        g, (Rule){reduce_supercombinator, all.count, .detail = made, .is_combinator = true});
    result->left = compiled;
    VECTOR_EACH (var, scope.free) {
        result = cell_new(g, CELL_BUILD, result, use(outer, *var));
    }
    return result;
}

static Cell *compile_let(Scope *scope, const Lambda *term) {
    VECTOR_EACH (var, term->vars) {
        bind(scope, *var);
    }
    Cell *result = compile(scope, term->body);
    for (uint32_t i = 0; i < term->vars.count; i++) {
        result = numbered(scope->g, CELL_DEFINE, use(scope, term->vars.items[i])->number,
                          compile(scope, term->values[i]), result);
    }
    VECTOR_EACH (var, term->vars) {
        result = numbered(scope->g, CELL_RESERVE, use(scope, *var)->number, NULL, result);
    }
    return result;
}

static Cell *compile(Scope *scope, const Lambda *term) {
    switch (term->kind) {
    case LAMBDA_CONSTANT:
        return term->constant;
    case LAMBDA_VARIABLE:
        return use(scope, term->var);
    case LAMBDA_APPLY:
        return cell_new(scope->g, CELL_BUILD, compile(scope, term->function),
                        compile(scope, term->argument));
    case LAMBDA_ABSTRACTION:
        return lift(scope, term->vars, term->body);
    default:
        return compile_let(scope, term);
    }
}

/* A global that is no function is a supercombinator without parameters. It is its own redex, and so
 * is reduced only once. */
void template_compile(Graph *g, LambdaProgram program) {
    Scope nothing = {.g = g};
    VECTOR_EACH (global, program.globals) {
        const Lambda *term = global->term;
        cell_redirect(global->cell, term->kind == LAMBDA_ABSTRACTION
                                        ? lift(&nothing, term->vars, term->body)
                                        : lift(&nothing, (Vars){0}, term));
    }
}
