#include "compiler/ponder/type.h"

#include "compiler/ponder/limits.h"

#include <string.h>

/* What to put in place of a type under `depth` quantifiers, or NULL to go on into its parts. */
typedef Type *Rule(Typer *typer, Type *type, uint32_t depth, void *context);

static Type *store(Typer *typer, Type model) {
    Type *type = arena_copy(typer->arena, &model, sizeof model);
    type->id = ++typer->count;
    return type;
}

bool pon_typer_step(Typer *typer) {
    typer->is_exhausted |= --typer->ration < 0;
    return !typer->is_exhausted;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    return (hash ^ word) * 0x9E3779B97F4A7C15U + (hash >> 29);
}

static bool is_same(const Type *a, const Type *b) {
    return a->kind == b->kind && a->number == b->number && a->name == b->name &&
           a->generator == b->generator && a->parts.count == b->parts.count &&
           (b->parts.count == 0 ||
            memcmp(a->parts.items, b->parts.items, a->parts.count * sizeof(Type *)) == 0);
}

static void summarise(Type *type) {
    type->size = 1;
    type->dangling = type->kind == TYPE_BOUND ? type->number + 1 : 0;
    type->has_forall =
        type->kind == TYPE_FORALL || (type->generator != NULL && type->generator->is_bottom);
    VECTOR_EACH (part, type->parts) {
        type->size += (*part)->size;
        type->dangling = (*part)->dangling > type->dangling ? (*part)->dangling : type->dangling;
        type->youngest = (*part)->youngest > type->youngest ? (*part)->youngest : type->youngest;
        type->has_unknowns |= (*part)->has_unknowns;
        type->has_error |= (*part)->has_error;
        type->has_forall |= (*part)->has_forall;
    }
    type->dangling -= type->kind == TYPE_FORALL && type->dangling > 0;
}

/* Copies the model's parts if it keeps them. */
static Type *intern(Typer *typer, Type model) {
    uint64_t hash = mix(mix(model.kind, model.number), (uintptr_t)model.generator);
    hash = mix(hash, (uintptr_t)model.name);
    VECTOR_EACH (part, model.parts) {
        hash = mix(hash, (*part)->id);
    }
    model.same_hash = table_get_word(&typer->by_hash, hash | 1);
    for (Type *type = model.same_hash; type != NULL; type = type->same_hash) {
        if (is_same(type, &model)) {
            return type;
        }
    }
    summarise(&model);
    typer->is_exhausted |= model.size > LIMIT_TYPE_SIZE;
    if (model.has_error || typer->is_exhausted) {
        return typer->error;
    }
    if (model.parts.count > 0) {
        model.parts.items =
            arena_copy(typer->arena, model.parts.items, model.parts.count * sizeof(Type *));
    }
    model.parts.capacity = model.parts.count;
    Type *type = store(typer, model);
    table_put_word(typer->arena, &typer->by_hash, hash | 1, type);
    return type;
}

void pon_typer_start(Typer *typer, Arena *arena) {
    *typer = (Typer){.arena = arena, .ration = LIMIT_WORK};
    typer->error = store(typer, (Type){TYPE_ERROR, .size = 1, .has_error = true});
    typer->any = pon_fixed(typer, "T");
    typer->bottom = pon_close(typer, typer->any, typer->any);
    typer->integer = pon_generator(typer, "Int", (Span){0});
    typer->character = pon_generator(typer, "Char", (Span){0});
}

Type *pon_function(Typer *typer, Type *parameter, Type *result) {
    return intern(typer, (Type){TYPE_FUNCTION, .parts = {(Type *[]){parameter, result}, 2, 2}});
}

Type *pon_pair(Typer *typer, Type *left, Type *right) {
    return pon_generated(typer, typer->pair, (Types){(Type *[]){left, right}, 2, 2});
}

Type *pon_generated(Typer *typer, Generator *generator, Types arguments) {
    Types parts = arguments;
    parts.capacity = parts.count;
    for (uint32_t i = generator->arity; i < generator->parameters.count; i++) {
        VECTOR_PUSH(typer->arena, &parts, generator->parameters.items[i]);
    }
    return intern(typer, (Type){TYPE_GENERATED, .generator = generator, .parts = parts});
}

