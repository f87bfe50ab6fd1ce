/* Expressions and declarations. */
#include "compiler/ponder/translator.h"

#include "compiler/core/saturate.h"
#include "compiler/core/walk.h"

#include <string.h>

static Expr *translate_term(Translator *t, const Term *term);

static Builder at(const Translator *t, const char *function, Span span) {
    Origin *origin = ARENA_NEW(t->c->arena, Origin);
    *origin = (Origin){span.source, function, span.line, span.column};
    return core_at(t->program, origin);
}

static Global *global_of(Translator *t, const Binder *binder) {
    if (binder->global == NULL) {
        VECTOR_EACH (each, binder->declaration->binders) {
            (*each)->global = core_new_global(at(t, (*each)->name, (*each)->span), (*each)->name);
        }
        VECTOR_PUSH(t->c->arena, &t->pending, binder->declaration);
    }
    return binder->global;
}

Expr *pon_call_standard(Translator *t, Builder b, const char *name, Exprs operands) {
    return core_call(b, global_of(t, pon_standard(t->c, name)), operands);
}

static Expr *call_builtin(Translator *t, Builder b, const char *name, Exprs operands) {
    if (strcmp(name, "abort") == 0) {
        return core_fail(b, "the value of `abort` is needed");
    }
    CorePrimitive primitive = core_primitive_named(name);
    if (primitive == PRIM_COUNT) {
        return core_call(b, lender_global(t->lender, name), operands);
    }
    Saturation call = saturation_start(b, core_primitive_info(primitive)->arity, operands);
    return saturation_finish(b, &call, core_primitive(b, primitive, call.operands));
}

/* The builtin that the term is another name for, or NULL. It is compiled where it is used, so that
 * a failure is reported there. */
static const char *builtin_behind(const Term *term) {
    const Declaration *declaration = term->kind == TERM_NAME ? term->binder->declaration : NULL;
    if (declaration != NULL && declaration->kind == DECLARATION_LET &&
        declaration->binders.count == 1 && declaration->span.source->library) {
        return builtin_behind(declaration->value);
    }
    if (term->kind == TERM_FORALL ||
        (term->kind == TERM_CAST && !pon_conversion_is_active(term->conversion))) {
        return builtin_behind(term->body);
    }
    return term->kind == TERM_BUILTIN ? term->text : NULL;
}

static Expr *translate_call(Translator *t, Builder b, const Term *function, Exprs operands) {
    const char *builtin = builtin_behind(function);
    if (builtin != NULL) {
        return call_builtin(t, b, builtin, operands);
    }
    if (function->kind != TERM_NAME) {
        return core_apply(b, translate_term(t, function), operands);
    }
    const Binder *binder = function->binder;
    if (binder->var != NULL) {
        return core_apply(b, core_var(b, binder->var), operands);
    }
    /* So that bind_parts sees the halves. */
    if (operands.count == 2 && binder == pon_standard(t->c, ",")) {
        return core_construct(b, t->pair, operands);
    }
    return core_call(b, global_of(t, binder), operands);
}

static Expr *translate_application(Translator *t, const Term *apply) {
    Builder b = at(t, t->function, apply->apply.function->span);
    Expr *function = NULL; /* until a conversion parts it from its operands */
    Exprs operands = {0};
    VECTOR_EACH (operand, apply->apply.operands) {
        if (pon_conversion_is_active(operand->of_function)) {
            function = function != NULL ? core_apply(b, function, operands)
                                        : translate_call(t, b, apply->apply.function, operands);
            function = pon_convert(t, b, operand->of_function, function);
            operands = (Exprs){0};
        }
        VECTOR_PUSH(t->c->arena, &operands,
                    pon_convert(t, b, operand->of_operand, translate_term(t, operand->term)));
    }
    return function != NULL ? core_apply(b, function, operands)
                            : translate_call(t, b, apply->apply.function, operands);
}

static Vars variables_for(Translator *t, Binders binders) {
    Vars vars = {0};
    VECTOR_EACH (binder, binders) {
        VECTOR_PUSH(t->c->arena, &vars, (*binder)->var = core_new_var(t->program, (*binder)->name));
    }
    return vars;
}

/* Binds each variable to its part of the value, with helpers that come before their uses. */
static Bindings bind_parts(Translator *t, Builder b, Vars vars, Expr *value) {
    Bindings bindings = {0};
    for (uint32_t i = 0; i < vars.count; i++) {
        Expr *part = NULL;
        if (i + 1 == vars.count) {
            part = value;
        } else if (core_constructs(value, t->pair)) {
            part = value->call.operands.items[0];
            value = value->call.operands.items[1];
        } else {
            Var *pair = core_new_var(t->program, "pair");
            VECTOR_PUSH(t->c->arena, &bindings, ((Binding){pair, value}));
            part = pon_half(t, b, pair, 0);
            value = pon_half(t, b, pair, 1);
        }
        VECTOR_PUSH(t->c->arena, &bindings, ((Binding){vars.items[i], part}));
    }
    return bindings;
}

