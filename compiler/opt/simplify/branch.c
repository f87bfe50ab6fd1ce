/* The simplifier's rules for a case. */
#include "compiler/opt/simplify/simplifier.h"

static bool is_var(const Expr *expr, const Var *var) {
    return expr->kind == CORE_VAR && expr->var == var;
}

Expr *simplify_case(Simplifier *s, Expr *match, const Context *context) {
    /* case e of v -> case v of ..., as one case, lets a choice within e meet the alternatives. */
    Expr *inner = match->match.otherwise;
    Var *binder = match->match.binder;
    if (match->match.alternatives.count == 0 && inner->kind == CORE_CASE &&
        is_var(inner->match.scrutinee, binder) && inner->match.binder->occurrence == OCCURS_NEVER) {
        binder->occurrence = binder->occurrence == OCCURS_ONCE ? OCCURS_NEVER : OCCURS_MANY;
        match->match.alternatives = inner->match.alternatives;
        match->match.otherwise = inner->match.otherwise;
    }
    return simplify_expr(s, match->match.scrutinee, &(Context){match, false, context});
}

/* Whether the alternatives are for a value like this. They are not after a coercion. */
static bool is_comparable(const Expr *match, const Expr *value) {
    const Constructor *first = match->match.alternatives.items[0].constructor;
    if (value->kind == CORE_CONSTRUCT) {
        return first != NULL && first->type == value->call.constructor->type;
    }
    return first == NULL && value->kind == CORE_INTEGER;
}

/* NULL for `otherwise`. */
static Alternative *alternative_for(const Expr *match, const Expr *value) {
    VECTOR_EACH (alternative, match->match.alternatives) {
        if (value->kind == CORE_CONSTRUCT ? alternative->constructor == value->call.constructor
                                          : alternative->integer == value->integer) {
            return alternative;
        }
    }
    return NULL;
}

static bool decides(const Expr *value, const Expr *match) {
    return match->match.alternatives.count == 0 ||
           (is_comparable(match, value) &&
            (match->match.otherwise != NULL || alternative_for(match, value) != NULL));
}

Expr *simplify_known_constructor(Simplifier *s, Expr *construct, const Context *context) {
    if (!context_selects(context) || !decides(construct, context->waiting)) {
        return NULL;
    }
    Builder b = core_at(s->program, construct->origin);
    Expr *match = context_take(s, context);
    s->progress |= match->match.alternatives.count > 0;
    Var *binder = match->match.binder;
    Alternative *chosen = alternative_for(match, construct);
    if (chosen == NULL) {
        return core_let(b, binder, construct, match->match.otherwise);
    }
    Exprs operands = construct->call.operands;
    if (binder->occurrence != OCCURS_NEVER) {
        VECTOR_EACH (field, chosen->fields) {
            (*field)->occurrence = OCCURS_MANY;
        }
        construct->call.operands = core_uses(b, chosen->fields);
        chosen->body = core_let(b, binder, construct, chosen->body);
    }
    return simplify_beta(b, chosen->fields, operands, chosen->body);
}

/* The literal, or the constructor with atoms, that a scrutinee is known to be. */
static Expr *outermost_part(Builder b, Expr *scrutinee) {
    Expr *value = known_value(scrutinee);
    if (value != NULL && value->kind == CORE_STRING) {
        const uint32_t *codes = value->string.codes;
        Expr *rest = core_nil(b);
        if (value->string.length > 1) {
            *rest = *value;
            rest->string.codes++;
            rest->string.length--;
        }
        return core_cons(b, core_integer(b, codes[0]), rest);
    }
    for (uint32_t i = 0; value && value->kind == CORE_CONSTRUCT && core_child(value, i); i++) {
        if (!core_is_atom(*core_child(value, i))) {
            return NULL;
        }
    }
    return value;
}

/* The branch that an evaluated atom takes, with its variables bound, or NULL. */
static Expr *choose(Simplifier *s, Expr *match, Expr *atom) {
    if (match->match.alternatives.count == 0) {
        return match->match.otherwise;
    }
    Expr *value = outermost_part(core_at(s->program, match->origin), atom);
    if (value == NULL || !decides(value, match)) {
        return NULL;
    }
    s->progress = true;
    const Alternative *chosen = alternative_for(match, value);
    if (chosen == NULL) {
        return match->match.otherwise;
    }
    for (uint32_t i = 0; i < chosen->fields.count; i++) {
        known_of(s, chosen->fields.items[i])->alias = value->call.operands.items[i];
    }
    return chosen->body;
}

static bool covers(const Expr *match, const Alternative *other) {
    VECTOR_EACH (alternative, match->match.alternatives) {
        if (alternative->constructor == other->constructor &&
            alternative->integer == other->integer) {
            return true;
        }
    }
    return false;
}

