/* Each type gets a shower: a function of whether an injection or a negative number needs brackets,
 * the value, and the text that follows it. Equal types share theirs. */
#include "compiler/ppl/output.h"

#include <string.h>

typedef struct Showers {
    PplTranslator *t;
    Builder b;
    Symbols keys;
    Table by_key;
} Showers;

/* The parameters of a shower. */
typedef struct Showing {
    Var *bracket;
    Var *value;
    Var *rest;
} Showing;

static Expr *prepend(Builder b, const char *text, Expr *rest) {
    for (size_t i = strlen(text); i-- > 0;) {
        rest = core_cons(b, core_integer(b, text[i]), rest);
    }
    return rest;
}

static Expr *show(Builder b, Global *shower, bool bracket, Expr *value, Expr *rest) {
    return core_call(b, shower, CORE_EXPRS(b, core_bool(b, bracket), value, rest));
}

static Expr *show_tuple(Builder b, Showing s, Globals parts) {
    Constructor *tuple = core_tuple(b.program, parts.count);
    Vars fields = core_fields(b.program, tuple);
    Expr *text = prepend(b, ")", core_var(b, s.rest));
    for (uint32_t i = parts.count; i-- > 0;) {
        text = show(b, parts.items[i], false, core_var(b, fields.items[i]), text);
        text = prepend(b, i > 0 ? ", " : "", text);
    }
    Expr *match = core_case(b, core_var(b, s.value), NULL, NULL);
    core_add_alternative(b, match, tuple, fields, prepend(b, "(", text));
    return match;
}

/* `text` with the character before it, if the value is in brackets. */
static Expr *if_bracketed(Builder b, Showing s, const char *character, Expr *text) {
    Var *shared = core_new_var(b.program, "text");
    Expr *choice = core_if(b, core_var(b, s.bracket), prepend(b, character, core_var(b, shared)),
                           core_var(b, shared));
    return core_let(b, shared, text, choice);
}

static Expr *show_sum(PplTranslator *t, Builder b, Showing s, Globals parts) {
    Var *closed = core_new_var(b.program, "rest");
    Expr *match = core_case(b, core_var(b, s.value), NULL, NULL);
    for (uint32_t i = 0; i < parts.count; i++) {
        Constructor *injection = ppl_injection(t, i + 1, parts.count);
        Vars fields = core_fields(b.program, injection);
        const char *tag = arena_format(b.program->arena, "in%u/%u ", i + 1, parts.count);
        Expr *text =
            show(b, parts.items[i], true, core_var(b, fields.items[0]), core_var(b, closed));
        core_add_alternative(b, match, injection, fields, prepend(b, tag, text));
    }
    Expr *whole = core_let(b, closed, if_bracketed(b, s, ")", core_var(b, s.rest)),
                           if_bracketed(b, s, "(", match));
    return core_case(b, core_var(b, s.value), NULL, whole);
}

static Expr *shower_body(Showers *showers, TypeKind kind, Showing s, Globals parts) {
    Builder b = showers->b;
    if (kind == TYPE_TUPLE) {
        return show_tuple(b, s, parts);
    }
    if (kind == TYPE_SUM && parts.count > 0) {
        return show_sum(showers->t, b, s, parts);
    }
    Expr *value = core_var(b, s.value);
    Expr *rest = core_var(b, s.rest);
    if (kind == TYPE_INTEGER) {
        return core_primitive(b, PRIM_SHOW_NUMBER,
                              CORE_EXPRS(b, core_var(b, s.bracket), value, rest));
    }
    if (kind == TYPE_TRUTH) {
        return core_if(b, value, prepend(b, "true", rest),
                       prepend(b, "false", core_var(b, s.rest)));
    }
    /* What is left is a function, or has no value, so that evaluating it fails or never ends. */
    return core_case(b, value, NULL, prepend(b, "fn", rest));
}

static Global *shower_for(Showers *showers, Type *type) {
    Builder b = showers->b;
    Arena *arena = b.program->arena;
    type = type_resolve(type);
    Globals parts = {0};
    VECTOR(uint32_t) key = {0};
    VECTOR_PUSH(arena, &key, type->kind);
    if (type->kind == TYPE_TUPLE || type->kind == TYPE_SUM) {
        VECTOR_EACH (part, type->parts) {
            VECTOR_PUSH(arena, &parts, shower_for(showers, *part));
            VECTOR_PUSH(arena, &key, parts.items[parts.count - 1]->id);
        }
    }
    const Symbol *name =
        symbol_intern(&showers->keys, (const char *)key.items, key.count * sizeof *key.items);
    Global *shower = table_get(&showers->by_key, name);
    if (shower == NULL) {
        Showing s = {core_new_var(b.program, "bracket"), core_new_var(b.program, "value"),
                     core_new_var(b.program, "rest")};
        shower = core_new_global(b, "show");
        shower->body = core_lambda(b, CORE_VARS(b, s.bracket, s.value, s.rest),
                                   shower_body(showers, type->kind, s, parts));
        table_put(arena, &showers->by_key, name, shower);
    }
    return shower;
}

Expr *ppl_output(PplTranslator *t, Builder b, Expr *value, Type *type) {
    static const Source library = {"<output>", "", 0, true};
    static const Origin origin = {&library, "show", 1, 1};
    Showers showers = {t, core_at(b.program, &origin), {.arena = b.program->arena}, {0}};
    return show(b, shower_for(&showers, type), false, value, core_text(b, "\n"));
}
