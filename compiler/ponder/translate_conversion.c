/* The code of a conversion: see conversion.h. It evaluates no more than its result is asked for. */
#include "compiler/ponder/translator.h"

Expr *pon_half(Translator *t, Builder b, Var *pair, uint32_t side) {
    return core_select(b, core_var(b, pair), t->pair, side);
}

static Expr *halves(Translator *t, Builder b, Constructor *constructor, Expr *value,
                    const Conversion *left, const Conversion *right) {
    Var *pair = core_new_var(t->program, "pair");
    Exprs operands = CORE_EXPRS(b, pon_convert(t, b, left, pon_half(t, b, pair, 0)),
                                pon_convert(t, b, right, pon_half(t, b, pair, 1)));
    return core_let(b, pair, value, core_construct(b, constructor, operands));
}

static Expr *nothing(Translator *t, Builder b, bool is_list) {
    return core_construct(b, is_list ? t->program->nil : t->absent, (Exprs){0});
}

static Expr *something(Translator *t, Builder b, bool is_list, Expr *contents) {
    return is_list ? halves(t, b, t->program->cons, contents, NULL, NULL)
                   : core_construct(b, t->present, CORE_EXPRS(b, contents));
}

/* A case on an option. The caller makes the body of the second alternative from `*contents`. */
static Expr *test_option(Translator *t, Builder b, bool is_list, Expr *option, Expr *if_nothing,
                         Expr **contents) {
    Constructor *full = is_list ? t->program->cons : t->present;
    Vars fields = core_fields(t->program, full);
    Expr *match = core_case(b, option, NULL, NULL);
    core_add_alternative(b, match, is_list ? t->program->nil : t->absent, (Vars){0}, if_nothing);
    core_add_alternative(b, match, full, fields, NULL);
    *contents =
        is_list ? core_construct(b, t->pair, core_uses(b, fields)) : core_var(b, fields.items[0]);
    return match;
}

static Expr *convert_option(Translator *t, Builder b, const Conversion *conversion, Expr *value) {
    Expr *contents = NULL;
    Expr *match = test_option(t, b, conversion->from_list, value,
                              nothing(t, b, conversion->to_list), &contents);
    match->match.alternatives.items[1].body =
        something(t, b, conversion->to_list, pon_convert(t, b, conversion->first, contents));
    return match;
}

static Expr *convert_function(Translator *t, Builder b, const Conversion *conversion, Expr *value) {
    Prefix prefix = {0};
    Expr *function = prefix_let(b, &prefix, "function", value);
    Var *argument = core_new_var(t->program, "argument");
    Expr *operand = pon_convert(t, b, conversion->first, core_var(b, argument));
    Expr *result =
        pon_convert(t, b, conversion->second, core_apply(b, function, CORE_EXPRS(b, operand)));
    return prefix_finish(&prefix, core_lambda(b, CORE_VARS(b, argument), result));
}

/* The function is applied to the constructors. */
static Expr *fold(Translator *t, Builder b, const Conversion *conversion, Expr *function) {
    Layout layout = conversion->data->generator->layout;
    if (layout == LAYOUT_BOOL) {
        return core_apply(b, function, CORE_EXPRS(b, core_bool(b, true), core_bool(b, false)));
    }
    if (layout == LAYOUT_PAIR) {
        Vars parts = core_fields(t->program, t->pair);
        Expr *pair = core_lambda(b, parts, core_construct(b, t->pair, core_uses(b, parts)));
        return core_apply(b, function, CORE_EXPRS(b, pair));
    }
    bool is_list = conversion->to_list;
    Var *contents = core_new_var(t->program, "contents");
    Expr *full =
        core_lambda(b, CORE_VARS(b, contents), something(t, b, is_list, core_var(b, contents)));
    return core_apply(b, function, CORE_EXPRS(b, full, nothing(t, b, is_list)));
}

/* The function tests the value, and passes its fields on. */
static Expr *unfold(Translator *t, Builder b, const Conversion *conversion, Expr *value) {
    Layout layout = conversion->data->generator->layout;
    Var *whole = core_new_var(t->program, "whole");
    Var *yes = core_new_var(t->program, "yes");
    Var *no = core_new_var(t->program, "no");
    Vars params = CORE_VARS(b, yes, no);
    Expr *body = NULL;
    if (layout == LAYOUT_BOOL) {
        body = core_if(b, core_var(b, whole), core_var(b, yes), core_var(b, no));
    } else if (layout == LAYOUT_PAIR) {
        params = CORE_VARS(b, yes);
        body = core_apply(b, core_var(b, yes),
                          CORE_EXPRS(b, pon_half(t, b, whole, 0), pon_half(t, b, whole, 1)));
    } else {
        Expr *contents = NULL;
        body = test_option(t, b, conversion->from_list, core_var(b, whole), core_var(b, no),
                           &contents);
        body->match.alternatives.items[1].body =
            core_apply(b, core_var(b, yes), CORE_EXPRS(b, contents));
    }
    return core_let(b, whole, value, core_lambda(b, params, body));
}

static Expr *convert_in_line(Translator *t, Builder b, const Conversion *conversion, Expr *value) {
    switch (conversion->kind) {
    case CONVERSION_FUNCTION:
        return convert_function(t, b, conversion, value);
    case CONVERSION_PAIR:
        return halves(t, b, t->pair, value, conversion->first, conversion->second);
    case CONVERSION_OPTION:
        return convert_option(t, b, conversion, value);
    case CONVERSION_FOLD:
        return fold(t, b, conversion, pon_convert(t, b, conversion->first, value));
    case CONVERSION_UNFOLD:
        return pon_convert(t, b, conversion->first, unfold(t, b, conversion, value));
    default:
        return pon_convert(t, b, conversion->second, pon_convert(t, b, conversion->first, value));
    }
}

Expr *pon_convert(Translator *t, Builder b, const Conversion *conversion, Expr *value) {
    if (!pon_conversion_is_active(conversion)) {
        return value;
    }
    if (!conversion->is_shared) {
        return convert_in_line(t, b, conversion, value);
    }
    Global *function = table_get(&t->conversions, conversion);
    if (function == NULL) {
        function = core_new_global(b, "convert");
        table_put(t->c->arena, &t->conversions, conversion, function);
        Var *param = core_new_var(t->program, "value");
        function->body = core_lambda(b, CORE_VARS(b, param),
                                     convert_in_line(t, b, conversion, core_var(b, param)));
    }
    return core_call(b, function, CORE_EXPRS(b, value));
}