/* An `otherwise` that stands for one constructor says so, and one that stands for none goes. */
static void sharpen_otherwise(Builder b, Expr *match) {
    uint32_t count = match->match.alternatives.count;
    const Constructor *first = count > 0 ? match->match.alternatives.items[0].constructor : NULL;
    if (first == NULL || match->match.otherwise == NULL ||
        count + 1 < first->type->constructors.count) {
        return;
    }
    VECTOR_EACH (constructor, first->type->constructors) {
        if (!covers(match, &(Alternative){.constructor = *constructor})) {
            core_add_alternative(b, match, *constructor, core_fields(b.program, *constructor),
                                 match->match.otherwise);
        }
    }
    match->match.otherwise = NULL;
}

static Expr *pattern_of(Builder b, const Alternative *alternative) {
    return alternative->constructor == NULL
               ? core_integer(b, alternative->integer)
               : core_construct(b, alternative->constructor, core_uses(b, alternative->fields));
}

/* `subject` is the evaluated variable that stands for the scrutinee in the branches. */
static void simplify_branches(Simplifier *s, Expr *match, Var *subject, const Context *context) {
    Builder b = core_at(s->program, match->origin);
    Known *known = known_of(s, subject);
    Expr *before = known->value;
    VECTOR_EACH (alternative, match->match.alternatives) {
        known->value = pattern_of(b, alternative);
        VECTOR_EACH (field, alternative->fields) {
            known_of(s, *field)->whole = alternative->constructor->unboxed ? NULL : subject;
        }
        alternative->body = simplify_expr(s, alternative->body,
                                          core_always_fails(alternative->body) ? NULL : context);
    }
    known->value = before;
    Expr *otherwise = match->match.otherwise;
    if (otherwise != NULL) {
        match->match.otherwise =
            simplify_expr(s, otherwise, core_always_fails(otherwise) ? NULL : context);
    }
}

static void merge_with_otherwise(Simplifier *s, Expr *match, const Var *subject) {
    enum {
        MAX_MERGED = 256
    };
    Expr *inner = match->match.otherwise;
    if (inner == NULL || inner->kind != CORE_CASE || !is_var(inner->match.scrutinee, subject) ||
        inner->match.alternatives.count > MAX_MERGED) {
        return;
    }
    VECTOR_EACH (alternative, inner->match.alternatives) {
        if (!covers(match, alternative)) {
            VECTOR_PUSH(s->program->arena, &match->match.alternatives, *alternative);
        }
    }
    match->match.otherwise = inner->match.otherwise;
}

/* Whether every branch gives back the scrutinee. */
static bool is_identity(Builder b, const Expr *match, const Var *subject) {
    VECTOR_EACH (alternative, match->match.alternatives) {
        Expr *body = alternative->body;
        if (!is_var(body, subject) &&
            (body->kind != CORE_CONSTRUCT || !core_equal(body, pattern_of(b, alternative)))) {
            return false;
        }
    }
    return match->match.otherwise == NULL || is_var(match->match.otherwise, subject);
}

static Expr *build_case(Simplifier *s, Expr *match, Expr *scrutinee, const Context *context) {
    Builder b = core_at(s->program, match->origin);
    sharpen_otherwise(b, match);
    Prefix prefix = {0};
    const Context *inner = context;
    const Context *outer = NULL;
    if (core_sequel(match) == NULL) {
        outer = context;
        inner = simplify_share(s, &prefix, &outer);
    }

    Var *subject = match->match.binder;
    Known *renamed = NULL;
    if (scrutinee->kind == CORE_VAR && scrutinee->var->evaluated) {
        subject = scrutinee->var;
    } else if (scrutinee->kind == CORE_VAR) {
        renamed = known_of(s, scrutinee->var);
        renamed->alias = core_var(b, subject);
    }
    simplify_branches(s, match, subject, inner);
    if (renamed != NULL) {
        renamed->alias = NULL;
    }

    match->match.scrutinee = scrutinee;
    merge_with_otherwise(s, match, subject);
    Expr *result = is_identity(b, match, subject) ? scrutinee : match;
    return simplify_rebuild(s, prefix_finish(&prefix, result), outer);
}

static bool is_droppable(const Expr *match, const Expr *scrutinee) {
    return match->match.alternatives.count == 0 &&
           match->match.binder->occurrence == OCCURS_NEVER && scrutinee->kind == CORE_PRIMITIVE &&
           core_primitive_info(scrutinee->call.primitive)->trait == TRAIT_TOTAL &&
           core_primitive_info(scrutinee->call.primitive)->result != 'l';
}

Expr *simplify_select(Simplifier *s, Expr *scrutinee, const Context *context) {
    Expr *match = context_take(s, context);
    if (is_droppable(match, scrutinee)) {
        s->progress = true;
        return simplify_expr(s, match->match.otherwise, context->rest);
    }
    if (!core_is_value(scrutinee)) {
        return build_case(s, match, scrutinee, context->rest);
    }
    Prefix prefix = {0};
    Expr *atom = simplify_name(s, &prefix, scrutinee);
    known_of(s, match->match.binder)->alias = core_clone(s->program, atom);
    Expr *branch = choose(s, match, atom);
    return prefix_finish(&prefix, branch != NULL ? simplify_expr(s, branch, context->rest)
                                                 : build_case(s, match, atom, context->rest));
}
