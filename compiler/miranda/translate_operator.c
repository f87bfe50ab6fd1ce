/* Operators, and the prelude's primitives. */
#include "compiler/miranda/translator.h"

#include <string.h>

static const char *primitive_name(const Entity *primitive) {
    return strchr(primitive->name.symbol->text, '_') + 1;
}

uint32_t translate_primitive_arity(const Entity *primitive) {
    const char *name = primitive_name(primitive);
    CorePrimitive known = core_primitive_named(name);
    return known != PRIM_COUNT        ? core_primitive_info(known)->arity
           : strcmp(name, "seq") == 0 ? 2
                                      : 1;
}

Expr *translate_primitive(Builder b, const Entity *primitive, Exprs operands) {
    CorePrimitive known = core_primitive_named(primitive_name(primitive));
    if (known != PRIM_COUNT) {
        return core_primitive(b, known, operands);
    }
    return operands.count == 2 ? core_case(b, operands.items[0], NULL, operands.items[1])
                               : operands.items[0];
}

static Expr *negation(Builder b, Expr *truth) {
    return core_if(b, truth, core_bool(b, false), core_bool(b, true));
}

/* Numbers and characters, also as the representation of an abstract type. */
static bool is_scalar(const Typer *typer, Type *type) {
    type = type_resolve(type);
    Type *meaning = type->kind == TYPE_NAMED ? type->name->as_type.meaning : NULL;
    type = meaning != NULL ? meaning : type;
    return type_is(type, typer->number) || type_is(type, typer->character);
}

static bool is_nullary(const Expr *expr) {
    return expr->kind == CORE_CONSTRUCT && expr->call.operands.count == 0;
}

Expr *translate_equality(Translator *t, Builder b, Type *type, Expr *left, Expr *right) {
    if (is_nullary(left) || is_nullary(right)) {
        Constructor *constant = (is_nullary(right) ? right : left)->call.constructor;
        Expr *other = constant->type->constructors.count > 1 ? core_bool(b, false) : NULL;
        Expr *match = core_case(b, is_nullary(right) ? left : right, NULL, other);
        core_add_alternative(b, match, constant, (Vars){0}, core_bool(b, true));
        return match;
    }
    Exprs operands = CORE_EXPRS(b, left, right);
    return is_scalar(&t->c->typer, type) ? core_primitive(b, PRIM_EQUAL, operands)
                                         : translate_helper_call(t, b, HELPER_EQUAL, operands);
}

static Expr *translate_comparison(Translator *t, Builder b, const Term *term, Exprs operands) {
    TokenKind relation = term->operation;
    Type *type = term->type->parts.items[0];
    Expr *left = operands.items[0];
    Expr *right = operands.items[1];
    if (relation == TOKEN_EQUAL || relation == TOKEN_UNEQUAL) {
        Expr *equal = translate_equality(t, b, type, left, right);
        return relation == TOKEN_EQUAL ? equal : negation(b, equal);
    }
    if (relation == TOKEN_GREATER || relation == TOKEN_GREATER_EQUAL) {
        operands = CORE_EXPRS(b, right, left);
    }
    bool strictly = relation == TOKEN_LESS || relation == TOKEN_GREATER;
    if (is_scalar(&t->c->typer, type)) {
        return core_primitive(b, strictly ? PRIM_LESS : PRIM_LESS_EQUAL, operands);
    }
    return translate_helper_call(t, b, strictly ? HELPER_LESS : HELPER_LESS_EQUAL, operands);
}

uint32_t translate_operator_arity(TokenKind operation) {
    Grouping grouping = token_info[operation].grouping;
    return grouping == GROUPING_NONE ? 0 : grouping == GROUPING_PREFIX ? 1 : 2;
}

Expr *translate_operator(Translator *t, const Term *term, Exprs operands) {
    static const struct {
        TokenKind operation;
        Helper helper;
    } calls[] = {
        {TOKEN_ARGUMENTS, HELPER_ARGUMENTS},     {TOKEN_INPUT, HELPER_INPUT},
        {TOKEN_INPUT_BYTES, HELPER_INPUT_BYTES}, {TOKEN_APPEND, HELPER_APPEND},
        {TOKEN_DIFFERENCE, HELPER_DIFFERENCE},   {TOKEN_COMPOSE, HELPER_COMPOSE},
        {TOKEN_LENGTH, HELPER_LENGTH},           {TOKEN_SUBSCRIPT, HELPER_SUBSCRIPT},
    };
    static const CorePrimitive arithmetic[TOKEN_COUNT] = {
        [TOKEN_PLUS] = PRIM_ADD,       [TOKEN_MINUS] = PRIM_SUBTRACT, [TOKEN_NEGATE] = PRIM_NEGATE,
        [TOKEN_TIMES] = PRIM_MULTIPLY, [TOKEN_DIVIDE] = PRIM_DIVIDE,  [TOKEN_DIV] = PRIM_DIV,
        [TOKEN_MOD] = PRIM_MOD,        [TOKEN_POWER] = PRIM_POWER,
    };
    Builder b = translate_at(t, term->span);
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        if (calls[i].operation == term->operation) {
            return translate_helper_call(t, b, calls[i].helper, operands);
        }
    }
    switch (term->operation) {
    case TOKEN_CONS:
        return core_construct(b, b.program->cons, operands);
    case TOKEN_OR:
        return core_if(b, operands.items[0], core_bool(b, true), operands.items[1]);
    case TOKEN_AND:
        return core_if(b, operands.items[0], operands.items[1], core_bool(b, false));
    case TOKEN_NOT:
        return negation(b, operands.items[0]);
    default:
        return token_info[term->operation].grouping == GROUPING_RELATION
                   ? translate_comparison(t, b, term, operands)
                   : core_primitive(b, arithmetic[term->operation], operands);
    }
}
