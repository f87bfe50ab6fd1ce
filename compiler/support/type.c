#include "compiler/support/type.h"

static const uint32_t GENERIC = UINT32_MAX;

typedef enum Copying {
    COPY_FLEXIBLE,
    COPY_RIGID,
    COPY_KEEPING,
} Copying;

Type *type_variable(Typer *typer) {
    Type *type = ARENA_NEW(typer->arena, Type);
    type->level = typer->level;
    return type;
}

Type *type_generic(Typer *typer, uint32_t stars) {
    Type *type = type_variable(typer);
    type->level = GENERIC;
    type->stars = (uint16_t)stars;
    return type;
}

Type *type_compound(Typer *typer, TypeKind kind, Entity *name, Types parts) {
    Type *type = ARENA_NEW(typer->arena, Type);
    type->kind = kind;
    type->name = name;
    type->parts = parts;
    return type;
}

static Types copy_types(Typer *typer, Type *const *items, uint32_t count) {
    return (Types){arena_copy(typer->arena, items, count * sizeof(Type *)), count, count};
}

Type *type_function(Typer *typer, Type *from, Type *to) {
    return type_compound(typer, TYPE_FUNCTION, NULL, copy_types(typer, (Type *[]){from, to}, 2));
}

Type *type_resolve(Type *type) {
    Type *end = type;
    while (end->kind == TYPE_VARIABLE && end->link != NULL) {
        end = end->link;
    }
    while (type != end) {
        Type *next = type->link;
        type->link = end;
        type = next;
    }
    return end;
}

static void begin(Typer *typer) {
    typer->steps = 0;
    typer->stamp++;
}

static bool step(Typer *typer) {
    bool allowed = ++typer->steps <= LIMIT_TYPE_SIZE;
    typer->exhausted |= !allowed;
    return allowed;
}

typedef bool VariableTest(Typer *typer, Type *variable, const Type *context);

/* Stops at the first variable that passes the test. A type too large to search counts as one. */
static bool any_variable(Typer *typer, Type *type, VariableTest *test, const Type *context) {
    type = type_resolve(type);
    if (!step(typer)) {
        return true;
    }
    if (type->kind == TYPE_VARIABLE) {
        return test(typer, type, context);
    }
    VECTOR_EACH (part, type->parts) {
        if (any_variable(typer, *part, test, context)) {
            return true;
        }
    }
    return false;
}

/* The occurs check, which also hands the level of the variable being bound to the others. */
static bool is_being_bound(Typer *typer, Type *variable, const Type *bound) {
    (void)typer;
    variable->level = bound->level < variable->level ? bound->level : variable->level;
    return variable == bound;
}

static bool generalise(Typer *typer, Type *variable, const Type *context) {
    (void)context;
    variable->level = variable->level > typer->level ? GENERIC : variable->level;
    return false;
}

static Unification unify(Typer *typer, Type *a, Type *b) {
    a = type_resolve(a);
    b = type_resolve(b);
    if (a == b) {
        return UNIFIED;
    }
    if (b->kind == TYPE_VARIABLE && !b->rigid && (a->kind != TYPE_VARIABLE || a->rigid)) {
        return unify(typer, b, a);
    }
    if (a->kind == TYPE_VARIABLE && !a->rigid) {
        if (any_variable(typer, b, is_being_bound, a)) {
            return UNIFY_INFINITE;
        }
        a->link = b;
        return UNIFIED;
    }
    if (a->kind == TYPE_VARIABLE || b->kind == TYPE_VARIABLE) {
        return UNIFY_RIGID;
    }
    if (!step(typer) || a->kind != b->kind || a->name != b->name ||
        a->parts.count != b->parts.count) {
        return UNIFY_CLASH;
    }
    Unification result = UNIFIED;
    for (uint32_t i = 0; result == UNIFIED && i < a->parts.count; i++) {
        result = unify(typer, a->parts.items[i], b->parts.items[i]);
    }
    return result;
}

Unification type_unify(Typer *typer, Type *a, Type *b) {
    begin(typer);
    return unify(typer, a, b);
}

void type_generalise(Typer *typer, Type *type) {
    begin(typer);
    any_variable(typer, type, generalise, NULL);
}

static Type *copy_variable(Typer *typer, Type *variable, Copying copying) {
    if (variable->stamp == typer->stamp) {
        return variable->copy;
    }
    if (variable->level != GENERIC || copying == COPY_KEEPING) {
        return variable;
    }
    variable->stamp = typer->stamp;
    variable->copy = type_variable(typer);
    variable->copy->rigid = copying == COPY_RIGID;
    variable->copy->stars = copying == COPY_RIGID ? variable->stars : 0;
    return variable->copy;
}

static Type *copy(Typer *typer, Type *type, Copying copying) {
    type = type_resolve(type);
    if (!step(typer)) {
        return type_generic(typer, 0);
    }
    if (type->kind == TYPE_VARIABLE) {
        return copy_variable(typer, type, copying);
    }
    Types parts = type->parts;
    for (uint32_t i = 0; i < parts.count && typer->steps <= LIMIT_TYPE_SIZE; i++) {
        Type *part = copy(typer, parts.items[i], copying);
        if (part != type_resolve(parts.items[i])) {
            parts = parts.items == type->parts.items ? copy_types(typer, parts.items, parts.count)
                                                     : parts;
            parts.items[i] = part;
        }
    }
    Types params = {0};
    Type *meaning = type->kind == TYPE_NAMED ? typer->meaning(type->name, &params) : NULL;
    if (meaning != NULL) {
        for (uint32_t i = 0; i < parts.count; i++) {
            params.items[i]->stamp = typer->stamp;
            params.items[i]->copy = parts.items[i];
        }
        return copy(typer, meaning, copying);
    }
    return parts.items == type->parts.items ? type
                                            : type_compound(typer, type->kind, type->name, parts);
}

/* A copy that ran out of steps is replaced by something harmless. */
static Type *copy_whole(Typer *typer, Type *type, Copying copying) {
    begin(typer);
    Type *result = copy(typer, type, copying);
    if (typer->steps > LIMIT_TYPE_SIZE) {
        return copying == COPY_KEEPING ? type_generic(typer, 0) : type_variable(typer);
    }
    return result;
}

Type *type_instantiate(Typer *typer, Type *scheme) {
    return copy_whole(typer, scheme, COPY_FLEXIBLE);
}

Type *type_instantiate_rigid(Typer *typer, Type *scheme) {
    return copy_whole(typer, scheme, COPY_RIGID);
}

Type *type_unfold(Typer *typer, Type *type) {
    return copy_whole(typer, type, COPY_KEEPING);
}
