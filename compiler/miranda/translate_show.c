/* `show` at each type, built from showers.
 *
 * A shower takes whether a compound or negative value needs brackets, the value, and the text that
 * follows. Those of the built-in types are in prelude/showers.m; the rest are made here.
 */
#include "compiler/miranda/translator.h"

typedef struct Showing {
    Translator *t;
    Builder b;
    Types params; /* of the algebraic type whose shower is being made */
    Vars showers; /* one for each */
} Showing;

/* The parameters of a shower. */
typedef struct Shower {
    Var *bracket;
    Var *value;
    Var *rest;
} Shower;

/* `bracket` says that the shower will only ever be asked for brackets. */
static Expr *shower_for(const Showing *s, Type *type, bool bracket);

static Shower new_shower(Builder b) {
    Shower shower;
    shower.bracket = core_new_var(b.program, "bracket");
    shower.value = core_new_var(b.program, "value");
    shower.rest = core_new_var(b.program, "rest");
    return shower;
}

static Expr *finish_shower(Builder b, Shower shower, Expr *body) {
    return core_lambda(b, CORE_VARS(b, shower.bracket, shower.value, shower.rest), body);
}

static Expr *show_before(const Showing *s, Type *type, bool bracket, Expr *value, Expr *rest) {
    Builder b = s->b;
    return core_apply(b, shower_for(s, type, bracket),
                      CORE_EXPRS(b, core_bool(b, bracket), value, rest));
}

static Expr *character_before(Builder b, char character, Expr *rest) {
    return core_cons(b, core_integer(b, character), rest);
}

static Expr *text_before(const Showing *s, Expr *text, Expr *rest) {
    return translate_helper_call(s->t, s->b, HELPER_APPEND, CORE_EXPRS(s->b, text, rest));
}

static Expr *tuple_shower(const Showing *s, Types types) {
    Builder b = s->b;
    Shower shower = new_shower(b);
    Vars fields = translate_variables(b, "field", types.count);
    Expr *text = character_before(b, ')', core_var(b, shower.rest));
    for (uint32_t i = types.count; i-- > 0;) {
        text = show_before(s, types.items[i], false, core_var(b, fields.items[i]), text);
        text = i > 0 ? character_before(b, ',', text) : text;
    }
    Expr *match = core_case(b, core_var(b, shower.value), NULL, NULL);
    core_add_alternative(b, match, core_tuple(b.program, types.count), fields,
                         character_before(b, '(', text));
    return finish_shower(b, shower, match);
}

static Expr *abstract_shower(const Showing *s, Entity *function, Types arguments) {
    Builder b = s->b;
    Shower shower = new_shower(b);
    Exprs operands = {0};
    VECTOR_EACH (type, arguments) {
        Var *element = core_new_var(b.program, "element");
        Expr *text = show_before(s, *type, true, core_var(b, element), core_nil(b));
        VECTOR_PUSH(b.program->arena, &operands, core_lambda(b, CORE_VARS(b, element), text));
    }
    VECTOR_PUSH(b.program->arena, &operands, core_var(b, shower.value));
    Expr *text = core_call(b, translate_global(s->t, function), operands);
    return finish_shower(b, shower, text_before(s, text, core_var(b, shower.rest)));
}

static Expr *helper(const Showing *s, Helper name) {
    return core_global(s->b, translate_helper(s->t, name));
}

static Expr *named_shower(const Showing *s, Type *type) {
    const Typer *typer = &s->t->c->typer;
    const TypeEntity *name = &type->name->as_type;
    if (name->form == FORM_ALGEBRAIC) {
        Exprs showers = {0};
        VECTOR_EACH (argument, type->parts) {
            VECTOR_PUSH(s->b.program->arena, &showers, shower_for(s, *argument, true));
        }
        return core_call(s->b, translate_shower(s->t, type->name), showers);
    }
    if (name->show_function != NULL) {
        return abstract_shower(s, name->show_function, type->parts);
    }
    return helper(s, type_is(type, typer->number)      ? HELPER_SHOWS_NUM
                     : type_is(type, typer->character) ? HELPER_SHOWS_CHAR
                     : type_is(type, typer->truth)     ? HELPER_SHOWS_BOOL
                                                       : HELPER_SHOWS_ABSTRACT);
}

