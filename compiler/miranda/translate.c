/* Definitions, at top level and under `where`. */
#include "compiler/miranda/kept.h"
#include "compiler/miranda/match.h"

/* An equation, and the parameters of its function that it does not name. */
typedef struct RightSide {
    const Equation *equation;
    Vars surplus;
} RightSide;

static Expr *translate_locals(Translator *t, const Block *block, const RightSide *side,
                              Fallback *fallback);

Builder translate_at(const Translator *t, Span span) {
    Origin *origin = ARENA_NEW(t->c->arena, Origin);
    *origin = (Origin){span.source, t->function, span.line, span.column};
    return core_at(t->c->program, span.source != NULL ? origin : NULL);
}

static Builder at_top_level(Translator *t, Name name) {
    Translator inside = {.c = t->c, .function = name.symbol->text};
    return translate_at(&inside, name.span);
}

Global *translate_global(Translator *t, Entity *entity) {
    ValueEntity *value = &entity->as_value;
    if (value->global == NULL && value->kept != 0) {
        Builder b = at_top_level(t, entity->name);
        value->global = core_new_global(b, entity->name.symbol->text);
        value->global->body = kept_fetch(b, entity);
    } else if (value->global == NULL && value->definition == NULL) {
        Builder b = at_top_level(t, entity->name);
        const char *name = entity->name.symbol->text;
        value->global = core_new_global(b, name);
        value->global->body =
            core_fail(b, arena_format(t->c->arena, "`%s` has a type, but no definition", name));
    } else if (value->global == NULL) {
        const Definition *definition = value->definition;
        VECTOR_EACH (defined, definition->defined) {
            Name name = definition->pattern != NULL ? (*defined)->name : definition->name;
            (*defined)->as_value.global = core_new_global(at_top_level(t, name), name.symbol->text);
        }
        VECTOR_PUSH(t->c->arena, &t->pending, value->definition);
    }
    return value->global;
}

Global *translate_helper(Translator *t, Helper helper) {
    static const char *const names[HELPER_COUNT] = {
#define HELPER(id, name) #name,
#include "compiler/miranda/helpers.def"
#undef HELPER
    };
    return translate_global(t, compilation_library(t->c, names[helper]));
}

Expr *translate_helper_call(Translator *t, Builder b, Helper helper, Exprs operands) {
    return core_call(b, translate_helper(t, helper), operands);
}

static Expr *translate_alternatives(Translator *t, const RightSide *side, Fallback *fallback) {
    const Equation *equation = side->equation;
    Expr *rest = NULL;
    for (uint32_t i = equation->alternatives.count; i-- > 0;) {
        const Guarded *alternative = &equation->alternatives.items[i];
        Builder b = translate_at(t, alternative->value->span);
        Expr *value =
            core_apply(b, translate_term(t, alternative->value), core_uses(b, side->surplus));
        rest = alternative->guard == NULL ? value
                                          : core_if(b, translate_term(t, alternative->guard), value,
                                                    rest != NULL ? rest : match_fall(b, fallback));
    }
    return rest;
}

static Expr *translate_right_side(Translator *t, const void *context, Fallback *fallback) {
    const RightSide *side = context;
    return translate_locals(t, &side->equation->locals, side, fallback);
}

/* Named after the first variable that an equation has in its place. */
static Vars make_params(Builder b, const Definition *definition) {
    Vars params = {0};
    for (uint32_t i = definition->equations.count; i-- > 0;) {
        Patterns patterns = definition->equations.items[i]->params;
        for (uint32_t k = 0; k < patterns.count; k++) {
            if (k == params.count) {
                VECTOR_PUSH(b.program->arena, &params, core_new_var(b.program, "argument"));
            }
            if (patterns.items[k]->kind == PATTERN_VARIABLE) {
                params.items[k]->name = patterns.items[k]->name.symbol->text;
            }
        }
    }
    return params;
}

static const char *missing_case(Arena *arena, const Definition *definition, uint32_t arity) {
    if (definition->name.symbol == NULL) {
        return "missing case: no guard is true";
    }
    return arena_format(arena,
                        arity == 0 ? "missing case: no guard of `%s` is true"
                                   : "missing case: no equation of `%s` applies",
                        definition->name.symbol->text);
}

Expr *translate_function(Translator *t, const Definition *definition) {
    Arena *arena = t->c->arena;
    Builder b = translate_at(t, definition->name.span);
    Vars params = make_params(b, definition);
    Clauses clauses = {0};
    VECTOR_EACH (equation, definition->equations) {
        RightSide *side = ARENA_NEW(arena, RightSide);
        side->equation = *equation;
        for (uint32_t i = (*equation)->params.count; i < params.count; i++) {
            VECTOR_PUSH(arena, &side->surplus, params.items[i]);
        }
        VECTOR_PUSH(arena, &clauses, ((Clause){(*equation)->params, side}));
    }
    Expr *failure = core_fail(b, missing_case(arena, definition, params.count));
    return core_lambda(b, params,
                       match_clauses(t, b, params, clauses, translate_right_side, failure));
}