static void add_lets(Builder b, Prefix *prefix, Bindings bindings) {
    VECTOR_EACH (binding, bindings) {
        Expr *let = core_let(b, binding->var, binding->value, NULL);
        prefix_extend(prefix, let, &let->let.body);
    }
}

/* Functions that lie directly inside each other become one. */
static Expr *translate_function(Translator *t, const Term *term) {
    Builder b = at(t, t->function, term->span);
    Vars params = {0};
    Prefix prefix = {0};
    for (; term->kind == TERM_FUNCTION || term->kind == TERM_FORALL; term = term->body) {
        if (term->kind == TERM_FUNCTION) {
            Vars vars = variables_for(t, term->parameters);
            Var *param = vars.count == 1 ? vars.items[0] : core_new_var(t->program, "pair");
            VECTOR_PUSH(t->c->arena, &params, param);
            if (vars.count > 1) {
                add_lets(b, &prefix, bind_parts(t, b, vars, core_var(b, param)));
            }
        }
    }
    Expr *body = prefix_finish(&prefix, translate_term(t, term));
    if (body->kind == CORE_LAMBDA) {
        return core_lambda(b, core_concat_vars(b, params, body->lambda.params), body->lambda.body);
    }
    return core_lambda(b, params, body);
}

static Expr *translate_value(Translator *t, Builder b, const Declaration *declaration) {
    return pon_convert(t, b, declaration->conversion, translate_term(t, declaration->value));
}

static Expr *translate_block(Translator *t, const Term *block) {
    Prefix prefix = {0};
    VECTOR_EACH (declaration, block->declarations) {
        if ((*declaration)->value == NULL) {
            continue;
        }
        Builder b = at(t, t->function, (*declaration)->span);
        Vars vars = variables_for(t, (*declaration)->binders);
        Bindings bindings = bind_parts(t, b, vars, translate_value(t, b, *declaration));
        if ((*declaration)->kind == DECLARATION_LETREC) {
            Expr *letrec = core_letrec(b, bindings, NULL);
            prefix_extend(&prefix, letrec, &letrec->letrec.body);
        } else {
            add_lets(b, &prefix, bindings);
        }
    }
    return prefix_finish(&prefix, translate_term(t, block->body));
}

static Expr *translate_term(Translator *t, const Term *term) {
    Builder b = at(t, t->function, term->span);
    switch (term->kind) {
    case TERM_INTEGER:
        return core_decimal(b, term->text);
    case TERM_CHARACTER:
        return core_integer(b, term->codes.items[0]);
    case TERM_STRING:
        return core_string(b, term->codes.items, term->codes.count);
    case TERM_APPLY:
        return translate_application(t, term);
    case TERM_FUNCTION:
    case TERM_FORALL:
        return translate_function(t, term);
    case TERM_CAST:
        return pon_convert(t, b, term->conversion, translate_term(t, term->body));
    case TERM_BLOCK:
        return translate_block(t, term);
    default:
        return translate_call(t, b, term, (Exprs){0});
    }
}

static void translate_top_level(Translator *t, const Declaration *declaration) {
    Binders binders = declaration->binders;
    t->function = binders.items[0]->name;
    Builder b = at(t, t->function, declaration->span);
    Expr *value = translate_value(t, b, declaration);
    for (uint32_t i = 0; i + 1 < binders.count; i++) {
        Global *part = binders.items[i]->global;
        if (core_constructs(value, t->pair)) {
            part->body = value->call.operands.items[0];
            value = value->call.operands.items[1];
        } else {
            Global *pair = core_new_global(b, "pair");
            pair->body = value;
            part->body = core_select(b, core_global(b, pair), t->pair, 0);
            value = core_select(b, core_global(b, pair), t->pair, 1);
        }
    }
    binders.items[binders.count - 1]->global->body = value;
}

static void provide_roles(Translator *t) {
    static const char *const names[ROLE_COUNT] = {
        [ROLE_FLATMAP] = "_flat-map",
        [ROLE_APPEND] = "append",
        [ROLE_FOLDR] = "right-gather",
    };
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (names[role] != NULL) {
            t->program->roles[role] = global_of(t, pon_standard(t->c, names[role]));
        }
    }
}

Program *pon_translate_program(Compilation *c, const Term *term, const char *name, bool shows) {
    Translator t = {.c = c, .lender = lender_open(c->arena), .function = name};
    Program *program = t.program = lender_program(t.lender);
    DataType *option = core_data_type(program, "option");
    t.absent = core_constructor(program, option, "Absent", 0);
    t.present = core_constructor(program, option, "Present", 1);
    t.pair = core_tuple(program, 2);

    Builder b = at(&t, name, term->span);
    Expr *value = translate_term(&t, term);
    program->entry = core_new_global(b, "entry");
    program->entry->body =
        shows ? call_builtin(&t, b, "run_text", CORE_EXPRS(b, pon_show(&t, b, term->type, value)))
              : pon_call_standard(&t, b, "_run", CORE_EXPRS(b, value));
    provide_roles(&t);
    while (t.pending.count > 0) {
        translate_top_level(&t, t.pending.items[--t.pending.count]);
    }
    lender_close(t.lender);
    return program;
}
