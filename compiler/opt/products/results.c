/* A function that always builds a product returns the fields instead. It tail-calls only functions
 * that do the same, so no loop loses its tail calls. */
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/products/worker.h"

static void trace(Arena *scratch, Box *box, Expr *expr) {
    CORE_EACH_TAIL (tail, expr) {
        trace(scratch, box, *tail);
    }
    if (core_tail(expr, 0) != NULL || expr->kind == CORE_JUMP || core_is_failure(expr)) {
        return;
    }
    if (expr->kind == CORE_GLOBAL && expr->global->form == GLOBAL_DATA) {
        box_raise(box, BOX_OPTIONAL, NULL);
    } else if (core_callee(expr) != NULL) {
        box_follow(scratch, box, core_callee(expr)->note);
    } else if (expr->kind == CORE_CONSTRUCT && box_is_product(expr->call.constructor) &&
               expr->call.operands.count > 1) {
        box_raise(box, BOX_PRODUCT, expr->call.constructor);
    } else {
        box_raise(box, BOX_KEPT, NULL);
    }
}

/* case value of from fields -> to fields */
static Expr *repack(Builder b, Expr *value, Constructor *from, Constructor *to) {
    Vars fields = core_fields(b.program, from);
    Expr *match = core_case(b, value, NULL, NULL);
    core_add_alternative(b, match, from, fields, core_construct(b, to, core_uses(b, fields)));
    return match;
}

static void split(Program *program, Global *function, Constructor *product, Constructor **results) {
    if (*results == NULL) {
        *results = core_results(program, product->arity);
        for (uint32_t i = 0; i < product->arity; i++) {
            (*results)->strict[i] = product->strict[i];
        }
    }
    Builder b = core_at(program, function->origin);
    Vars params = function->body->lambda.params;
    Expr *body = repack(b, function->body->lambda.body, product, *results);
    Global *worker = worker_create(program, function, params, body);
    params = core_vars_like(program, params);
    function->body = core_lambda(
        b, params, repack(b, core_call(b, worker, core_uses(b, params)), *results, product));
    function->note = worker;
}

void pass_results(Optimiser *optimiser) {
    Program *program = optimiser->program;
    Arena *scratch = arena_create();
    uint32_t count = program->globals.count;
    Box *boxes = ARENA_ARRAY(scratch, Box, count);
    for (uint32_t i = 0; i < count; i++) {
        Global *global = program->globals.items[i];
        boxes[i].state = worker_is_allowed(program, global) ? BOX_UNUSED : BOX_KEPT;
        global->note = &boxes[i];
    }
    VECTOR_EACH (global, program->globals) {
        if (core_arity(*global) > 0) {
            trace(scratch, (*global)->note, (*global)->body->lambda.body);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        box_raise(&boxes[i], boxes[i].state == BOX_OPTIONAL ? BOX_KEPT : BOX_UNUSED, NULL);
    }
    Constructor **results = ARENA_ARRAY(scratch, Constructor *, program->constructor_count);
    for (uint32_t i = 0; i < count; i++) {
        Global *global = program->globals.items[i];
        global->note = NULL;
        if (boxes[i].state == BOX_PRODUCT) {
            split(program, global, boxes[i].product, &results[boxes[i].product->id]);
        }
    }
    worker_expose(program);
    arena_destroy(scratch);
}