/* The variables of a conformal definition: the only one, or a tuple of them. */
static Expr *gather_variables(Translator *t, const void *context, Fallback *fallback) {
    (void)fallback;
    const Definition *definition = context;
    Builder b = translate_at(t, definition->name.span);
    Exprs fields = {0};
    VECTOR_EACH (entity, definition->defined) {
        VECTOR_PUSH(t->c->arena, &fields, core_var(b, (*entity)->as_value.var));
    }
    return fields.count == 1 ? fields.items[0]
                             : core_construct(b, core_tuple(b.program, fields.count), fields);
}

/* Matches the whole pattern of a conformal definition, and gives gather_variables. */
static Expr *match_conformal(Translator *t, const Definition *definition) {
    Builder b = translate_at(t, definition->name.span);
    Var *subject = core_new_var(b.program, "whole");
    Expr *value = translate_function(t, definition);
    Vars outside = {0};
    VECTOR_EACH (entity, definition->defined) {
        VECTOR_PUSH(t->c->arena, &outside, (*entity)->as_value.var);
    }
    Expr *failure = core_fail(b, "the value does not match the pattern that it defines");
    Expr *match =
        match_pattern(t, subject, definition->pattern, gather_variables, definition, failure);
    for (uint32_t i = 0; i < outside.count; i++) {
        definition->defined.items[i]->as_value.var = outside.items[i];
    }
    return core_let(b, subject, value, match);
}

static Expr *select_variable(Builder b, const Definition *definition, Expr *gathered, uint32_t i) {
    uint32_t count = definition->defined.count;
    return count == 1 ? gathered : core_select(b, gathered, core_tuple(b.program, count), i);
}

static void bind_conformal(Translator *t, const Definition *definition, Bindings *bindings) {
    Builder b = translate_at(t, definition->name.span);
    Var *whole = core_new_var(b.program, "whole");
    if (definition->pattern->irrefutable) {
        VECTOR_PUSH(t->c->arena, bindings, ((Binding){whole, translate_function(t, definition)}));
        match_lazily(t, whole, definition->pattern, bindings);
        return;
    }
    VECTOR_PUSH(t->c->arena, bindings, ((Binding){whole, match_conformal(t, definition)}));
    for (uint32_t i = 0; i < definition->defined.count; i++) {
        Binding binding = {definition->defined.items[i]->as_value.var,
                           select_variable(b, definition, core_var(b, whole), i)};
        VECTOR_PUSH(t->c->arena, bindings, binding);
    }
}

static Expr *translate_locals(Translator *t, const Block *block, const RightSide *side,
                              Fallback *fallback) {
    VECTOR_EACH (definition, block->definitions) {
        VECTOR_EACH (entity, (*definition)->defined) {
            (*entity)->as_value.var = core_new_var(t->c->program, (*entity)->alias);
        }
    }
    Bindings bindings = {0};
    VECTOR_EACH (definition, block->definitions) {
        if ((*definition)->pattern != NULL) {
            bind_conformal(t, *definition, &bindings);
        } else {
            Binding binding = {(*definition)->defined.items[0]->as_value.var,
                               translate_function(t, *definition)};
            VECTOR_PUSH(t->c->arena, &bindings, binding);
        }
    }
    return core_letrec(translate_at(t, side->equation->span), bindings,
                       translate_alternatives(t, side, fallback));
}

static void translate_top_level(Translator *t, const Definition *definition) {
    Global *first = definition->defined.items[0]->as_value.global;
    t->function = first->name;
    if (definition->pattern == NULL) {
        first->body = translate_function(t, definition);
        return;
    }
    Builder b = translate_at(t, definition->name.span);
    Global *whole = core_new_global(b, "whole");
    whole->body = match_conformal(t, definition);
    for (uint32_t i = 0; i < definition->defined.count; i++) {
        definition->defined.items[i]->as_value.global->body =
            select_variable(b, definition, core_global(b, whole), i);
    }
}

void translate_pending(Translator *t) {
    while (t->pending.count > 0 || t->pending_showers.count > 0) {
        if (t->pending.count > 0) {
            translate_top_level(t, t->pending.items[--t->pending.count]);
        } else {
            translate_shower_body(t, t->pending_showers.items[--t->pending_showers.count]);
        }
    }
}
