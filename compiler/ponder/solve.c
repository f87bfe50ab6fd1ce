/* Chooses a value for each unknown of a comparison, from its bounds.
 *
 * The value lies below every type that is given and above every type that is wanted. Where one
 * bound will not do for the others, the value gets their common head and new unknowns as parts.
 */
#include "compiler/ponder/generality.h"

/* The different bounds of an unknown. A given !T. T says nothing, and is left out. */
typedef struct Demands {
    Types given;
    Types wanted;
} Demands;

static Demands demands_on(Typer *typer, const Type *unknown) {
    Demands demands = {0};
    VECTOR_EACH (bound, unknown->unknown->bounds) {
        Type *type = pon_resolve_all(typer, bound->type);
        Types *side = bound->is_given ? &demands.given : &demands.wanted;
        if (!(bound->is_given && pon_is_bottom(type)) && !pon_types_have(*side, type)) {
            VECTOR_PUSH(typer->arena, side, type);
        }
    }
    return demands;
}

/* For types without unknowns. */
static bool is_as_general(const Comparison *outer, Type *general, Type *special) {
    Comparison c = pon_comparison(outer->typer);
    c.depth = outer->depth + 1;
    return pon_compare(&c, general, special, pon_conversion(&c.converter)) && pon_solve(&c, NULL);
}

static bool surpasses(const Comparison *c, Type *a, Type *b, bool upwards) {
    return upwards ? is_as_general(c, a, b) : is_as_general(c, b, a);
}

/* The most general of the types, or the least. NULL if there is none, or it cannot be told yet. */
static Type *extreme(const Comparison *c, Types types, bool upwards) {
    Type *best = NULL;
    VECTOR_EACH (type, types) {
        if ((*type)->has_unknowns) {
            return NULL;
        }
        best = best == NULL || !surpasses(c, best, *type, upwards) ? *type : best;
    }
    for (uint32_t i = 0; i < types.count && types.items[i] != best; i++) {
        if (!surpasses(c, best, types.items[i], upwards)) {
            return NULL;
        }
    }
    return best;
}

/* A type whose head suits all of them, without unfolding any that need not be. */
static Type *common_head(Typer *typer, Types types, bool are_given) {
    Type *same = NULL;
    uint32_t alike = 0;
    VECTOR_EACH (type, types) {
        Type *head = are_given ? pon_under_quantifiers(*type) : *type;
        if (head->kind == TYPE_GENERATED && head->generator->self != NULL) {
            return head;
        }
        same = same == NULL ? head : same;
        alike += head->kind == TYPE_GENERATED && head->generator == same->generator;
    }
    if (alike == types.count) {
        return same;
    }
    VECTOR_EACH (type, types) {
        Type *head = pon_expose(typer, *type);
        if (head->kind != TYPE_FORALL) {
            return head;
        }
    }
    return NULL;
}

static Type *imitate(Comparison *c, const Type *unknown, Type *head) {
    Types parts = {0};
    for (uint32_t i = 0; i < head->parts.count; i++) {
        VECTOR_PUSH(c->typer->arena, &parts, pon_comparison_unknown(c, unknown->name));
    }
    return parts.count > 0 ? pon_with_parts(c->typer, head, parts.items) : head;
}

/* Every bound is given, and quantified: their instances take their place. */
static bool instantiate_bounds(Comparison *c, Type *unknown) {
    Bounds bounds = unknown->unknown->bounds;
    unknown->unknown->bounds = (Bounds){0};
    VECTOR_EACH (bound, bounds) {
        Conversion *conversion = bound->conversion;
        Type *instance = pon_instantiate(c, pon_expose(c->typer, bound->type), &conversion->first);
        c->operand = bound->operand;
        conversion->second = pon_conversion(&c->converter);
        if (!pon_compare(c, instance, unknown, conversion->second)) {
            return false;
        }
    }
    return true;
}

static Type *choose_for_wanted(Comparison *c, const Type *unknown, Types wanted) {
    Type *value = wanted.count == 1 ? wanted.items[0] : extreme(c, wanted, true);
    if (value != NULL) {
        return value;
    }
    VECTOR_EACH (type, wanted) {
        if ((*type)->kind == TYPE_FORALL) {
            return *type;
        }
    }
    Type *head = common_head(c->typer, wanted, false);
    return head != NULL ? imitate(c, unknown, head) : wanted.items[0];
}

