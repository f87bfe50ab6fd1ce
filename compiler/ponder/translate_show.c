/* Prints the value of +eval. A shower takes how tightly the value's place binds, the value, and the
 * text that follows; prelude/ponder/showers.pon has one for each kind of type. */
#include "compiler/ponder/translator.h"

static Expr *shower(Translator *t, Builder b, Type *type);

/* Under quantifiers and synonyms, but not capsules. */
static Type *visible(Typer *typer, Type *type) {
    for (type = pon_expose(typer, type); type->kind == TYPE_FORALL;
         type = pon_expose(typer, type)) {
        type = pon_open(typer, type, typer->any);
    }
    return type;
}

static bool has_layout(const Type *type, Layout layout) {
    return type->generator != NULL && type->generator->layout == layout;
}

/* The type of the elements, or NULL if it is no list. */
static Type *element_of(Typer *typer, Type *type) {
    Type *cell = has_layout(type, LAYOUT_OPTION) ? visible(typer, type->parts.items[0]) : NULL;
    return cell != NULL && has_layout(cell, LAYOUT_PAIR) &&
                   visible(typer, cell->parts.items[1]) == type
               ? cell->parts.items[0]
               : NULL;
}

static bool is_string(Typer *typer, Type *type) {
    Type *element = element_of(typer, type);
    return element != NULL && visible(typer, element)->generator == typer->character;
}

static Expr *option_shower(Translator *t, Builder b, Type *option) {
    Typer *typer = &t->c->typer;
    Type *element = element_of(typer, option);
    Type *contents = option->parts.items[0];
    if (is_string(typer, option)) {
        return pon_call_standard(t, b, "_show-string", (Exprs){0});
    }
    const char *name = element != NULL                              ? "_show-list"
                       : pon_layout(typer, contents) == LAYOUT_PAIR ? "_show-optional-pair"
                                                                    : "_show-option";
    return pon_call_standard(t, b, name,
                             CORE_EXPRS(b, shower(t, b, element != NULL ? element : contents)));
}

static Expr *make_shower(Translator *t, Builder b, Type *type) {
    Typer *typer = &t->c->typer;
    if (has_layout(type, LAYOUT_OPTION)) {
        return option_shower(t, b, type);
    }
    if (has_layout(type, LAYOUT_PAIR)) {
        Expr *left = shower(t, b, type->parts.items[0]);
        return pon_call_standard(t, b, "_show-pair",
                                 CORE_EXPRS(b, left, shower(t, b, type->parts.items[1])));
    }
    const char *name = type->generator == typer->integer     ? "_show-int"
                       : type->generator == typer->character ? "_show-char"
                       : has_layout(type, LAYOUT_BOOL)       ? "_show-bool"
                       : type == typer->any                  ? "_show-nothing"
                                                             : NULL;
    if (name != NULL) {
        return pon_call_standard(t, b, name, (Exprs){0});
    }
    name = type->generator != NULL ? type->generator->name : "function";
    return pon_call_standard(t, b, "_show-name", CORE_EXPRS(b, core_text(b, name)));
}

static Expr *shower(Translator *t, Builder b, Type *type) {
    type = visible(&t->c->typer, type);
    Global *global = table_get(&t->showers, type);
    if (global == NULL) {
        global = core_new_global(b, "show");
        table_put(t->c->arena, &t->showers, type, global);
        global->body = make_shower(t, b, type);
    }
    return core_global(b, global);
}

Expr *pon_show(Translator *t, Builder b, Type *type, Expr *value) {
    Typer *typer = &t->c->typer;
    return is_string(typer, visible(typer, type))
               ? value
               : core_apply(b, shower(t, b, type),
                            CORE_EXPRS(b, core_integer(b, 0), value, core_nil(b)));
}
