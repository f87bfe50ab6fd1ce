#include "reducers/lambda.h"

#include "compiler/core/build.h"
#include "reducers/builtins.h"

static Lambda *lower(Graph *g, const Expr *expr);

static Lambda *make(Graph *g, Lambda term) {
    return arena_copy(g->arena, &term, sizeof term);
}

static Lambda *constant(Graph *g, Cell *cell) {
    return make(g, (Lambda){LAMBDA_CONSTANT, .constant = cell});
}

static Lambda *variable(Graph *g, Var *var) {
    var->uses++;
    return make(g, (Lambda){LAMBDA_VARIABLE, .var = var});
}

static Lambda *apply(Graph *g, Lambda *function, Lambda *argument) {
    return make(g, (Lambda){LAMBDA_APPLY, .function = function, .argument = argument});
}

static Lambda *apply_all(Graph *g, Lambda *function, Exprs operands) {
    VECTOR_EACH (operand, operands) {
        function = apply(g, function, lower(g, *operand));
    }
    return function;
}

static Lambda *abstraction(Graph *g, Vars params, Lambda *body) {
    return params.count == 0 ? body
                             : make(g, (Lambda){LAMBDA_ABSTRACTION, .vars = params, .body = body});
}

static Lambda *let(Graph *g, Var *var, Lambda *value, Lambda *body) {
    Vars vars = CORE_VARS(core_at(g->program, NULL), var);
    Lambda **values = arena_copy(g->arena, &value, sizeof value);
    return make(g, (Lambda){LAMBDA_LET, .vars = vars, .values = values, .body = body});
}

/* `body`, after evaluating the variable if it is marked so. */
static Lambda *after_evaluating(Graph *g, Var *var, Lambda *body) {
    return var->evaluated ? apply(g, apply(g, constant(g, data_seq(g)), variable(g, var)), body)
                          : body;
}

static Lambda *lower_function(Graph *g, Vars params, const Expr *expr) {
    Lambda *body = lower(g, expr);
    for (uint32_t i = params.count; i-- > 0;) {
        body = after_evaluating(g, params.items[i], body);
    }
    return abstraction(g, params, body);
}

static Lambda *lower_letrec(Graph *g, const Expr *expr) {
    Bindings bindings = expr->letrec.bindings;
    Lambda term = {LAMBDA_LETREC, .values = ARENA_ARRAY(g->arena, Lambda *, bindings.count)};
    for (uint32_t i = 0; i < bindings.count; i++) {
        VECTOR_PUSH(g->arena, &term.vars, bindings.items[i].var);
        term.values[i] = lower(g, bindings.items[i].value);
    }
    term.body = lower(g, expr->letrec.body);
    return make(g, term);
}

/* case e of C x y -> a; _ -> b   is   CASE e (\x y. a) b. */
static Lambda *lower_case(Graph *g, const Expr *expr) {
    Var *binder = expr->match.binder;
    Lambda *scrutinee = lower(g, expr->match.scrutinee);
    Lambda *subject = variable(g, binder);
    Lambda *term = apply(g, constant(g, data_case(g, expr)), subject);
    binder->uses = 0;
    VECTOR_EACH (alternative, expr->match.alternatives) {
        term = apply(g, term, abstraction(g, alternative->fields, lower(g, alternative->body)));
    }
    if (expr->match.otherwise != NULL) {
        term = apply(g, term, lower(g, expr->match.otherwise));
    }
    if (binder->uses > 0) {
        return let(g, binder, scrutinee, term);
    }
    *subject = *scrutinee;
    return term;
}

static Lambda *lower_primitive(Graph *g, const Expr *expr) {
    Cell *function = builtin_primitive(g, expr->call.primitive, expr->origin);
    Lambda *term = constant(g, function);
    const char *letter = function->rule->operands;
    VECTOR_EACH (operand, expr->call.operands) {
        Lambda *argument = lower(g, *operand);
        if (*letter == 's' || *letter == 'p') {
            argument = apply(g, constant(g, data_force(g, *letter == 's')), argument);
        }
        term = apply(g, term, argument);
        letter += *letter != '\0';
    }
    return term;
}

static Cell *string(Graph *g, const Expr *expr) {
    Cell *list = cell_integer(g, 0);
    for (uint32_t i = expr->string.length; i-- > 0;) {
        list = cell_cons(g, cell_integer(g, expr->string.codes[i]), list);
    }
    return list;
}

static Lambda *lower(Graph *g, const Expr *expr) {
    switch (expr->kind) {
    case CORE_VAR:
        return variable(g, expr->var);
    case CORE_GLOBAL:
        return constant(g, expr->global->note);
    case CORE_INTEGER:
        return constant(g, cell_integer(g, expr->integer));
    case CORE_BIG:
        mpz_set_str(g->scratch[0], expr->digits, 10);
        return constant(g, cell_big(g, g->scratch[0]));
    case CORE_FLOAT:
        return constant(g, cell_float(g, expr->real));
    case CORE_STRING:
        return constant(g, string(g, expr));
    case CORE_CONSTRUCT:
        return apply_all(g, constant(g, data_constructor(g, expr->call.constructor)),
                         expr->call.operands);
    case CORE_PRIMITIVE:
        return lower_primitive(g, expr);
    case CORE_APPLY:
        return apply_all(g, lower(g, expr->call.function), expr->call.operands);
    case CORE_LAMBDA:
        return lower_function(g, expr->lambda.params, expr->lambda.body);
    case CORE_LET:
        return let(g, expr->let.var, lower(g, expr->let.value),
                   after_evaluating(g, expr->let.var, lower(g, expr->let.body)));
    case CORE_LETREC:
        return lower_letrec(g, expr);
    case CORE_CASE:
        return lower_case(g, expr);
    case CORE_JOIN:
        return let(g, expr->join.label, lower_function(g, expr->join.params, expr->join.target),
                   lower(g, expr->join.body));
    case CORE_JUMP:
        return apply_all(g, variable(g, expr->call.label), expr->call.operands);
    default:
        reduction_fail(g, "the reference reducers take only Core that is not optimised");
    }
}

LambdaProgram lambda_from_core(Graph *g) {
    VECTOR_EACH (global, g->program->globals) {
        (*global)->note = cell_new(g, CELL_HOLE, NULL, NULL);
    }
    LambdaProgram result = {.entry = g->program->entry->note};
    VECTOR_EACH (global, g->program->globals) {
        LambdaGlobal lowered = {(*global)->note, lower(g, (*global)->body)};
        VECTOR_PUSH(g->arena, &result.globals, lowered);
    }
    return result;
}
