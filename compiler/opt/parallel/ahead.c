#include "compiler/opt/parallel/ahead.h"

#include "compiler/core/walk.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"

/* `items` or `skip` in the making. */
typedef struct Stepper {
    Builder b;
    const Ahead *ahead;
    Var *name;
    Var *count;
    Vars state;
} Stepper;

bool ahead_is_available(const Program *program) {
    return program->roles[ROLE_AHEAD] != NULL;
}

Ahead ahead_new(Builder b, uint32_t state_count) {
    Program *program = b.program;
    return (Ahead){
        .state = core_constructor(program, core_data_type(program, "state"), "State", state_count),
        .place = CORE_VARS(b, core_new_var(program, "chunk"), core_new_var(program, "run"))};
}

Expr *ahead_yield(Builder b, const Ahead *ahead, Expr *item, Exprs next) {
    return core_cons(b, item, core_construct(b, ahead->state, next));
}

/* A local function's caller has to evaluate the operands that it takes by value. */
static Expr *call_stepper(const Stepper *stepper, Expr *count, Exprs state) {
    Builder b = stepper->b;
    Prefix prefix = {0};
    Exprs operands = CORE_EXPRS(b, prefix_evaluate(b, &prefix, "count", count));
    for (uint32_t i = 0; i < state.count; i++) {
        Expr *part = core_clone(b.program, state.items[i]);
        if (stepper->state.items[i]->evaluated) {
            part = prefix_evaluate(b, &prefix, "position", part);
        }
        VECTOR_PUSH(b.program->arena, &operands, part);
    }
    return prefix_finish(&prefix, core_apply(b, core_var(b, stepper->name), operands));
}

static Expr *count_down(const Stepper *stepper, Expr *if_last, const Expr *next) {
    Builder b = stepper->b;
    Exprs less = CORE_EXPRS(b, core_var(b, stepper->count), core_integer(b, -1));
    Expr *again = call_stepper(stepper, core_primitive(b, PRIM_INT_ADD, less), next->call.operands);
    Expr *test = core_case(b, core_var(b, stepper->count), NULL, again);
    core_add_integer_alternative(b, test, 1, if_last);
    return test;
}

static Expr *list_item(void *context, Expr *result) {
    const Stepper *stepper = context;
    if (core_constructs(result, stepper->b.program->cons)) {
        Expr **next = &result->call.operands.items[1];
        *next = count_down(stepper, core_nil(stepper->b), *next);
    }
    return result;
}

static Expr *skip_item(void *context, Expr *result) {
    const Stepper *stepper = context;
    Builder b = stepper->b;
    if (core_constructs(result, b.program->nil)) {
        Expr *state = core_construct(b, stepper->ahead->state, core_uses(b, stepper->state));
        return graph_call_role(b, ROLE_AHEAD_ENDED, CORE_EXPRS(b, state));
    }
    Expr *next = result->call.operands.items[1];
    return count_down(stepper, graph_call_role(b, ROLE_AHEAD_GOING, CORE_EXPRS(b, next)), next);
}

static Expr *unpack(Builder b, const Ahead *ahead, Var *packed, Vars fields, Expr *body) {
    Expr *match = core_case(b, core_var(b, packed), NULL, NULL);
    core_add_alternative(b, match, ahead->state, fields, body);
    return match;
}

/* As a function of a count and a packed state. */
static Expr *define_stepper(Builder b, const Ahead *ahead, const char *name, Vars state,
                            const Expr *turn, Expr *(*finish)(void *, Expr *)) {
    Program *program = b.program;
    Stepper stepper = {b, ahead, core_new_var(program, name),
                       core_new_evaluated_var(program, "count"), core_vars_like(program, state)};
    Expr *body = core_clone_renaming(program, turn, state, stepper.state);
    shape_map_results(&body, finish, &stepper);
    Vars params = core_concat_vars(b, CORE_VARS(b, stepper.count), stepper.state);
    Bindings loop = {0};
    VECTOR_PUSH(program->arena, &loop, ((Binding){stepper.name, core_lambda(b, params, body)}));

    Vars given = CORE_VARS(b, core_new_var(program, "count"), core_new_var(program, "state"));
    Vars fields = core_fields(program, ahead->state);
    Expr *call = call_stepper(&stepper, core_var(b, given.items[0]), core_uses(b, fields));
    return core_lambda(b, given,
                       core_letrec(b, loop, unpack(b, ahead, given.items[1], fields, call)));
}

Expr *ahead_start(Builder b, const Ahead *ahead, Expr *need, Vars state, const Expr *turn,
                  Exprs start) {
    Expr *items = define_stepper(b, ahead, "items", state, turn, list_item);
    Expr *skip = define_stepper(b, ahead, "skip", state, turn, skip_item);
    Expr *first = core_clone(b.program, core_construct(b, ahead->state, start));
    return graph_call_role(b, ROLE_AHEAD, CORE_EXPRS(b, need, items, skip, first));
}

Expr *ahead_refuse(Builder b) {
    return graph_call_role(b, ROLE_AHEAD_RESUME, CORE_EXPRS(b, core_nil(b)));
}

Exprs ahead_enter(Builder b, Expr *run) {
    return CORE_EXPRS(b, core_nil(b), run);
}

Expr *ahead_take(Builder b, Ahead *ahead, Prefix *body, Expr *consumer, Vars others, Vars state,
                 Expr *resume) {
    Program *program = b.program;
    Constructor *last = program->roles[ROLE_AHEAD_RESUME]->body->lambda.body->call.constructor;
    Constructor *chunk = last->type->constructors.items[0];
    Exprs any = CORE_EXPRS(b, core_integer(b, 0));
    Expr *next = core_case(b, core_apply(b, core_var(b, ahead->place.items[1]), any), NULL, NULL);
    Vars fields = core_fields(program, chunk);
    core_add_alternative(
        b, next, chunk, fields,
        core_apply(b, consumer, core_uses(b, core_concat_vars(b, others, fields))));
    Vars packed = core_fields(program, last);
    core_add_alternative(b, next, last, packed,
                         state.count > 0 ? unpack(b, ahead, packed.items[0], state, resume)
                                         : resume);
    Vars cell = prefix_uncons(b, body, core_var(b, ahead->place.items[0]), next);
    ahead->later = CORE_VARS(b, cell.items[1], ahead->place.items[1]);
    return core_var(b, cell.items[0]);
}
