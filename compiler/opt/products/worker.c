#include "compiler/opt/products/worker.h"

#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"

enum {
    MAX_FIELDS = 6
};

bool box_is_product(const Constructor *constructor) {
    return constructor->type->constructors.count == 1 && !constructor->unboxed &&
           constructor->arity > 0 && constructor->arity <= MAX_FIELDS;
}

void box_raise(Box *box, BoxState state, Constructor *product) {
    if (state == BOX_PRODUCT && box->state == BOX_PRODUCT && box->product != product) {
        state = BOX_KEPT;
    }
    if (state <= box->state) {
        return;
    }
    box->state = state;
    box->product = product;
    VECTOR_EACH (follower, box->followers) {
        box_raise(*follower, state, product);
    }
}

void box_follow(Arena *arena, Box *follower, Box *leader) {
    VECTOR_PUSH(arena, &leader->followers, follower);
    box_raise(follower, leader->state, leader->product);
}

bool worker_is_allowed(const Program *program, const Global *global) {
    return core_arity(global) > 0 && graph_role(program, global) == ROLE_COUNT;
}

Global *worker_create(Program *program, const Global *function, Vars params, Expr *body) {
    Builder b = core_at(program, function->origin);
    Global *worker = core_new_global(b, function->name);
    worker->body = core_lambda(b, params, body);
    return worker;
}

static void expose_within(Program *program, Global *owner, Expr *expr) {
    CORE_EACH_CHILD (child, expr) {
        expose_within(program, owner, *child);
    }
    const Expr *function = expr->kind == CORE_APPLY ? expr->call.function : NULL;
    if (function != NULL && function->kind == CORE_GLOBAL && function->global->note != NULL &&
        !core_is_partial(expr)) {
        expr->call.function = core_clone(program, function->global->body);
        owner->facts.changed = true;
    }
}

void worker_expose(Program *program) {
    VECTOR_EACH (global, program->globals) {
        (*global)->facts.changed |= (*global)->note != NULL;
        expose_within(program, *global, (*global)->body);
    }
}
