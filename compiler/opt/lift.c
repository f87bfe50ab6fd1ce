#include "compiler/opt/lift.h"

#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

/* The note of a variable whose function has been lifted. Other variables have none. */
typedef struct Lifted {
    Global *global;
    Vars captured;
} Lifted;

typedef struct Lifter {
    Program *program;
    Global *owner;
    bool anonymous_too;
} Lifter;

static void lift_within(Lifter *lifter, Expr **slot);

static Expr *closed_lambda(Builder b, Vars captured, Vars params, Expr *body) {
    Vars all = core_vars_like(b.program, captured);
    VECTOR_EACH (param, params) {
        VECTOR_PUSH(b.program->arena, &all, *param);
    }
    Expr *lambda = core_node(b, CORE_LAMBDA);
    lambda->lambda.body = core_clone_renaming(b.program, body, captured, all);
    lambda->lambda.params = all;
    return lambda;
}

Global *lift_close(Builder b, const char *name, Vars captured, Vars params, Expr *body) {
    Global *global = core_new_global(b, name);
    global->body = closed_lambda(b, captured, params, body);
    return global;
}

Expr *lift_lambda(Program *program, const char *name, Expr *lambda) {
    Builder b = core_at(program, lambda->origin);
    Vars captured = core_free_vars(program, lambda);
    Global *global = lift_close(b, name, captured, lambda->lambda.params, lambda->lambda.body);
    global->facts.costly = true;
    return core_call(b, global, core_uses(b, captured));
}

static void capture(Program *program, Vars *captured, Var *var) {
    if (core_vars_index(*captured, var) == captured->count) {
        VECTOR_PUSH(program->arena, captured, var);
    }
}

/* What the group's functions need from outside. A function lifted earlier needs what it captured,
 * and the group's own have captured nothing yet. */
static Vars group_captures(Program *program, Bindings functions) {
    Vars captured = {0};
    VECTOR_EACH (function, functions) {
        Vars free = core_free_vars(program, function->value);
        VECTOR_EACH (var, free) {
            const Lifted *lifted = (*var)->note;
            if (lifted == NULL) {
                capture(program, &captured, *var);
                continue;
            }
            VECTOR_EACH (inherited, lifted->captured) {
                capture(program, &captured, *inherited);
            }
        }
    }
    return captured;
}

static void lift_group(Lifter *lifter, Bindings functions) {
    Program *program = lifter->program;
    VECTOR_EACH (function, functions) {
        Lifted *lifted = ARENA_NEW(program->arena, Lifted);
        const char *name =
            arena_format(program->arena, "%.40s.%s", lifter->owner->name, function->var->name);
        lifted->global = core_new_global(core_at(program, function->value->origin), name);
        function->var->note = lifted;
        lifter->owner->facts.changed = true;
    }
    Vars captured = group_captures(program, functions);
    VECTOR_EACH (function, functions) {
        ((Lifted *)function->var->note)->captured = captured;
    }
    VECTOR_EACH (function, functions) {
        Expr *lambda = function->value;
        core_clear_notes(lambda);
        lift_within(lifter, &lambda->lambda.body);
        ((Lifted *)function->var->note)->global->body = closed_lambda(
            core_at(program, lambda->origin), captured, lambda->lambda.params, lambda->lambda.body);
    }
}

static Expr *lift_from_letrec(Lifter *lifter, Expr *expr) {
    Bindings functions = {0};
    Bindings others = {0};
    VECTOR_EACH (binding, expr->letrec.bindings) {
        Bindings *kept = binding->value->kind == CORE_LAMBDA ? &functions : &others;
        VECTOR_PUSH(lifter->program->arena, kept, *binding);
    }
    lift_group(lifter, functions);
    VECTOR_EACH (binding, others) {
        lift_within(lifter, &binding->value);
    }
    lift_within(lifter, &expr->letrec.body);
    return core_letrec(core_at(lifter->program, expr->origin), others, expr->letrec.body);
}

/* (f a) b is f a b. */
static void merge_applications(Program *program, Expr *apply) {
    const Expr *inner = apply->call.function;
    if (inner->kind != CORE_APPLY) {
        return;
    }
    Exprs operands = inner->call.operands;
    VECTOR_EACH (operand, apply->call.operands) {
        VECTOR_PUSH(program->arena, &operands, *operand);
    }
    apply->call.function = inner->call.function;
    apply->call.operands = operands;
}

static void lift_within(Lifter *lifter, Expr **slot) {
    Expr *expr = *slot;
    Builder b = core_at(lifter->program, expr->origin);
    core_clear_notes(expr);
    if (expr->kind == CORE_VAR && expr->var->note != NULL) {
        const Lifted *lifted = expr->var->note;
        *slot = core_call(b, lifted->global, core_uses(b, lifted->captured));
    } else if (expr->kind == CORE_LETREC) {
        *slot = lift_from_letrec(lifter, expr);
    } else if (expr->kind == CORE_LET && expr->let.value->kind == CORE_LAMBDA) {
        lift_group(lifter, (Bindings){&(Binding){expr->let.var, expr->let.value}, 1, 1});
        *slot = expr->let.body;
        lift_within(lifter, slot);
    } else {
        CORE_EACH_CHILD (child, expr) {
            lift_within(lifter, child);
        }
        if (expr->kind == CORE_APPLY) {
            merge_applications(lifter->program, expr);
        } else if (expr->kind == CORE_LAMBDA && lifter->anonymous_too &&
                   slot != &lifter->owner->body) {
            *slot = lift_lambda(lifter->program, lifter->owner->name, expr);
            lifter->owner->facts.changed = true;
        }
    }
}

static void lift_program(Program *program, bool anonymous_too) {
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Lifter lifter = {program, program->globals.items[i], anonymous_too};
        if (lifter.owner->form != GLOBAL_DATA) {
            lift_within(&lifter, &lifter.owner->body);
        }
    }
}

void pass_lift_named(Optimiser *optimiser) {
    lift_program(optimiser->program, false);
}

void pass_lift_all(Optimiser *optimiser) {
    lift_program(optimiser->program, true);
}
