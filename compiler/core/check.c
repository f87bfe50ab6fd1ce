#include "compiler/core/check.h"

#include "compiler/core/walk.h"

typedef struct Checked {
    bool seen;
    bool in_scope;
    uint32_t region;    /* of a label: the jumps to it are in the same one */
    const Vars *params; /* of a label */
} Checked;

typedef struct Checker {
    const Program *program;
    Checked *vars;
    bool lifted;
    uint32_t regions; /* every place that is not a tail position starts a new region */
    const char *fault;
} Checker;

static void check_expr(Checker *checker, Expr *expr, uint32_t region);

static void require(Checker *checker, bool holds, const char *rule, const Var *var) {
    if (!holds && checker->fault == NULL) {
        checker->fault = var == NULL ? rule
                                     : arena_format(checker->program->arena, "%s: %s_%u", rule,
                                                    var->name, var->id);
    }
}

static void enter(Checker *checker, Var *const *vars, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        Checked *checked = &checker->vars[vars[i]->id];
        require(checker, !checked->seen, "a variable is bound twice", vars[i]);
        checked->seen = checked->in_scope = true;
    }
}

static void leave(Var **binder, void *context) {
    ((Checker *)context)->vars[(*binder)->id].in_scope = false;
}

static void check_inner(Checker *checker, Expr *expr) {
    check_expr(checker, expr, ++checker->regions);
}

static void check_scope(Checker *checker, Vars vars, Expr *body, uint32_t region) {
    enter(checker, vars.items, vars.count);
    check_expr(checker, body, region);
    VECTOR_EACH (var, vars) {
        leave(var, checker);
    }
}

static uint32_t operands_due(Checker *checker, const Expr *expr, uint32_t region) {
    switch (expr->kind) {
    case CORE_CONSTRUCT:
        return expr->call.constructor->arity;
    case CORE_PRIMITIVE:
        return core_primitive_info(expr->call.primitive)->arity;
    case CORE_SUSPEND:
        return core_arity(expr->call.code);
    case CORE_JUMP: {
        const Checked *label = &checker->vars[expr->call.label->id];
        require(checker, label->in_scope && label->params != NULL && label->region == region,
                "a jump is not in tail position of its label's scope", expr->call.label);
        return label->params != NULL ? label->params->count : 0;
    }
    default:
        return expr->call.operands.count;
    }
}

static void check_call(Checker *checker, Expr *expr, uint32_t region) {
    require(checker, expr->call.operands.count == operands_due(checker, expr, region),
            "the number of operands is wrong", NULL);
    CORE_EACH_CHILD (child, expr) {
        require(checker, !checker->lifted || core_is_atom(*child), "an operand is no atom", NULL);
        check_inner(checker, *child);
    }
    const Vars *params =
        expr->kind == CORE_JUMP ? checker->vars[expr->call.label->id].params : NULL;
    for (uint32_t i = 0; checker->lifted && !checker->fault && i < expr->call.operands.count; i++) {
        const Expr *operand = expr->call.operands.items[i];
        require(checker, !core_operand_is_strict(expr, i, params) || core_is_value(operand),
                "a strict operand is not evaluated",
                operand->kind == CORE_VAR ? operand->var : NULL);
    }
}

static void check_allocation(Checker *checker, Binding binding) {
    ExprKind kind = binding.value->kind;
    require(checker,
            !checker->lifted || kind == CORE_CONSTRUCT || kind == CORE_SUSPEND ||
                kind == CORE_CLOSURE,
            "a binding is no allocation", binding.var);
    check_inner(checker, binding.value);
}

static void check_case(Checker *checker, Expr *expr, uint32_t region) {
    check_inner(checker, expr->match.scrutinee);
    require(checker, core_tail(expr, 0) != NULL, "a case has no branch", expr->match.binder);
    enter(checker, &expr->match.binder, 1);
    VECTOR_EACH (alternative, expr->match.alternatives) {
        uint32_t arity = alternative->constructor != NULL ? alternative->constructor->arity : 0;
        require(checker, alternative->fields.count == arity, "the number of fields is wrong",
                expr->match.binder);
        check_scope(checker, alternative->fields, alternative->body, region);
    }
    if (expr->match.otherwise != NULL) {
        check_expr(checker, expr->match.otherwise, region);
    }
}

static void check_letrec(Checker *checker, Expr *expr, uint32_t region) {
    VECTOR_EACH (binding, expr->letrec.bindings) {
        enter(checker, &binding->var, 1);
    }
    VECTOR_EACH (binding, expr->letrec.bindings) {
        check_allocation(checker, *binding);
    }
    check_expr(checker, expr->letrec.body, region);
}

static void check_expr(Checker *checker, Expr *expr, uint32_t region) {
    switch (expr->kind) {
    case CORE_VAR:
        require(checker, checker->vars[expr->var->id].in_scope, "a variable is out of scope",
                expr->var);
        break;
    case CORE_GLOBAL:
        require(checker, expr->global->body != NULL, "a global has no body", NULL);
        break;
    case CORE_INTEGER:
    case CORE_BIG:
    case CORE_FLOAT:
    case CORE_STRING:
        break;
    case CORE_LAMBDA:
        require(checker, !checker->lifted, "a lambda is not at the top", NULL);
        check_scope(checker, expr->lambda.params, expr->lambda.body, ++checker->regions);
        break;
    case CORE_LET:
    case CORE_LATENT:
        check_allocation(checker, (Binding){expr->let.var, expr->let.value});
        enter(checker, &expr->let.var, 1);
        check_expr(checker, expr->let.body, region);
        break;
    case CORE_LETREC:
        check_letrec(checker, expr, region);
        break;
    case CORE_CASE:
        check_case(checker, expr, region);
        break;
    case CORE_JOIN:
        check_scope(checker, expr->join.params, expr->join.target, region);
        enter(checker, &expr->join.label, 1);
        checker->vars[expr->join.label->id].region = region;
        checker->vars[expr->join.label->id].params = &expr->join.params;
        check_expr(checker, expr->join.body, region);
        break;
    default:
        check_call(checker, expr, region);
        break;
    }
    core_each_binder(expr, leave, checker);
}

const char *core_check(const Program *program) {
    Arena *scratch = arena_create();
    Checker checker = {program, ARENA_ARRAY(scratch, Checked, program->var_count), false, 0, NULL};
    const char *fault = NULL;
    for (uint32_t i = 0; fault == NULL && i < program->globals.count; i++) {
        const Global *global = program->globals.items[i];
        Expr *body = global->body;
        checker.lifted = global->form != GLOBAL_ANY && global->form != GLOBAL_DATA;
        if (body->kind == CORE_LAMBDA) {
            check_scope(&checker, body->lambda.params, body->lambda.body, ++checker.regions);
        } else {
            check_inner(&checker, body);
        }
        if (checker.fault != NULL) {
            fault = arena_format(program->arena, "in %s@%u, %s", global->name, global->id,
                                 checker.fault);
        }
    }
    arena_destroy(scratch);
    return fault;
}
