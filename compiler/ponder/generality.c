#include "compiler/ponder/generality.h"

#include "compiler/ponder/limits.h"

static bool clash(Comparison *c, ClashKind kind, Type *found, Type *expected) {
    c->clash = (Clash){kind, found, expected};
    return false;
}

static Conversion *fresh(Comparison *c) {
    return pon_conversion(&c->converter);
}

Type *pon_comparison_unknown(Comparison *c, const char *name) {
    Type *type = pon_unknown(c->typer, name);
    type->unknown = ARENA_NEW(c->typer->arena, Unknown);
    type->unknown->horizon = c->typer->age;
    VECTOR_PUSH(c->typer->arena, &c->unknowns, type);
    return type;
}

bool pon_assign(Comparison *c, Type *unknown, Type *value) {
    Typer *typer = c->typer;
    uint32_t horizon = unknown->unknown->horizon;
    Types inside = {0};
    value = pon_resolve_all(typer, value);
    pon_gather(typer, value, TYPE_UNKNOWN, &inside);
    if (pon_types_have(inside, unknown)) {
        return clash(c, CLASH_CIRCULAR, unknown, value);
    }
    if (value->youngest > horizon) {
        return clash(c, CLASH_ESCAPING, unknown, value);
    }
    VECTOR_EACH (other, inside) {
        Unknown *state = (*other)->unknown;
        state->horizon = state->horizon < horizon ? state->horizon : horizon;
    }
    unknown->value = value;
    uint32_t operand = c->operand;
    VECTOR_EACH (bound, unknown->unknown->bounds) {
        c->operand = bound->operand;
        if (!(bound->is_given ? pon_compare(c, bound->type, value, bound->conversion)
                              : pon_compare(c, value, bound->type, bound->conversion))) {
            return false;
        }
    }
    c->operand = operand;
    return true;
}

/* Two unknowns are made one. */
static bool add_bound(Comparison *c, Type *unknown, Bound bound) {
    if (bound.type->kind == TYPE_UNKNOWN) {
        return unknown->id > bound.type->id ? pon_assign(c, unknown, bound.type)
                                            : pon_assign(c, bound.type, unknown);
    }
    VECTOR_PUSH(c->typer->arena, &unknown->unknown->bounds, bound);
    return true;
}

Type *pon_instantiate(Comparison *c, Type *forall, Conversion **conversion) {
    Typer *typer = c->typer;
    Markers markers = {0};
    Type *type = forall;
    while (type->kind == TYPE_FORALL) {
        Type *unknown = pon_comparison_unknown(c, type->name);
        VECTOR_PUSH(typer->arena, &markers, ((Marker){unknown, typer->any, .after = unknown}));
        type = pon_open(typer, type, unknown);
    }
    *conversion = pon_conversion_along(&c->converter, type, markers);
    if (type->kind != TYPE_FUNCTION) {
        return type;
    }
    Types needed = {0};
    Type *result = type->parts.items[1];
    pon_gather(typer, type->parts.items[0], TYPE_UNKNOWN, &needed);
    for (uint32_t i = markers.count; i-- > 0;) {
        if (!pon_types_have(needed, markers.items[i].unknown)) {
            result = pon_close(typer, result, markers.items[i].unknown);
        }
    }
    return pon_function(typer, type->parts.items[0], result);
}

/* Fixes the quantifiers of a function's results, so that unknowns made afterwards may depend on
 * them. Gives the type itself if there are none. */
static Type *fix_results(Typer *typer, Type *type) {
    Type *head = pon_resolve(type);
    if (head->kind == TYPE_FORALL) {
        return fix_results(typer, pon_open(typer, head, pon_fixed(typer, head->name)));
    }
    bool unfolds = pon_is_synonym(head) && head->generator->self == NULL;
    if ((!unfolds && head->kind != TYPE_FUNCTION) || !pon_typer_step(typer)) {
        return type;
    }
    Type *inner = unfolds ? pon_unfold(typer, head) : head->parts.items[1];
    Type *fixed = fix_results(typer, inner);
    return fixed == inner ? type
           : unfolds      ? fixed
                          : pon_function(typer, head->parts.items[0], fixed);
}

static Type *unfold_under_quantifiers(Typer *typer, Type *type) {
    type = pon_resolve(type);
    if (type->kind != TYPE_FORALL) {
        return type->kind == TYPE_GENERATED ? pon_unfold(typer, type) : type;
    }
    Type *variable = pon_fixed(typer, type->name);
    return pon_close(typer, unfold_under_quantifiers(typer, pon_open(typer, type, variable)),
                     variable);
}

static bool compare_instance(Comparison *c, Type *general, Type *special, Conversion *conversion) {
    Type *instance = pon_instantiate(c, general, &conversion->first);
    return pon_compare(c, instance, special, conversion->second = fresh(c));
}

