/* A fold over costly elements has the latent spark "the elements further on".
 *
 *   fold total s = total, at the end; otherwise, for the element x and the next state s':
 *                  latent run = <the run from s'> in case <x folded in> of total' ->
 *                  parallel total' run, if it was promoted; else fold total' s'
 *
 * `parallel` is the consumer of parallel/ahead.h. The totals are still combined in order, by one
 * task.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/fusion/left.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/needs/needs.h"
#include "compiler/opt/parallel/elements.h"
#include "compiler/opt/parallel/explain.h"

enum {
    MIN_WEIGHT = 60, /* of an element that has no loop, in rough nanoseconds */
    LIBM_WEIGHT = 15,
    MAX_COPIED = 400,
};

typedef enum Item {
    ITEM_ELEMENT,
    ITEM_OPTION,   /* what a generator with a filter gives: the element, or none */
    ITEM_LIST,     /* what the generator gives for an element */
    ITEM_SUBTOTAL, /* its sum, which stands in for it as long as every number is an integer */
} Item;

typedef struct Plan {
    Item item;
    int need;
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
    } else if (plan->item != ITEM_SUBTOTAL) {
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

static Expr *fold_item(LeftFold fold, const Plan *plan, Expr *item) {
    Builder b = fold.b;
    /* An item's own elements have been dealt with. */
    fold.needs_element = false;
    if (plan->item == ITEM_LIST) {
        return left_fold(fold, item);
    }
    Prefix prefix = {0};
    if (plan->item == ITEM_OPTION) {
        item = core_var(
            b, prefix_uncons(b, &prefix, item, core_clone(b.program, fold.total)).items[0]);
    }
    return prefix_finish(&prefix, left_fold(fold, core_cons(b, item, core_nil(b))));
}

static Binding consume_items(LeftFold fold, const Plan *plan, Ahead *ahead,
                             const CursorLoop *sequential, Var *name) {
    Builder b = fold.b;
    Vars total = CORE_VARS(b, core_new_var(b.program, "total"));
    fold.total = core_var(b, total.items[0]);
    Vars state = core_fields(b.program, ahead->state);
    Prefix body = {0};
    Expr *item = ahead_take(b, ahead, &body, core_var(b, name), total, state,
                            cursor_call(b, sequential, core_uses(b, total), core_uses(b, state)));
    Expr *folded = fold_item(fold, plan, item);
    Exprs next = CORE_EXPRS(b, prefix_evaluate(b, &body, "total", folded));
    Expr *again =
        core_apply(b, core_var(b, name), core_concat(b, next, core_uses(b, ahead->later)));
    Vars params = core_concat_vars(b, total, ahead->place);
    return (Binding){name, core_lambda(b, params, prefix_finish(&body, again))};
}

/* It follows the state, so that it can go back to the sequential loop at the first float. */
static Binding consume_subtotals(Builder b, const Cursor *cursor, Ahead *ahead,
                                 const CursorLoop *sequential, Var *name) {
    CursorLoop loop = cursor_loop(b, cursor, name->name);
    Vars leading = CORE_VARS(b, core_new_var(b.program, "total"));
    Vars others = core_concat_vars(b, leading, loop.state);
    Expr *total = core_var(b, leading.items[0]);
    Expr *resume = core_apply(b, core_var(b, sequential->name), core_uses(b, others));
    Expr *item = ahead_take(b, ahead, &loop.body, core_var(b, name), others, (Vars){0}, resume);
    cursor_step(b, cursor, &loop, total);
    prefix_test(b, &loop.body, is_integer(b, total), true, core_clone(b.program, resume));
    prefix_test(b, &loop.body, is_integer(b, item), true, core_clone(b.program, resume));
    Expr *sum = core_primitive(b, PRIM_INT_ADD, CORE_EXPRS(b, total, item));
    Exprs next =
        core_concat(b, CORE_EXPRS(b, prefix_evaluate(b, &loop.body, "total", sum)), loop.next);
    Expr *again =
        core_apply(b, core_var(b, name), core_concat(b, next, core_uses(b, ahead->later)));
    Vars params = core_concat_vars(b, others, ahead->place);
    return (Binding){name, core_lambda(b, params, prefix_finish(&loop.body, again))};
}

static Bindings define_loops(LeftFold fold, const Plan *plan, const Cursor *cursor) {
    Builder b = fold.b;
    CursorLoop loop = cursor_loop(b, cursor, "fold");
    Ahead ahead = ahead_new(b, loop.state.count);
    Var *parallel = core_new_var(b.program, "parallel");
    Var *total = core_new_var(b.program, "total");
    Expr *before = core_var(b, total);
    cursor_step(b, cursor, &loop, before);
    Expr *run =
        cursor_ahead(b, cursor, &ahead, core_integer(b, plan->need), plan->compute, loop.next);
    Binding *loops = ARENA_ARRAY(b.program->arena, Binding, 2);
    Exprs followed = {0};
    if (plan->item == ITEM_SUBTOTAL) {
        loops[1] = consume_subtotals(b, cursor, &ahead, &loop, parallel);
        run = core_if(b, is_integer(b, before), run, ahead_refuse(b));
        followed = loop.next;
    } else {
        loops[1] = consume_items(fold, plan, &ahead, &loop, parallel);
    }

    Expr *asked = core_primitive(b, PRIM_IS_HUNGRY, (Exprs){0});
    if (plan->calls) {
        Expr *latent = core_latent(b, core_new_var(b.program, "ahead"), run, NULL);
        prefix_extend(&loop.body, latent, &latent->let.body);
        run = core_var(b, latent->let.var);
        asked = core_primitive(b, PRIM_IS_PROMOTED, core_uses(b, CORE_VARS(b, latent->let.var)));
    }
    Expr *work = core_apply(b, plan->step, CORE_EXPRS(b, before, loop.element));
    Exprs after = CORE_EXPRS(b, prefix_evaluate(b, &loop.body, "total", work));
    Exprs operands = core_concat(b, core_concat(b, after, followed), ahead_enter(b, run));
    prefix_test(b, &loop.body, asked, false,
                core_clone(b.program, core_apply(b, core_var(b, parallel), operands)));
    loops[0] =
        cursor_define(b, &loop, CORE_VARS(b, total), cursor_call(b, &loop, after, loop.next));
    return (Bindings){loops, 2, 2};
}

Bindings left_fold_ahead(LeftFold fold, Prefix *prefix, const Cursor *cursor, Expr *generator) {
    Program *program = fold.b.program;
    Expr *list = generator->lambda.body;
    bool nested = is_nested(fold.b, generator);
    Plan plan = {.item = shape_singleton(program, list) != NULL ? ITEM_ELEMENT
                         : !nested                              ? ITEM_OPTION
                         : fold.adds                            ? ITEM_SUBTOTAL
                                                                : ITEM_LIST,
                 .need = NEED_HEAD};
    bool is_list = plan.item == ITEM_OPTION || plan.item == ITEM_LIST;
    if (is_list) {
        plan.need = fold.needs_element ? NEED_ELEMENTS : NEED_SPINE;
    }
    if (fold.needs_element && plan.item != ITEM_SUBTOTAL) {
        plan.need += elements_depth(program, NULL, list);
    }
    plan.calls = plan.item == ITEM_SUBTOTAL || graph_is_costly(list) ||
                 (fold.needs_element && graph_holds_cost(list));
    bool is_heavy = plan.calls || (fold.needs_element && weight(list, 2) >= MIN_WEIGHT);
    if (!is_heavy || !ahead_is_available(program) || graph_is_ordered(list) ||
        (is_list && core_size(list, MAX_COPIED) > MAX_COPIED)) {
        return (Bindings){0};
    }
    explain_loop(fold.optimiser, fold.b.origin, generator);
    make_plan(fold, prefix, generator, &plan);
    return define_loops(fold, &plan, cursor);
}
