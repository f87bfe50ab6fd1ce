/* A fold over costly elements has the latent spark "the elements further on".
 *
 *   fold total s     = total, at the end; otherwise, for the element x and the next state s':
 *                      latent ahead = AHEAD (items s') in case <x folded in> of total' ->
 *                      parallel total' ahead s', if it was promoted; else fold total' s'
 *   parallel total (item : later) s = parallel <item folded in> later s'
 *   parallel total [] s             = fold total s
 *
 * AHEAD gives a prefix of its list, and has other workers evaluate it. The totals are still
 * combined in order, by one task.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/fusion/left.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/parallel/explain.h"

enum {
    MIN_WEIGHT = 60, /* of an element that has no loop, in rough nanoseconds */
    LIBM_WEIGHT = 15,
    MAX_COPIED = 400,
};

typedef enum Item {
    ITEM_ELEMENT,
    ITEM_LIST,     /* what the generator gives for an element */
    ITEM_SUBTOTAL, /* its sum, which stands in for it as long as every number is an integer */
} Item;

typedef struct Plan {
    Item item;
    Need need;
    Expr *compute; /* gives the item for an element */
    Expr *step;    /* an atom: the function that folds an element into a total */
    bool calls;    /* the step has frames, in which a latent spark can be found */
} Plan;

static uint32_t weight(Expr *expr, uint32_t depth) {
    uint32_t total = 0;
    CORE_EACH_CHILD (child, expr) {
        total += weight(*child, depth);
    }
    const Global *callee = core_callee(expr);
    if (callee != NULL && depth > 0) {
        return total + weight(callee->body, depth - 1);
    }
    if (expr->kind != CORE_PRIMITIVE) {
        return total;
    }
    CorePrimitive primitive = expr->call.primitive;
    bool is_libm = primitive == PRIM_POWER || (primitive >= PRIM_SIN && primitive <= PRIM_LOG);
    return total + (is_libm ? LIBM_WEIGHT : 1);
}

static Expr *find_nested(void *context, Expr *result) {
    LeftFold *found = context;
    Expr *list = shape_open(found->b, result);
    found->unrolled += !core_constructs(list, found->b.program->nil) &&
                       shape_singleton(found->b.program, list) == NULL;
    return result;
}

/* Whether the generator may give more than one element. */
static bool is_nested(Builder b, Expr *generator) {
    LeftFold found = {.b = b};
    shape_map_results(&generator->lambda.body, find_nested, &found);
    return found.unrolled > 0;
}

static Expr *name_step(LeftFold fold, Prefix *prefix, Var *element, Expr *list) {
    Builder b = fold.b;
    Var *total = core_new_var(b.program, "total");
    fold.total = core_var(b, total);
    Expr *step = core_lambda(b, CORE_VARS(b, total, element), left_fold(fold, list));
    return prefix_let(b, prefix, "step", step);
}

/* Where it can, it names the work, so that both ways through the loop run the same code. */
static void make_plan(LeftFold fold, Prefix *prefix, Expr *generator, Plan *plan) {
    Builder b = fold.b;
    Var *element = generator->lambda.params.items[0];
    Expr *list = generator->lambda.body;
    Var *other = core_new_var(b.program, "element");
    Expr *use = core_var(b, other);
    if (plan->item == ITEM_ELEMENT) {
        generator->lambda.body = shape_singleton(b.program, list);
        plan->compute = prefix_let(b, prefix, "work", generator);
        Expr *item = core_apply(b, core_clone(b.program, plan->compute), CORE_EXPRS(b, use));
        plan->step = name_step(fold, prefix, other, core_cons(b, item, core_nil(b)));
    } else if (plan->item == ITEM_LIST) {
        plan->compute = core_clone(b.program, generator);
        plan->step = name_step(fold, prefix, element, list);
    } else {
        plan->step = name_step(fold, prefix, element, list);
        Expr *zero = core_integer(b, 0);
        Expr *sum = core_apply(b, core_clone(b.program, plan->step), CORE_EXPRS(b, zero, use));
        plan->compute = core_lambda(b, CORE_VARS(b, other), sum);
    }
}

static Expr *is_integer(Builder b, const Expr *number) {
    Expr *copy = core_clone(b.program, number);
    return core_primitive(b, PRIM_IS_INTEGER, CORE_EXPRS(b, copy));
}