/* The same generator on both sides: its arguments are compared, each in its own direction. */
static bool compare_arguments(Comparison *c, Type *general, Type *special, Conversion *conversion) {
    Typer *typer = c->typer;
    Markers markers = {0};
    Types unknowns = {0};
    for (uint32_t i = 0; i < general->parts.count; i++) {
        Variance variance = general->generator->variances[i];
        Type *before = general->parts.items[i];
        Type *after = special->parts.items[i];
        Marker marker = {pon_unknown(typer, "T"), before, .after = after};
        if (((variance & VARIANCE_WITH) != 0 &&
             !pon_compare(c, before, after, marker.forward = fresh(c))) ||
            ((variance & VARIANCE_AGAINST) != 0 &&
             !pon_compare(c, after, before, marker.backward = fresh(c)))) {
            return false;
        }
        VECTOR_PUSH(typer->arena, &markers, marker);
        VECTOR_PUSH(typer->arena, &unknowns, marker.unknown);
    }
    conversion->first = pon_conversion_along(
        &c->converter, pon_with_parts(typer, general, unknowns.items), markers);
    return true;
}

/* A comparison that is met again while it is being unfolded holds. The later definition is
 * unfolded first, since it may be in terms of the other. */
static bool compare_unfolded(Comparison *c, Type *general, Type *special, Conversion *conversion) {
    Typer *typer = c->typer;
    uint64_t key = (uint64_t)general->id << 32 | special->id;
    Conversion *earlier = table_get_word(&c->assumed, key);
    if (earlier != NULL) {
        pon_conversion_share(conversion, earlier);
        return true;
    }
    table_put_word(typer->arena, &c->assumed, key, conversion);
    const Type *head = pon_under_quantifiers(general);
    if (pon_is_synonym(head) &&
        (!pon_is_synonym(special) || head->generator->age > special->generator->age)) {
        return pon_compare(c, unfold_under_quantifiers(typer, general), special, conversion);
    }
    return pon_compare(c, general, pon_unfold(typer, special), conversion);
}

/* Neither type is an unknown, and `special` has no quantifier at the top. */
static bool compare_heads(Comparison *c, Type *general, Type *special, Conversion *conversion) {
    Typer *typer = c->typer;
    const Type *head = pon_under_quantifiers(general);
    if (head->kind == TYPE_GENERATED && head->generator == special->generator) {
        return (head == general ? compare_arguments : compare_instance)(c, general, special,
                                                                        conversion);
    }
    if (pon_is_synonym(head) || pon_is_synonym(special)) {
        return compare_unfolded(c, general, special, conversion);
    }
    if (head->kind == TYPE_FUNCTION && pon_is_open_data(special)) {
        conversion->kind = CONVERSION_FOLD;
        conversion->data = special;
        return pon_compare(c, general, pon_unfold(typer, special), conversion->first = fresh(c)) ||
               clash(c, CLASH_DIFFERENT, general, special);
    }
    if (head != general) {
        return compare_instance(c, general, fix_results(typer, special), conversion);
    }
    if (special->kind == TYPE_FUNCTION && pon_is_open_data(general)) {
        conversion->kind = CONVERSION_UNFOLD;
        conversion->data = general;
        return pon_compare(c, pon_unfold(typer, general), special, conversion->first = fresh(c)) ||
               clash(c, CLASH_DIFFERENT, general, special);
    }
    if (general->kind != TYPE_FUNCTION || special->kind != TYPE_FUNCTION) {
        return clash(c, CLASH_DIFFERENT, general, special);
    }
    Type **from = general->parts.items;
    Type **to = special->parts.items;
    conversion->kind = CONVERSION_FUNCTION;
    return pon_compare(c, to[0], from[0], conversion->first = fresh(c)) &&
           pon_compare(c, from[1], to[1], conversion->second = fresh(c));
}

bool pon_compare(Comparison *c, Type *general, Type *special, Conversion *conversion) {
    Typer *typer = c->typer;
    general = pon_resolve(general);
    special = pon_resolve(special);
    typer->is_exhausted |= c->depth > LIMIT_COMPARISON_DEPTH;
    if (general == special || general->has_error || special->has_error || !pon_typer_step(typer)) {
        return true;
    }
    if (general->kind == TYPE_UNKNOWN) {
        return add_bound(c, general, (Bound){special, false, conversion, c->operand});
    }
    if (special->kind == TYPE_UNKNOWN) {
        return add_bound(c, special, (Bound){general, true, conversion, c->operand});
    }
    c->depth++;
    bool holds =
        special->kind == TYPE_FORALL
            ? pon_compare(c, general, pon_open(typer, special, pon_fixed(typer, special->name)),
                          conversion)
            : compare_heads(c, general, special, conversion);
    c->depth--;
    return holds;
}