/* As in Miranda, a value whose declared type is a parameter is bracketed even inside a list or a
 * tuple: `Some [(-1)]`. */
static Expr *parameter_shower(Builder b, Var *given) {
    Shower shower = new_shower(b);
    Exprs operands =
        CORE_EXPRS(b, core_bool(b, true), core_var(b, shower.value), core_var(b, shower.rest));
    return finish_shower(b, shower, core_apply(b, core_var(b, given), operands));
}

static Expr *shower_for(const Showing *s, Type *type, bool bracket) {
    type = type_resolve(type);
    switch (type->kind) {
    case TYPE_NAMED:
        return named_shower(s, type);
    case TYPE_LIST:
        if (type_is_string(&s->t->c->typer, type)) {
            return helper(s, HELPER_SHOWS_STRING);
        }
        Expr *element = shower_for(s, type_element(type), false);
        return translate_helper_call(s->t, s->b, HELPER_SHOWS_LIST, CORE_EXPRS(s->b, element));
    case TYPE_TUPLE:
        return tuple_shower(s, type->parts);
    case TYPE_FUNCTION:
        return helper(s, HELPER_SHOWS_FUNCTION);
    default:
        for (uint32_t i = 0; i < s->params.count; i++) {
            if (s->params.items[i] == type) {
                return bracket ? core_var(s->b, s->showers.items[i])
                               : parameter_shower(s->b, s->showers.items[i]);
            }
        }
        /* A value of every type is undefined, so any shower that evaluates it will do. */
        return helper(s, HELPER_SHOWS_BOOL);
    }
}

/* Free types are bound only after the script that has them is checked. */
static Type *unfolded(Translator *t, Type *type) {
    return type_unfold(&t->c->typer, type);
}

Expr *translate_show(Translator *t, Builder b, Type *type, Expr *value) {
    return show_before(&(Showing){.t = t, .b = b}, unfolded(t, type), false, value, core_nil(b));
}

Global *translate_shower(Translator *t, Entity *type) {
    if (type->as_type.shower == NULL) {
        const char *name = arena_format(t->c->arena, "show_%s", type->alias);
        Translator inside = {.c = t->c, .function = name};
        type->as_type.shower = core_new_global(translate_at(&inside, type->name.span), name);
        VECTOR_PUSH(t->c->arena, &t->pending_showers, type);
    }
    return type->as_type.shower;
}

static void show_constructor(const Showing *s, Shower shower, const Entity *entity, Expr *match) {
    Builder b = s->b;
    const ConstructorEntity *constructor = &entity->as_constructor;
    Vars fields = translate_variables(b, "field", constructor->fields.count);
    Expr *text = core_var(b, shower.rest);
    Expr *name = core_text(b, entity->alias);
    if (fields.count > 0) {
        const char *opened = arena_format(b.program->arena, "(%s", entity->alias);
        name = core_if(b, core_var(b, shower.bracket), core_text(b, opened), name);
        text = core_if(b, core_var(b, shower.bracket),
                       character_before(b, ')', core_var(b, shower.rest)), text);
    }
    for (uint32_t i = fields.count; i-- > 0;) {
        Type *type = unfolded(s->t, constructor->fields.items[i]);
        text = character_before(b, ' ',
                                show_before(s, type, true, core_var(b, fields.items[i]), text));
    }
    core_add_alternative(b, match, constructor->core, fields, text_before(s, name, text));
}

void translate_shower_body(Translator *t, const Entity *type) {
    Global *global = type->as_type.shower;
    Builder b = core_at(t->c->program, global->origin);
    Showing s = {t, b, type->as_type.params,
                 translate_variables(b, "shower", type->as_type.params.count)};
    Shower shower = new_shower(b);
    Expr *match = core_case(b, core_var(b, shower.value), NULL, NULL);
    VECTOR_EACH (constructor, type->as_type.constructors) {
        show_constructor(&s, shower, *constructor, match);
    }
    global->body = finish_shower(b, shower, match);
    Vars params = s.showers;
    VECTOR_EACH (param, global->body->lambda.params) {
        VECTOR_PUSH(t->c->arena, &params, *param);
    }
    global->body->lambda.params = params;
}
