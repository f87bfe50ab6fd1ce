#include "compiler/miranda/kept.h"

enum {
    CHEAP_TERMS = 32
};

static bool is_cheap_definition(const Definition *definition, int *budget);

static bool is_function(const Definition *definition) {
    return definition->pattern == NULL && definition->equations.items[0]->params.count > 0;
}

static bool is_cheap_name(const Entity *entity, int *budget) {
    const Definition *definition =
        entity->kind == ENTITY_VALUE ? entity->as_value.definition : NULL;
    return definition == NULL || entity->name.span.source->library ||
           is_cheap_definition(definition, budget);
}

static bool is_cheap_operator(const Term *application) {
    const Term *function = application->parts.items[0];
    if (function->kind != TERM_OPERATOR) {
        return false;
    }
    if (function->operation != TOKEN_POWER) {
        return function->operation >= TOKEN_PLUS && function->operation <= TOKEN_MOD;
    }
    const Term *base = application->parts.items[1];
    const Term *exponent = application->parts.items[application->parts.count - 1];
    return base->kind == TERM_LITERAL && exponent->kind == TERM_LITERAL &&
           exponent->span.end - exponent->span.start <= 2;
}

static bool is_cheap(const Term *term, int *budget) {
    if (--*budget < 0) {
        return false;
    }
    if (term->kind == TERM_NAME) {
        return is_cheap_name(term->entity, budget);
    }
    bool cheap = term->kind == TERM_LITERAL || term->kind == TERM_OPERATOR ||
                 term->kind == TERM_SECTION ||
                 (term->kind == TERM_APPLY && is_cheap_operator(term));
    VECTOR_EACH (part, term->parts) {
        cheap = cheap && is_cheap(*part, budget);
    }
    return cheap;
}

static bool is_cheap_definition(const Definition *definition, int *budget) {
    const Equation *equation = definition->equations.items[0];
    return is_function(definition) ||
           (definition->pattern == NULL && equation->locals.definitions.count == 0 &&
            equation->alternatives.items[0].guard == NULL &&
            is_cheap(equation->alternatives.items[0].value, budget));
}

/* The order depends on the sources alone, so every program of a session agrees on it. */
static Entities find_constants(Compilation *c) {
    Entities constants = {0};
    VECTOR_EACH (definition, c->definitions) {
        if (!is_cheap_definition(*definition, &(int){CHEAP_TERMS})) {
            VECTOR_EACH (entity, (*definition)->defined) {
                VECTOR_PUSH(c->arena, &constants, *entity);
            }
        }
    }
    return constants;
}

/* Marks every constructor that a value of the type can hold, take or give. */
static void share_type(Program *program, Table *seen, Type *type) {
    type = type_resolve(type);
    if (type->kind == TYPE_VARIABLE || table_get(seen, type) != NULL) {
        return;
    }
    table_put(program->arena, seen, type, type);
    VECTOR_EACH (part, type->parts) {
        share_type(program, seen, *part);
    }
    if (type->kind == TYPE_TUPLE) {
        core_tuple(program, type->parts.count)->shared = true;
    }
    if (type->kind != TYPE_NAMED) {
        return;
    }
    const TypeEntity *named = &type->name->as_type;
    if (named->meaning != NULL) {
        share_type(program, seen, named->meaning);
    }
    VECTOR_EACH (constructor, named->constructors) {
        (*constructor)->as_constructor.core->shared = true;
        VECTOR_EACH (field, (*constructor)->as_constructor.fields) {
            share_type(program, seen, *field);
        }
    }
}

static void share(Program *program, const Entity *constant) {
    program->shares_values = true;
    share_type(program, &(Table){0}, constant->type);
}

/* Under a lambda the constants stay where they are, and nothing is known of how they are used. */
Expr *kept_table(Translator *t, Builder b) {
    Var *number = core_new_var(b.program, "number");
    Expr *match = core_case(b, core_var(b, number), NULL, core_fail(b, "no such constant is kept"));
    Entities constants = find_constants(t->c);
    for (uint32_t i = 0; i < constants.count; i++) {
        share(b.program, constants.items[i]);
        core_add_integer_alternative(b, match, i + 1,
                                     core_global(b, translate_global(t, constants.items[i])));
    }
    return core_primitive(b, PRIM_HIDE, CORE_EXPRS(b, core_lambda(b, CORE_VARS(b, number), match)));
}

void kept_number(Compilation *c) {
    Entities constants = find_constants(c);
    for (uint32_t i = 0; i < constants.count; i++) {
        constants.items[i]->as_value.kept = i + 1;
    }
}

Expr *kept_fetch(Builder b, const Entity *constant) {
    share(b.program, constant);
    Expr *box = core_primitive(b, PRIM_KEPT, CORE_EXPRS(b, core_bool(b, true)));
    Expr *table = core_primitive(b, PRIM_ARRAY_AT, CORE_EXPRS(b, box, core_integer(b, 0)));
    return core_apply(b, table, CORE_EXPRS(b, core_integer(b, constant->as_value.kept)));
}
