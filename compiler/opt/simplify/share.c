/* Join points. A context that several branches need becomes small by turning its own branches into
 * jumps, and then goes into each of them: that is case of case.
 *
 * A label's target and its scope are simplified in the same duplicable context. So a jump drops the
 * context that it finds itself in.
 */
#include "compiler/opt/simplify/simplifier.h"

enum {
    BRIEF_SIZE = 1 /* a target no larger is no more than a jump to it */
};

/* Simplifies the target, and binds the label unless the target can replace every jump. */
static void bind_label(Simplifier *s, Prefix *prefix, Expr *join, const Context *context) {
    join->join.target = simplify_expr(s, join->join.target, context);
    Known *known = known_of(s, join->join.label);
    known->join = join;
    known->brief = core_size(join->join.target, BRIEF_SIZE) <= BRIEF_SIZE;
    if (!known->brief) {
        prefix_extend(prefix, join, &join->join.body);
    }
}

/* A jump that does what `body` did, given `fields`, the copies of its own, and `whole`. */
static Expr *share_branch(Simplifier *s, Prefix *prefix, Var *binder, Var *whole,
                          Alternative *branch, const Context *context) {
    Arena *arena = s->program->arena;
    Builder b = core_at(s->program, branch->body->origin);
    Expr *join = core_join(b, core_new_var(s->program, "branch"), (Vars){0}, branch->body, NULL);
    Exprs operands = {0};
    Vars copies = core_vars_like(s->program, branch->fields);
    for (uint32_t i = 0; i < branch->fields.count; i++) {
        if (branch->fields.items[i]->occurrence != OCCURS_NEVER) {
            VECTOR_PUSH(arena, &join->join.params, branch->fields.items[i]);
            VECTOR_PUSH(arena, &operands, core_var(b, copies.items[i]));
        }
    }
    branch->fields = copies;
    Var *param = core_var_like(s->program, binder);
    known_of(s, binder)->alias = core_var(b, param);
    bind_label(s, prefix, join, context);
    if (binder->occurrence != OCCURS_NEVER && core_mentions(join->join.target, param)) {
        VECTOR_PUSH(arena, &join->join.params, param);
        VECTOR_PUSH(arena, &operands, core_var(b, whole));
    }
    return core_jump(b, join->join.label, operands);
}

static void share_case(Simplifier *s, Prefix *prefix, Expr *match, const Context *context) {
    Var *binder = match->match.binder;
    Var *whole = core_var_like(s->program, binder);
    match->match.binder = whole;
    VECTOR_EACH (alternative, match->match.alternatives) {
        alternative->body = share_branch(s, prefix, binder, whole, alternative, context);
    }
    if (match->match.otherwise != NULL) {
        Alternative otherwise = {.body = match->match.otherwise};
        match->match.otherwise = share_branch(s, prefix, binder, whole, &otherwise, context);
    }
    s->progress = true;
}

const Context *simplify_share(Simplifier *s, Prefix *prefix, const Context **context) {
    const Context *first = *context;
    if (first == NULL || first->duplicable) {
        *context = NULL;
        return first;
    }
    Expr *waiting = first->waiting;
    if (waiting->kind == CORE_CASE && waiting->match.alternatives.count == 0) {
        return NULL;
    }
    *context = first->rest;
    Context *shared = ARENA_NEW(s->scratch, Context);
    *shared = (Context){waiting, true, simplify_share(s, prefix, context)};
    /* The part that the context lacks is not copied with it. */
    *core_child(waiting, 0) = core_nil(core_at(s->program, NULL));
    if (waiting->kind == CORE_CASE) {
        share_case(s, prefix, waiting, shared->rest);
        return shared;
    }
    VECTOR_EACH (operand, waiting->call.operands) {
        *operand = simplify_name(s, prefix, simplify_lazily(s, prefix, *operand));
    }
    return shared;
}

Expr *simplify_join(Simplifier *s, Expr *join, const Context *context) {
    Expr *body = join->join.body;
    if (join->join.label->occurrence == OCCURS_ONCE) {
        known_of(s, join->join.label)->pending = join;
        return simplify_expr(s, body, context);
    }
    Prefix prefix = {0};
    const Context *inner = simplify_share(s, &prefix, &context);
    bind_label(s, &prefix, join, inner);
    return simplify_rebuild(s, prefix_finish(&prefix, simplify_expr(s, body, inner)), context);
}

Expr *simplify_unfold_jump(Simplifier *s, Expr *jump, const Context **context) {
    Builder b = core_at(s->program, jump->origin);
    const Known *known = known_of(s, jump->call.label);
    Expr *join = known->pending;
    if (join == NULL && !known->brief) {
        return NULL;
    }
    if (join != NULL) {
        return simplify_beta(b, join->join.params, jump->call.operands, join->join.target);
    }
    Vars params = core_vars_like(s->program, known->join->join.params);
    Expr *target =
        core_clone_renaming(s->program, known->join->join.target, known->join->join.params, params);
    *context = NULL;
    return simplify_beta(b, params, jump->call.operands, target);
}
