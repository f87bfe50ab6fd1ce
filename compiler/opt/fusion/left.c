/* Fusion for foldl: a nest of comprehensions becomes a nest of loops that pass the total along. */
#include "compiler/opt/fusion/left.h"

#include "compiler/core/walk.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"

enum {
    MAX_UNROLLED = 8
};

typedef struct Fuser {
    Optimiser *optimiser;
    NeedsAnalysis *needs;
} Fuser;

static Expr *fold_result(void *context, Expr *result) {
    return left_fold(*(const LeftFold *)context, result);
}

/* `total` is its parameter for the total so far. */
static Binding plain_loop(LeftFold fold, const Cursor *cursor, Expr *generator, Var *total) {
    Builder b = fold.b;
    CursorLoop loop = cursor_loop(b, cursor, "fold");
    fold.total = core_var(b, total);
    cursor_step(b, cursor, &loop, fold.total);
    Expr *work = core_let(b, generator->lambda.params.items[0], loop.element,
                          left_fold(fold, generator->lambda.body));
    Expr *next = prefix_evaluate(b, &loop.body, "total", work);
    return cursor_define(b, &loop, CORE_VARS(b, total),
                         cursor_call(b, &loop, CORE_EXPRS(b, next), loop.next));
}

static Expr *fold_comprehension(LeftFold fold, Expr *call, bool is_strict) {
    Builder b = fold.b = core_at(fold.b.program, call->origin);
    Prefix prefix = {0};
    Cursor cursor = cursor_open(b, &prefix, shape_source(call));
    fold.unrolled = 0;
    Bindings loops = left_fold_ahead(fold, &prefix, &cursor, shape_generator(call));
    if (loops.count == 0) {
        Var *total = core_new_var(b.program, "total");
        total->evaluated = is_strict;
        VECTOR_PUSH(b.program->arena, &loops,
                    plain_loop(fold, &cursor, shape_generator(call), total));
    }
    Expr *first = core_clone(b.program, fold.total);
    Expr *start = core_apply(b, core_var(b, loops.items[0].var),
                             core_concat(b, CORE_EXPRS(b, first), cursor.start));
    return prefix_finish(&prefix, core_letrec(b, loops, start));
}

Expr *left_fold(LeftFold fold, Expr *list) {
    Builder b = fold.b;
    Program *program = b.program;
    list = shape_open(b, list);
    if (core_constructs(list, program->nil)) {
        return core_clone(program, fold.total);
    }
    bool is_cell = core_constructs(list, program->cons);
    if ((is_cell || graph_called_role(program, list) == ROLE_APPEND) &&
        fold.unrolled++ < MAX_UNROLLED) {
        Expr **operands = list->call.operands.items;
        Expr *total = core_clone(program, fold.total);
        Expr *first =
            is_cell ? core_apply(b, core_clone(program, fold.op), CORE_EXPRS(b, total, operands[0]))
                    : left_fold(fold, operands[0]);
        Prefix prefix = {0};
        fold.total = prefix_evaluate(b, &prefix, "total", first);
        return prefix_finish(&prefix, left_fold(fold, operands[1]));
    }
    if (core_tail(list, 0) != NULL) {
        shape_map_results(&list, fold_result, &fold);
        return list;
    }
    return fold_comprehension(
        fold, shape_is_comprehension(program, list) ? list : shape_identity(b, list), true);
}

/* Whether it is \total x -> total + e, where e leaves the total alone. */
static bool is_addition(Expr *op) {
    const Var *total = op->lambda.params.items[0];
    Expr *expr = op->lambda.body;
    for (; expr->kind == CORE_CASE && core_sequel(expr) != NULL; expr = *core_sequel(expr)) {
        Expr *scrutinee = expr->match.scrutinee;
        if (scrutinee->kind == CORE_VAR && scrutinee->var == total && !total->evaluated) {
            total = expr->match.binder;
        } else if (core_mentions(scrutinee, total)) {
            return false;
        }
    }
    return (core_is_primitive(expr, PRIM_ADD) || core_is_primitive(expr, PRIM_INT_ADD)) &&
           core_mentions(expr->call.operands.items[0], total) !=
               core_mentions(expr->call.operands.items[1], total);
}

static Expr *fuse_foldl(void *context, Builder b, Expr *call) {
    const Fuser *fuser = context;
    Expr **operands = call->call.operands.items;
    Expr *op = operands[0];
    bool is_known = op->kind == CORE_LAMBDA && op->lambda.params.count == 2;
    Prefix prefix = {0};
    LeftFold fold = {.optimiser = fuser->optimiser,
                     .b = b,
                     .op = prefix_let(b, &prefix, "op", op),
                     .needs_element = is_known && needs_of_parameter(fuser->needs, op, 1),
                     .adds = is_known && is_addition(op)};
    if (core_is_value(operands[1]) || (is_known && needs_of_parameter(fuser->needs, op, 0))) {
        fold.total = prefix_evaluate(b, &prefix, "total", operands[1]);
        return prefix_finish(&prefix, left_fold(fold, operands[2]));
    }
    /* The first total may never be needed, so every turn of the loop has to apply the operator. */
    fold.total = prefix_let(b, &prefix, "total", operands[1]);
    return prefix_finish(&prefix, fold_comprehension(fold, shape_identity(b, operands[2]), false));
}

void pass_fuse_left(Optimiser *optimiser) {
    Fuser fuser = {optimiser, needs_create(optimiser->program, NEEDS_HEADS)};
    shape_rewrite(optimiser->program, (ShapeRule *[ROLE_COUNT]){[ROLE_FOLDL] = fuse_foldl}, &fuser);
    needs_destroy(fuser.needs);
}