Type *pon_with_parts(Typer *typer, const Type *model, Type *const *parts) {
    uint32_t count = model->parts.count;
    return intern(typer, (Type){model->kind, .name = model->name, .generator = model->generator,
                                .parts = {(Type **)parts, count, count}});
}

Type *pon_fixed(Typer *typer, const char *name) {
    uint32_t age = ++typer->age;
    return store(typer, (Type){TYPE_FIXED, age, name, .size = 1, .youngest = age});
}

Type *pon_unknown(Typer *typer, const char *name) {
    return store(typer, (Type){TYPE_UNKNOWN, .name = name, .size = 1, .has_unknowns = true});
}

Generator *pon_generator(Typer *typer, const char *name, Span span) {
    Generator generator = {.name = name, .span = span, .age = ++typer->age};
    return arena_copy(typer->arena, &generator, sizeof generator);
}

void pon_define(Typer *typer, Generator *generator, Type *body) {
    Types used = {0};
    pon_gather(typer, body, TYPE_FIXED, &used);
    VECTOR_EACH (variable, used) {
        if (*variable != generator->self && !pon_types_have(generator->parameters, *variable)) {
            VECTOR_PUSH(typer->arena, &generator->parameters, *variable);
        }
    }
    Variance recursion =
        generator->self != NULL ? pon_variance(typer, body, generator->self) : VARIANCE_NONE;
    generator->variances = ARENA_ARRAY(typer->arena, Variance, generator->parameters.count);
    for (uint32_t i = 0; i < generator->parameters.count; i++) {
        Variance own = pon_variance(typer, body, generator->parameters.items[i]);
        bool turns = own != VARIANCE_NONE && (recursion & VARIANCE_AGAINST) != 0;
        generator->variances[i] = turns ? VARIANCE_BOTH : own;
    }
    generator->self = pon_types_have(used, generator->self) ? generator->self : NULL;
    generator->body = body;
    generator->is_bottom = !generator->is_capsule && pon_is_bottom(body);
}

static Type *rewrite(Typer *typer, Type *type, uint32_t depth, Rule *rule, void *context) {
    Type *replacement = rule(typer, type, depth, context);
    if (replacement != NULL || type->parts.count == 0) {
        return replacement != NULL ? replacement : type;
    }
    if (!pon_typer_step(typer)) {
        return typer->error;
    }
    Type *few[2];
    uint32_t count = type->parts.count;
    Type **parts = count <= 2 ? few : ARENA_ARRAY(typer->arena, Type *, count);
    depth += type->kind == TYPE_FORALL;
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = rewrite(typer, type->parts.items[i], depth, rule, context);
    }
    return pon_with_parts(typer, type, parts);
}

static bool may_hold(const Type *type, const Type *variable) {
    return variable->kind == TYPE_FIXED ? type->youngest >= variable->number : type->has_unknowns;
}

static Type *closing(Typer *typer, Type *type, uint32_t depth, void *variable) {
    if (type == variable) {
        return intern(typer, (Type){TYPE_BOUND, .number = depth});
    }
    return may_hold(type, variable) ? NULL : type;
}

Type *pon_close(Typer *typer, Type *type, Type *variable) {
    Type *body = rewrite(typer, type, 0, closing, variable);
    return body == type
               ? type
               : intern(typer, (Type){TYPE_FORALL, .name = variable->name, .parts = {&body, 1, 1}});
}

Type *pon_close_all(Typer *typer, Type *type, Types variables) {
    for (uint32_t i = variables.count; i-- > 0;) {
        type = pon_close(typer, type, variables.items[i]);
    }
    return type;
}

static Type *opening(Typer *typer, Type *type, uint32_t depth, void *argument) {
    (void)typer;
    return type->dangling <= depth ? type : type->kind == TYPE_BOUND ? argument : NULL;
}

Type *pon_open(Typer *typer, const Type *forall, Type *argument) {
    return rewrite(typer, forall->parts.items[0], 0, opening, argument);
}

static Type *unfolding(Typer *typer, Type *type, uint32_t depth, void *context) {
    (void)typer;
    (void)depth;
    Type *generated = context;
    const Generator *generator = generated->generator;
    if (type->kind != TYPE_FIXED) {
        return type->youngest == 0 ? type : NULL;
    }
    for (uint32_t i = 0; i < generator->parameters.count; i++) {
        if (type == generator->parameters.items[i]) {
            return generated->parts.items[i];
        }
    }
    return generated;
}

