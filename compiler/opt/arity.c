/* Arity raising: a definition that does no work before it gives a function takes that function's
 * parameters itself. Where it does some, specialise.c deals with the calls that supply them. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"

enum {
    MAX_ARITY = 16
};

/* Whether building it again for every call loses no more than an allocation. The owner's calls
 * of itself count, as they are partial once it has more parameters. */
static bool is_free(const Global *owner, Expr *expr) {
    if (core_is_atom(expr) || expr->kind == CORE_LAMBDA) {
        return true;
    }
    if (!core_is_value(expr) && core_callee(expr) != owner) {
        return false;
    }
    VECTOR_EACH (operand, expr->call.operands) {
        if (!is_free(owner, *operand)) {
            return false;
        }
    }
    return true;
}

static uint32_t missing_parameters(const Global *owner, Expr *expr) {
    while (expr->kind == CORE_LET && is_free(owner, expr->let.value)) {
        expr = expr->let.body;
    }
    if (expr->kind == CORE_LAMBDA) {
        return expr->lambda.params.count;
    }
    if (!core_is_partial(expr) || !is_free(owner, expr)) {
        return 0;
    }
    if (expr->kind == CORE_GLOBAL) {
        return core_arity(owner) > 0 ? core_arity(expr->global) : 0;
    }
    return core_arity(expr->call.function->global) - expr->call.operands.count;
}

static void raise_arity(Program *program, Global *global) {
    bool is_function = core_arity(global) > 0;
    Vars params = is_function ? global->body->lambda.params : (Vars){0};
    Expr *body = is_function ? global->body->lambda.body : global->body;
    uint32_t missing = missing_parameters(global, body);
    VECTOR_EACH (param, params) {
        /* Its evaluation is work. */
        missing = (*param)->evaluated ? 0 : missing;
    }
    if (missing == 0 || params.count + missing > MAX_ARITY) {
        return;
    }
    Builder b = core_at(program, body->origin);
    Exprs operands = {0};
    while (operands.count < missing) {
        Var *param = core_new_var(program, "argument");
        VECTOR_PUSH(program->arena, &params, param);
        VECTOR_PUSH(program->arena, &operands, core_var(b, param));
    }
    global->body = core_lambda(b, params, core_apply(b, body, operands));
    global->facts.changed = true;
}

void pass_arity(Optimiser *optimiser) {
    Program *program = optimiser->program;
    VECTOR_EACH (global, program->globals) {
        if ((*global)->form == GLOBAL_ANY && *global != program->entry &&
            graph_role(program, *global) == ROLE_COUNT) {
            raise_arity(program, *global);
        }
    }
}