static Binding parallel_loop(LeftFold fold, const Plan *plan, const Cursor *cursor,
                             const CursorLoop *sequential, CursorLoop *loop) {
    Builder b = fold.b;
    Var *total = core_new_var(b.program, "total");
    Var *ahead = core_new_var(b.program, "ahead");
    fold.total = core_var(b, total);
    Expr *resume = cursor_call(b, sequential, CORE_EXPRS(b, fold.total), core_uses(b, loop->state));
    Vars cell = prefix_uncons(b, &loop->body, core_var(b, ahead), core_clone(b.program, resume));
    cursor_step(b, cursor, loop, fold.total);
    Expr *item = core_var(b, cell.items[0]);
    Expr *folded = NULL;
    if (plan->item == ITEM_SUBTOTAL) {
        prefix_test(b, &loop->body, is_integer(b, fold.total), true, core_clone(b.program, resume));
        prefix_test(b, &loop->body, is_integer(b, item), true, core_clone(b.program, resume));
        folded = core_primitive(b, PRIM_INT_ADD, CORE_EXPRS(b, fold.total, item));
    } else {
        /* An item's own elements have been dealt with. */
        fold.needs_element = false;
        folded = left_fold(fold, plan->item == ITEM_LIST ? item : core_cons(b, item, core_nil(b)));
    }
    Expr *next = prefix_evaluate(b, &loop->body, "total", folded);
    Expr *later = core_var(b, cell.items[1]);
    return cursor_define(b, loop, CORE_VARS(b, total, ahead),
                         cursor_call(b, loop, CORE_EXPRS(b, next, later), loop->next));
}

static Expr *start_ahead(Builder b, const Plan *plan, Var *total, Expr *items) {
    Expr *need = core_integer(b, plan->need);
    Expr *ahead = graph_call_role(b, ROLE_AHEAD, CORE_EXPRS(b, need, items));
    return plan->item == ITEM_SUBTOTAL
               ? core_if(b, is_integer(b, core_var(b, total)), ahead, core_nil(b))
               : ahead;
}

static Bindings define_loops(LeftFold fold, const Plan *plan, const Cursor *cursor) {
    Builder b = fold.b;
    CursorLoop loop = cursor_loop(b, cursor, "fold");
    CursorLoop parallel = cursor_loop(b, cursor, "parallel");
    CursorLoop items;
    Binding *loops = ARENA_ARRAY(b.program->arena, Binding, 3);
    loops[1] = parallel_loop(fold, plan, cursor, &loop, &parallel);
    loops[2] = cursor_items(b, cursor, &items, plan->compute);

    Var *total = core_new_var(b.program, "total");
    Expr *before = core_var(b, total);
    cursor_step(b, cursor, &loop, before);
    Expr *ahead = start_ahead(b, plan, total, cursor_call(b, &items, (Exprs){0}, loop.next));
    Expr *asked = core_primitive(b, PRIM_IS_HUNGRY, (Exprs){0});
    if (plan->calls) {
        Expr *latent = core_latent(b, core_new_var(b.program, "ahead"), ahead, NULL);
        prefix_extend(&loop.body, latent, &latent->let.body);
        ahead = core_var(b, latent->let.var);
        asked = core_primitive(b, PRIM_IS_PROMOTED, core_uses(b, CORE_VARS(b, latent->let.var)));
    }
    Expr *work = core_apply(b, plan->step, CORE_EXPRS(b, before, loop.element));
    Expr *after = prefix_evaluate(b, &loop.body, "total", work);
    Expr *copy = core_clone(b.program, after);
    prefix_test(b, &loop.body, asked, false,
                cursor_call(b, &parallel, CORE_EXPRS(b, copy, ahead), loop.next));
    loops[0] = cursor_define(b, &loop, CORE_VARS(b, total),
                             cursor_call(b, &loop, CORE_EXPRS(b, after), loop.next));
    return (Bindings){loops, 3, 3};
}

Bindings left_fold_ahead(LeftFold fold, Prefix *prefix, const Cursor *cursor, Expr *generator) {
    Program *program = fold.b.program;
    Expr *list = generator->lambda.body;
    bool nested = is_nested(fold.b, generator);
    Plan plan = {.item = shape_singleton(program, list) != NULL ? ITEM_ELEMENT
                         : nested && fold.adds                  ? ITEM_SUBTOTAL
                                                                : ITEM_LIST,
                 .need = NEED_HEAD};
    if (plan.item == ITEM_LIST) {
        plan.need = fold.needs_element ? NEED_ELEMENTS : NEED_SPINE;
    }
    plan.calls = plan.item == ITEM_SUBTOTAL || graph_is_costly(list) ||
                 (fold.needs_element && graph_holds_cost(list));
    bool is_heavy = plan.calls || (fold.needs_element && weight(list, 2) >= MIN_WEIGHT);
    if (!is_heavy || program->roles[ROLE_AHEAD] == NULL || graph_is_ordered(list) ||
        (plan.item == ITEM_LIST && core_size(list, MAX_COPIED) > MAX_COPIED)) {
        return (Bindings){0};
    }
    explain_loop(fold.optimiser, fold.b.origin, generator);
    make_plan(fold, prefix, generator, &plan);
    return define_loops(fold, &plan, cursor);
}