Type *pon_unfold(Typer *typer, Type *generated) {
    if (!pon_typer_step(typer)) {
        return typer->error;
    }
    if (generated->unfolded == NULL) {
        generated->unfolded = rewrite(typer, generated->generator->body, 0, unfolding, generated);
    }
    return generated->unfolded;
}

Type *pon_resolve(Type *type) {
    while (type->value != NULL) {
        type = type->value;
    }
    return type;
}

static Type *resolving(Typer *typer, Type *type, uint32_t depth, void *context) {
    (void)depth;
    (void)context;
    return !type->has_unknowns   ? type
           : type->value != NULL ? pon_resolve_all(typer, pon_resolve(type))
                                 : NULL;
}

Type *pon_resolve_all(Typer *typer, Type *type) {
    return rewrite(typer, type, 0, resolving, NULL);
}

static bool is_defined_plainly(const Type *type) {
    return type->kind == TYPE_GENERATED && type->generator->body != NULL &&
           type->generator->layout == LAYOUT_PLAIN;
}

bool pon_is_synonym(const Type *type) {
    return is_defined_plainly(type) && !type->generator->is_sealed;
}

bool pon_is_open_data(const Type *type) {
    return type->kind == TYPE_GENERATED && type->generator->layout != LAYOUT_PLAIN &&
           !type->generator->is_sealed;
}

Type *pon_expose(Typer *typer, Type *type) {
    type = pon_resolve(type);
    while (pon_is_synonym(type)) {
        type = pon_resolve(pon_unfold(typer, type));
    }
    return type;
}

Type *pon_representation(Typer *typer, Type *type, bool resolves) {
    for (;;) {
        type = resolves ? pon_resolve(type) : type;
        if (type->kind == TYPE_FORALL) {
            type = pon_open(typer, type, typer->any);
        } else if (is_defined_plainly(type)) {
            type = pon_unfold(typer, type);
        } else {
            return type;
        }
    }
}

Layout pon_layout(Typer *typer, Type *type) {
    const Generator *generator = pon_representation(typer, type, true)->generator;
    return generator != NULL ? generator->layout : LAYOUT_PLAIN;
}

Type *pon_under_quantifiers(Type *type) {
    type = pon_resolve(type);
    while (type->kind == TYPE_FORALL) {
        type = pon_resolve(type->parts.items[0]);
    }
    return type;
}

bool pon_is_bottom(Type *type) {
    type = pon_under_quantifiers(type);
    return type->kind == TYPE_BOUND || (type->generator != NULL && type->generator->is_bottom);
}

static Variance compose(Variance outer, Variance inner) {
    Variance turned = inner == VARIANCE_WITH      ? VARIANCE_AGAINST
                      : inner == VARIANCE_AGAINST ? VARIANCE_WITH
                                                  : inner;
    return ((outer & VARIANCE_WITH) != 0 ? inner : 0) |
           ((outer & VARIANCE_AGAINST) != 0 ? turned : 0);
}

Variance pon_variance(Typer *typer, Type *type, const Type *variable) {
    type = pon_resolve(type);
    if (type == variable) {
        return VARIANCE_WITH;
    }
    Variance variance = VARIANCE_NONE;
    for (uint32_t i = 0; i < type->parts.count && may_hold(type, variable); i++) {
        Variance outer = type->kind == TYPE_GENERATED            ? type->generator->variances[i]
                         : type->kind == TYPE_FUNCTION && i == 0 ? VARIANCE_AGAINST
                                                                 : VARIANCE_WITH;
        if (pon_typer_step(typer)) {
            variance |= compose(outer, pon_variance(typer, type->parts.items[i], variable));
        }
    }
    return variance;
}

void pon_gather(Typer *typer, Type *type, TypeKind kind, Types *found) {
    type = pon_resolve(type);
    if (type->kind == kind && !pon_types_have(*found, type)) {
        typer->ration -= found->count / 16;
        VECTOR_PUSH(typer->arena, found, type);
    }
    if ((kind == TYPE_FIXED ? type->youngest > 0 : type->has_unknowns) && pon_typer_step(typer)) {
        VECTOR_EACH (part, type->parts) {
            pon_gather(typer, *part, kind, found);
        }
    }
}

bool pon_types_have(Types types, const Type *type) {
    VECTOR_EACH (each, types) {
        if (*each == type) {
            return true;
        }
    }
    return false;
}
