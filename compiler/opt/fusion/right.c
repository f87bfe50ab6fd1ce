/* Fusion for foldr, and for building a comprehension, which is a foldr of cons.
 *
 * This is Wadler's translation: a list expression is compiled together with what follows it, so
 * the inner loop of a nest ends by calling the outer one.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/fusion/cursor.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/parallel/explain.h"
#include "compiler/opt/passes.h"

enum {
    MAX_COPIED = 8, /* nodes of what follows, if it goes into several branches */
    MAX_UNROLLED = 8,
};

typedef struct Fold {
    Optimiser *optimiser;
    Builder b;
    const Expr *op; /* an atom; NULL for cons */
    Expr *rest;
    uint32_t unrolled;
} Fold;

static Expr *fold_right(Fold fold, Expr *list);

static Expr *fold_result(void *context, Expr *result) {
    Fold fold = *(const Fold *)context;
    fold.rest = core_clone(fold.b.program, fold.rest);
    return fold_right(fold, result);
}

/* While a worker is idle, the elements' lists are computed ahead and appended. */
static void add_parallel_loop(Fold fold, const Cursor *cursor, CursorLoop *loop, Expr *call,
                              Bindings *loops) {
    Builder b = fold.b;
    Ahead ahead = ahead_new(b, loop->state.count);
    Var *parallel = core_new_var(b.program, "parallel");
    Prefix body = {0};
    Vars state = core_fields(b.program, ahead.state);
    Expr *item = ahead_take(b, &ahead, &body, core_var(b, parallel), (Vars){0}, state,
                            cursor_call(b, loop, (Exprs){0}, core_uses(b, state)));
    fold.rest = core_apply(b, core_var(b, parallel), core_uses(b, ahead.later));
    Expr *consumer = core_lambda(b, ahead.place, prefix_finish(&body, fold_right(fold, item)));
    VECTOR_PUSH(b.program->arena, loops, ((Binding){parallel, consumer}));

    Expr *run = cursor_ahead(b, cursor, &ahead, call->call.operands.items[0], shape_generator(call),
                             core_uses(b, loop->state));
    prefix_test(b, &loop->body, core_primitive(b, PRIM_IS_HUNGRY, (Exprs){0}), false,
                core_apply(b, core_var(b, parallel), ahead_enter(b, run)));
    explain_loop(fold.optimiser, b.origin, shape_generator(call));
}

static Expr *fold_comprehension(Fold fold, Prefix *prefix, Expr *call) {
    Builder b = fold.b = core_at(fold.b.program, call->origin);
    Expr *generator = shape_generator(call);
    Cursor cursor = cursor_open(b, prefix, shape_source(call));
    CursorLoop loop = cursor_loop(b, &cursor, "each");
    Bindings loops = {0};
    cursor_step(b, &cursor, &loop, fold.rest);
    if (graph_called_role(b.program, call) == ROLE_FLATMAP_AHEAD) {
        add_parallel_loop(fold, &cursor, &loop, call, &loops);
    }
    fold.rest = cursor_call(b, &loop, (Exprs){0}, loop.next);
    Expr *body = core_let(b, generator->lambda.params.items[0], loop.element,
                          fold_right(fold, generator->lambda.body));
    VECTOR_PUSH(b.program->arena, &loops, cursor_define(b, &loop, (Vars){0}, body));
    return core_letrec(b, loops, core_apply(b, core_var(b, loop.name), cursor.start));
}

static Expr *fold_cell(Fold fold, Expr *cell) {
    Expr **operands = cell->call.operands.items;
    fold.unrolled++;
    operands[1] = fold_right(fold, operands[1]);
    return fold.op == NULL
               ? cell
               : core_apply(fold.b, core_clone(fold.b.program, fold.op), cell->call.operands);
}

static Expr *fold_right(Fold fold, Expr *list) {
    Builder b = fold.b;
    Program *program = b.program;
    list = shape_open(b, list);
    if (core_constructs(list, program->nil)) {
        return fold.rest;
    }
    if (core_constructs(list, program->cons) && (!fold.op || fold.unrolled < MAX_UNROLLED)) {
        return fold_cell(fold, list);
    }
    if (graph_called_role(program, list) == ROLE_APPEND) {
        fold.unrolled++;
        fold.rest = fold_right(fold, list->call.operands.items[1]);
        return fold_right(fold, list->call.operands.items[0]);
    }
    bool branches = core_tail(list, 0) != NULL;
    bool is_comprehension = shape_is_comprehension(program, list);
    if (!branches && !is_comprehension && fold.op == NULL) {
        if (core_constructs(fold.rest, program->nil)) {
            return list;
        }
        if (!shape_is_stream(program, list)) {
            return graph_call_role(b, ROLE_APPEND, CORE_EXPRS(b, list, fold.rest));
        }
    }
    Prefix prefix = {0};
    if (core_size(fold.rest, MAX_COPIED) > MAX_COPIED) {
        fold.rest = prefix_let(b, &prefix, "rest", fold.rest);
    }
    if (branches) {
        shape_map_results(&list, fold_result, &fold);
        return prefix_finish(&prefix, list);
    }
    fold.unrolled = 0;
    list = fold_comprehension(fold, &prefix, is_comprehension ? list : shape_identity(b, list));
    return prefix_finish(&prefix, list);
}

static Expr *fuse_foldr(void *optimiser, Builder b, Expr *call) {
    Expr **operands = call->call.operands.items;
    Prefix prefix = {0};
    Fold fold = {optimiser, b, prefix_let(b, &prefix, "op", operands[0]), operands[1], 0};
    return prefix_finish(&prefix, fold_right(fold, operands[2]));
}

void pass_fuse_right(Optimiser *optimiser) {
    shape_rewrite(optimiser->program, (ShapeRule *[ROLE_COUNT]){[ROLE_FOLDR] = fuse_foldr},
                  optimiser);
}

static Expr *build(void *optimiser, Builder b, Expr *call) {
    Role role = graph_called_role(b.program, call);
    Fold fold = {optimiser, b, NULL, core_nil(b), 0};
    if (role == ROLE_APPEND) {
        Expr *first = shape_open(b, call->call.operands.items[0]);
        bool gains = first->kind == CORE_CONSTRUCT || shape_is_comprehension(b.program, first) ||
                     shape_is_stream(b.program, first) ||
                     graph_called_role(b.program, first) == ROLE_APPEND;
        fold.rest = call->call.operands.items[1];
        return gains ? fold_right(fold, first) : NULL;
    }
    if (role == ROLE_MAP2) {
        return fold_right(fold, shape_identity(b, call));
    }
    return shape_is_comprehension(b.program, call) ? fold_right(fold, call) : NULL;
}

void pass_build_lists(Optimiser *optimiser) {
    shape_rewrite(optimiser->program,
                  (ShapeRule *[ROLE_COUNT]){[ROLE_APPEND] = build,
                                            [ROLE_MAP2] = build,
                                            [ROLE_FLATMAP] = build,
                                            [ROLE_FLATMAP_AHEAD] = build},
                  optimiser);
}
