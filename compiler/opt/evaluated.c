/* Marks the parameters and fields that are only ever given values, so that nothing tests them.
 *
 * Every one starts out presumed evaluated. A thunk spoils the places that it flows to.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/taint.h"

/* The note of a variable that is not yet marked, and one for each field of a constructor. */
typedef struct Place {
    TaintPlace lazy;
    bool *mark;
    Global *owner; /* NULL for a field of a constructor */
} Place;

typedef struct Flow {
    Program *program;
    Arena *scratch;
    Global *owner;
    Place ***fields; /* by constructor id */
    VECTOR(Place *) places;
    Taint taint;
} Flow;

static Place *new_place(Flow *flow, bool *mark, Global *owner) {
    if (*mark) {
        return NULL;
    }
    Place *place = ARENA_NEW(flow->scratch, Place);
    place->mark = mark;
    place->owner = owner;
    VECTOR_PUSH(flow->scratch, &flow->places, place);
    return place;
}

static void place_vars(Flow *flow, Vars vars) {
    VECTOR_EACH (var, vars) {
        (*var)->note = new_place(flow, &(*var)->evaluated, flow->owner);
    }
}

static void spoil(Flow *flow, Place *place) {
    taint_spoil(&flow->taint, (TaintPlace *)place);
}

static Place *field_place(Flow *flow, const Constructor *constructor, uint32_t index) {
    Place ***fields = &flow->fields[constructor->id];
    if (*fields == NULL) {
        *fields = ARENA_ARRAY(flow->scratch, Place *, constructor->arity);
        for (uint32_t i = 0; i < constructor->arity; i++) {
            (*fields)[i] = new_place(flow, &constructor->strict[i], NULL);
            if (constructor->shared) {
                spoil(flow, (*fields)[i]);
            }
        }
    }
    return (*fields)[index];
}

static void connect(Flow *flow, Place *from, Place *to) {
    taint_connect(&flow->taint, (TaintPlace *)from, (TaintPlace *)to);
}

/* The variable, if `expr` adds a small constant to it. That cannot fail, even for a float, and
 * costs less than a thunk: so a counter that starts evaluated may stay so. Otherwise `expr`. */
static const Expr *without_step(const Expr *expr) {
    const Expr *counter = NULL;
    const Expr *sum = expr;
    if (expr->kind == CORE_CASE && expr->match.alternatives.count == 0 &&
        expr->match.scrutinee->kind == CORE_VAR) {
        counter = expr->match.scrutinee;
        sum = expr->match.otherwise;
    }
    if (!core_is_primitive(sum, PRIM_ADD) && !core_is_primitive(sum, PRIM_SUBTRACT)) {
        return expr;
    }
    Expr *const *operands = sum->call.operands.items;
    bool is_step = core_is_atom(operands[0]) && core_is_value(operands[0]) &&
                   core_is_atom(operands[1]) && core_is_value(operands[1]) &&
                   (operands[0]->kind == CORE_INTEGER || operands[1]->kind == CORE_INTEGER);
    return !is_step ? expr : counter != NULL ? counter : operands[0];
}

static void pass_to(Flow *flow, const Expr *operand, Place *place) {
    operand = without_step(operand);
    if (operand->kind == CORE_VAR && operand->var->note != NULL) {
        connect(flow, operand->var->note, place);
    } else if (!core_is_value(operand)) {
        spoil(flow, place);
    }
}

static void pass_all(Flow *flow, Exprs operands, Vars params) {
    for (uint32_t i = 0; i < params.count; i++) {
        pass_to(flow, operands.items[i], params.items[i]->note);
    }
}

static void escape(Flow *flow, const Global *global) {
    for (uint32_t i = 0; i < core_arity(global); i++) {
        spoil(flow, global->body->lambda.params.items[i]->note);
    }
}

static void trace_fields(Flow *flow, const Alternative *alternative) {
    place_vars(flow, alternative->fields);
    for (uint32_t i = 0; i < alternative->fields.count; i++) {
        connect(flow, field_place(flow, alternative->constructor, i),
                alternative->fields.items[i]->note);
    }
}

static void trace(Flow *flow, Expr *expr) {
    const Global *callee = core_callee(expr);
    core_clear_notes(expr);
    if (expr->kind == CORE_GLOBAL) {
        escape(flow, expr->global);
    } else if (callee != NULL) {
        pass_all(flow, expr->call.operands, callee->body->lambda.params);
    } else if (expr->kind == CORE_JOIN) {
        place_vars(flow, expr->join.params);
        expr->join.label->note = &expr->join.params;
    } else if (expr->kind == CORE_JUMP) {
        pass_all(flow, expr->call.operands, *(const Vars *)expr->call.label->note);
    }
    for (uint32_t i = 0; expr->kind == CORE_CONSTRUCT && i < expr->call.operands.count; i++) {
        pass_to(flow, expr->call.operands.items[i], field_place(flow, expr->call.constructor, i));
    }
    for (uint32_t i = 0; expr->kind == CORE_CASE && i < expr->match.alternatives.count; i++) {
        trace_fields(flow, &expr->match.alternatives.items[i]);
    }
    CORE_EACH_CHILD (child, expr) {
        if (callee == NULL || child != &expr->call.function) {
            trace(flow, *child);
        }
    }
}

static void trace_program(Flow *flow) {
    Program *program = flow->program;
    VECTOR_EACH (global, program->globals) {
        flow->owner = *global;
        place_vars(flow, core_arity(*global) > 0 ? (*global)->body->lambda.params : (Vars){0});
    }
    VECTOR_EACH (global, program->globals) {
        flow->owner = *global;
        trace(flow, core_arity(*global) > 0 ? (*global)->body->lambda.body : (*global)->body);
        if (graph_role(program, *global) != ROLE_COUNT) {
            escape(flow, *global);
        }
    }
    /* The runtime builds lists too. */
    spoil(flow, field_place(flow, program->cons, 0));
    spoil(flow, field_place(flow, program->cons, 1));
}

void pass_evaluated(Optimiser *optimiser) {
    Flow flow = {.program = optimiser->program, .scratch = arena_create()};
    flow.taint.arena = flow.scratch;
    flow.fields = ARENA_ARRAY(flow.scratch, Place **, flow.program->constructor_count);
    trace_program(&flow);
    taint_spread(&flow.taint);
    bool marked_field = false;
    VECTOR_EACH (place, flow.places) {
        *(*place)->mark = !(*place)->lazy.spoilt;
        if ((*place)->owner != NULL) {
            (*place)->owner->facts.changed |= !(*place)->lazy.spoilt;
        } else {
            marked_field |= !(*place)->lazy.spoilt;
        }
    }
    VECTOR_EACH (global, flow.program->globals) {
        (*global)->facts.changed |= marked_field;
    }
    arena_destroy(flow.scratch);
}
