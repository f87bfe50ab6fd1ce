/* Expressions. */
#include "compiler/miranda/translator.h"

#include "compiler/core/saturate.h"

Vars translate_variables(Builder b, const char *name, uint32_t count) {
    Vars vars = {0};
    while (vars.count < count) {
        VECTOR_PUSH(b.program->arena, &vars, core_new_var(b.program, name));
    }
    return vars;
}

Expr *translate_literal(Builder b, const Literal *literal) {
    switch (literal->kind) {
    case LITERAL_INTEGER:
        return core_decimal(b, literal->digits);
    case LITERAL_FLOAT:
        return core_float(b, literal->real);
    case LITERAL_CHARACTER:
        return core_integer(b, literal->code);
    default:
        return core_string(b, literal->codes.items, literal->codes.count);
    }
}

Expr *translate_constructor(Builder b, Constructor *constructor, Exprs operands) {
    Saturation call = saturation_start(b, constructor->arity, operands);
    return saturation_finish(b, &call, core_construct_strictly(b, constructor, call.operands));
}

static Expr *call_entity(Translator *t, Builder b, Entity *entity, Exprs operands) {
    if (entity->kind == ENTITY_CONSTRUCTOR) {
        return translate_constructor(b, entity->as_constructor.core, operands);
    }
    if (entity->as_value.primitive) {
        Saturation call = saturation_start(b, translate_primitive_arity(entity), operands);
        return saturation_finish(b, &call, translate_primitive(b, entity, call.operands));
    }
    if (entity->as_value.var != NULL) {
        return core_apply(b, core_var(b, entity->as_value.var), operands);
    }
    return core_call(b, translate_global(t, entity), operands);
}

static Expr *read_values(Translator *t, Builder b, const Term *term, Exprs operands) {
    if (t->read_values == NULL) {
        t->read_values = core_new_global(b, "readvals");
    }
    Vars line = translate_variables(b, "line", 1);
    Exprs request =
        CORE_EXPRS(b, core_integer(b, t->first_site + t->sites.count), core_var(b, line.items[0]));
    Expr *compile = core_lambda(b, line, core_primitive(b, PRIM_READ_TERM, request));
    VECTOR_PUSH(t->c->arena, &t->sites, term->type);
    Helper source = term->kind == TERM_READVALS ? HELPER_READ : HELPER_INPUT;
    return core_call(b, t->read_values,
                     CORE_EXPRS(b, compile, translate_helper_call(t, b, source, operands)));
}

static Expr *call_term(Translator *t, const Term *function, Exprs operands) {
    Builder b = translate_at(t, function->span);
    Saturation call;
    switch (function->kind) {
    case TERM_NAME:
        return call_entity(t, b, function->entity, operands);
    case TERM_OPERATOR:
        call = saturation_start(b, translate_operator_arity(function->operation), operands);
        return saturation_finish(b, &call, translate_operator(t, function, call.operands));
    case TERM_SHOW:
        call = saturation_start(b, 1, operands);
        return saturation_finish(b, &call,
                                 translate_show(t, b, function->type, call.operands.items[0]));
    case TERM_READVALS:
    case TERM_READ_INPUT:
        call = saturation_start(b, function->kind == TERM_READVALS, operands);
        return saturation_finish(b, &call, read_values(t, b, function, call.operands));
    default:
        return core_apply(b, translate_term(t, function), operands);
    }
}

Exprs translate_parts(Translator *t, const Term *term, uint32_t first) {
    Exprs parts = {0};
    for (uint32_t i = first; i < term->parts.count; i++) {
        VECTOR_PUSH(t->c->arena, &parts, translate_term(t, term->parts.items[i]));
    }
    return parts;
}

static bool is_constant(const Expr *expr) {
    return expr->kind == CORE_INTEGER || expr->kind == CORE_FLOAT ||
           (expr->kind == CORE_CONSTRUCT && expr->call.operands.count == 0);
}

static Expr *translate_section(Translator *t, Builder b, const Term *term) {
    Var *left = core_new_var(b.program, "left");
    Expr *operand = translate_term(t, term->parts.items[1]);
    Var *right = is_constant(operand) ? NULL : core_new_var(b.program, "right");
    Exprs operands = CORE_EXPRS(b, core_var(b, left), right ? core_var(b, right) : operand);
    Expr *function =
        core_lambda(b, CORE_VARS(b, left), call_term(t, term->parts.items[0], operands));
    return right != NULL ? core_let(b, right, operand, function) : function;
}

/* The relation from part `i` on, whose first operand is `left`. Each is evaluated at most once. */
static Expr *translate_relation(Translator *t, Builder b, const Term *term, uint32_t i,
                                Expr *left) {
    const Term *relation = term->parts.items[i];
    Expr *right = translate_term(t, term->parts.items[i + 1]);
    if (i + 2 == term->parts.count) {
        return call_term(t, relation, CORE_EXPRS(b, left, right));
    }
    Var *middle = core_new_var(b.program, "middle");
    Expr *first = call_term(t, relation, CORE_EXPRS(b, left, core_var(b, middle)));
    Expr *rest = translate_relation(t, b, term, i + 2, core_var(b, middle));
    return core_let(b, middle, right, core_if(b, first, rest, core_bool(b, false)));
}

Expr *translate_term(Translator *t, const Term *term) {
    switch (term->kind) {
    case TERM_LITERAL:
        return translate_literal(translate_at(t, term->span), term->literal);
    case TERM_APPLY:
        return call_term(t, term->parts.items[0], translate_parts(t, term, 1));
    case TERM_SECTION:
        return translate_section(t, translate_at(t, term->span), term);
    case TERM_RELATION:
        return translate_relation(t, translate_at(t, term->span), term, 1,
                                  translate_term(t, term->parts.items[0]));
    case TERM_TUPLE:
        return core_construct(translate_at(t, term->span),
                              core_tuple(t->c->program, term->parts.count),
                              translate_parts(t, term, 0));
    case TERM_LIST:
    case TERM_RANGE:
    case TERM_COMPREHENSION:
        return translate_list(t, term);
    default:
        return call_term(t, term, (Exprs){0});
    }
}
