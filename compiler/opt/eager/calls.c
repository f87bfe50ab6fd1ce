/* Cheap eagerness for loops. A loop that passes itself arithmetic which it may never need gets a
 * twin that takes those parameters evaluated. Each turn goes on in the twin if the arithmetic is
 * seen to be safe, and otherwise in the original. The twin can then keep its floats raw. */
#include "compiler/core/walk.h"
#include "compiler/opt/eager/cheap.h"
#include "compiler/opt/passes.h"

enum {
    MAX_SIZE = 300
};

typedef struct Loop {
    Program *program;
    Global *original;
    Global *twin;
    bool *eager; /* by parameter */
    bool gains;
} Loop;

static void each_turn(Loop *loop, Expr **slot, void (*visit)(Loop *, Expr **)) {
    Expr *expr = *slot;
    CORE_EACH_TAIL (tail, expr) {
        each_turn(loop, tail, visit);
    }
    const Global *callee = core_callee(expr);
    if (callee != NULL && callee == loop->original) {
        visit(loop, slot);
    }
}

static bool has_arithmetic(Expr *expr) {
    CORE_EACH_CHILD (child, expr) {
        if (has_arithmetic(*child)) {
            return true;
        }
    }
    return expr->kind == CORE_PRIMITIVE;
}

static void choose_parameters(Loop *loop, Expr **call) {
    Vars params = loop->original->body->lambda.params;
    CheapTests tests = {0};
    for (uint32_t i = 0; i < params.count; i++) {
        Expr *operand = (*call)->call.operands.items[i];
        if (!params.items[i]->evaluated && has_arithmetic(operand) &&
            cheap_add(loop->program, &tests, operand)) {
            loop->eager[i] = loop->gains = true;
        }
    }
    /* An input that is passed on as it is has to be tested anyway. */
    for (uint32_t i = 0; i < params.count; i++) {
        const Expr *operand = (*call)->call.operands.items[i];
        loop->eager[i] |= operand->kind == CORE_VAR &&
                          core_vars_index(tests.moderate, operand->var) < tests.moderate.count;
    }
}

static void try_twin(Loop *loop, Expr **call) {
    Program *program = loop->program;
    Builder b = core_at(program, (*call)->origin);
    Vars params = loop->original->body->lambda.params;
    CheapTests tests = {0};
    for (uint32_t i = 0; i < params.count; i++) {
        Expr *operand = (*call)->call.operands.items[i];
        if (loop->eager[i] && !params.items[i]->evaluated && !core_is_value(operand) &&
            !cheap_add(program, &tests, operand)) {
            return;
        }
    }
    Var *otherwise = core_new_var(program, "lazily");
    Prefix prefix = {0};
    cheap_test(b, &prefix, &tests, otherwise);
    Expr *eagerly = core_clone(program, *call);
    eagerly->call.function->global = loop->twin;
    *call = core_join(b, otherwise, (Vars){0}, *call, prefix_finish(&prefix, eagerly));
    (*call)->join.is_fallback = true;
}

static void make_twin(Program *program, Global *function) {
    Loop loop = {program, function, NULL, ARENA_ARRAY(program->arena, bool, core_arity(function)),
                 false};
    each_turn(&loop, &function->body->lambda.body, choose_parameters);
    if (!loop.gains) {
        return;
    }
    loop.twin = core_new_global(core_at(program, function->origin), function->name);
    each_turn(&loop, &function->body->lambda.body, try_twin);
    loop.twin->body = core_clone(program, function->body);
    for (uint32_t i = 0; i < core_arity(function); i++) {
        loop.twin->body->lambda.params.items[i]->evaluated |= loop.eager[i];
    }
    function->facts.changed = true;
}

void pass_eager_calls(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (global->facts.recursive && core_arity(global) > 0 &&
            core_size(global->body, MAX_SIZE) <= MAX_SIZE) {
            make_twin(program, global);
        }
    }
}