/* `is_awaited`: the result is a function that takes more values of this type, so a quantifier does
 * more good around the result than inside the value. NULL if the bounds have no head in common. */
static Type *choose(Comparison *c, const Type *unknown, bool is_awaited) {
    Demands demands = demands_on(c->typer, unknown);
    Types given = demands.given;
    bool keeps_given = true;
    VECTOR_EACH (type, given) {
        keeps_given &= !is_awaited || !(*type)->has_forall;
    }
    if (given.count == 1 && keeps_given) {
        return given.items[0];
    }
    if (demands.wanted.count > 0) {
        return choose_for_wanted(c, unknown, demands.wanted);
    }
    if (given.count == 0) {
        return is_awaited ? NULL : unknown->unknown->bounds.items[0].type;
    }
    Type *value = keeps_given ? extreme(c, given, false) : NULL;
    Type *head = value == NULL ? common_head(c->typer, given, true) : NULL;
    return head != NULL ? imitate(c, unknown, head) : value;
}

static bool settle(Comparison *c, Type *unknown, Type *result) {
    bool is_awaited =
        result != NULL && (pon_variance(c->typer, result, unknown) & VARIANCE_AGAINST) != 0;
    c->operand = unknown->unknown->bounds.items[0].operand;
    Type *value = choose(c, unknown, is_awaited);
    return value != NULL ? pon_assign(c, unknown, value) : instantiate_bounds(c, unknown);
}

static bool is_pending(const Type *unknown) {
    return unknown->value == NULL && unknown->unknown->bounds.count > 0;
}

static void mention(Typer *typer, Type *type, uint32_t round) {
    type = pon_resolve(type);
    if (type->kind == TYPE_UNKNOWN) {
        type->unknown->mentioned = round;
    } else if (type->has_unknowns && pon_typer_step(typer)) {
        VECTOR_EACH (part, type->parts) {
            mention(typer, *part, round);
        }
    }
}

/* The unknowns that can get no more bounds, since no other's bounds hold them. If they all hold
 * each other: the first. */
static Types ready_unknowns(Comparison *c, uint32_t round) {
    uint32_t kept = 0;
    VECTOR_EACH (unknown, c->unknowns) {
        if ((*unknown)->value == NULL && pon_typer_step(c->typer)) {
            c->unknowns.items[kept++] = *unknown;
            VECTOR_EACH (bound, (*unknown)->unknown->bounds) {
                mention(c->typer, bound->type, round);
            }
        }
    }
    c->unknowns.count = kept;
    Types ready = {0};
    VECTOR_EACH (unknown, c->unknowns) {
        if (is_pending(*unknown) && (*unknown)->unknown->mentioned != round) {
            VECTOR_PUSH(c->typer->arena, &ready, *unknown);
        }
    }
    VECTOR_EACH (unknown, c->unknowns) {
        if (ready.count == 0 && is_pending(*unknown)) {
            VECTOR_PUSH(c->typer->arena, &ready, *unknown);
        }
    }
    return ready;
}

/* Imitating a bound that holds the unknown itself would never end. */
static bool is_circular(Comparison *c, Type *unknown) {
    VECTOR_EACH (bound, unknown->unknown->bounds) {
        if (pon_variance(c->typer, bound->type, unknown) != VARIANCE_NONE) {
            c->operand = bound->operand;
            c->clash = (Clash){CLASH_CIRCULAR, unknown, bound->type};
            return true;
        }
    }
    return false;
}

bool pon_solve(Comparison *c, Type *result) {
    for (uint32_t round = 1;; round++) {
        Types ready = ready_unknowns(c, round);
        if (ready.count == 0) {
            return true;
        }
        VECTOR_EACH (unknown, ready) {
            if (is_pending(*unknown) &&
                (is_circular(c, *unknown) || !settle(c, *unknown, result))) {
                return false;
            }
        }
    }
}

Type *pon_generalise(Comparison *c, Type *type) {
    Types unknowns = {0};
    type = pon_resolve_all(c->typer, type);
    pon_gather(c->typer, type, TYPE_UNKNOWN, &unknowns);
    return pon_close_all(c->typer, type, unknowns);
}
