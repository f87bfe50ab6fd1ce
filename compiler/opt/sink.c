/* Moves each let in to where it is used. Then a branch that does not need the value builds
 * nothing, and one that does may turn out to be strict in it. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

enum {
    MAX_SCOPE = 1000, /* nodes in which the uses are looked for */
    MAX_COPIED = 60,  /* nodes that copies of the value may add */
};

typedef struct Sinker {
    Program *program;
    Global *owner;
} Sinker;

/* Whether evaluation may go on for long before any branch starts. */
static bool takes_time(Expr *expr) {
    if (expr->kind != CORE_CASE) {
        return expr->kind == CORE_LET && expr->let.var->evaluated &&
               !core_is_value(expr->let.value);
    }
    Expr *scrutinee = expr->match.scrutinee;
    return scrutinee->kind != CORE_PRIMITIVE && !core_is_value(scrutinee);
}

static bool is_tail_of(Expr *expr, Expr **slot) {
    CORE_EACH_TAIL (tail, expr) {
        if (tail == slot) {
            return true;
        }
    }
    return false;
}

/* Whether the let may go into this child alone. */
static bool may_enter(const Expr *let, Expr *expr, Expr **child) {
    if (is_tail_of(expr, child)) {
        return true;
    }
    if (core_is_selection(let->let.value)) {
        return false;
    }
    return expr->kind == CORE_CASE ||
           (expr->kind == CORE_LET && !core_is_value(*child) && !core_is_selection(*child));
}

/* Returns the let's body, with the binding somewhere in or around it. */
static Expr *sink(const Sinker *sinker, Expr *let) {
    Expr *body = let->let.body;
    /* A selector has to exist while the other parts are consumed, or it cannot be reduced. */
    if (core_tail(body, 0) == NULL || (core_is_selection(let->let.value) && takes_time(body))) {
        return let;
    }
    uint32_t users = 0;
    bool only_branches = body->kind == CORE_CASE;
    Expr **user = NULL;
    CORE_EACH_CHILD (child, body) {
        if (core_mentions(*child, let->let.var)) {
            users++;
            user = child;
            only_branches &= child_index > 0;
        }
    }
    if (users == 1 && may_enter(let, body, user)) {
        let->let.body = *user;
        *user = sink(sinker, let);
        sinker->owner->facts.changed |= core_sequel(body) != user;
        return body;
    }
    if (users < 2 || !only_branches ||
        core_size(let->let.value, MAX_COPIED) * (users - 1) > MAX_COPIED) {
        return let;
    }
    CORE_EACH_TAIL (branch, body) {
        if (core_mentions(*branch, let->let.var)) {
            let->let.body = *branch;
            *branch = sink(sinker, core_clone(sinker->program, let));
        }
    }
    sinker->owner->facts.changed = true;
    return body;
}

static void sink_within(const Sinker *sinker, Expr **slot) {
    Expr *expr = *slot;
    CORE_EACH_CHILD (child, expr) {
        sink_within(sinker, child);
    }
    if (expr->kind == CORE_LET && expr->let.var->evaluated == core_is_value(expr->let.value) &&
        core_size(expr->let.body, MAX_SCOPE) <= MAX_SCOPE) {
        *slot = sink(sinker, expr);
    }
}

void pass_sink(Optimiser *optimiser) {
    VECTOR_EACH (global, optimiser->program->globals) {
        if ((*global)->form == GLOBAL_ANY) {
            sink_within(&(Sinker){optimiser->program, *global}, &(*global)->body);
        }
    }
}
