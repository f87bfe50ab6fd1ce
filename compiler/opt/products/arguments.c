/* A function that only takes an evaluated product apart is passed the fields instead, and one that
 * ignores a parameter is not passed it. A parameter's note is its Box. */
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/products/worker.h"

enum {
    MAX_PARAMETERS = 16
};

typedef struct Tracer {
    Arena *scratch;
    const Global *owner;
} Tracer;

static Box *box_of(const Expr *expr) {
    return expr->kind == CORE_VAR ? expr->var->note : NULL;
}

static void trace(const Tracer *tracer, Expr *expr, bool is_result) {
    core_clear_notes(expr);
    if (box_of(expr) != NULL) {
        /* A loop builds the box again once, as it ends. */
        bool ends_loop = is_result && tracer->owner->facts.recursive;
        box_raise(box_of(expr), ends_loop ? BOX_OPTIONAL : BOX_KEPT, NULL);
        return;
    }
    const Global *callee = core_callee(expr);
    uint32_t first_tail = 0;
    while (core_child(expr, first_tail) != core_tail(expr, 0)) {
        first_tail++;
    }
    CORE_EACH_CHILD (child, expr) {
        Box *box = box_of(*child);
        if (box != NULL && callee != NULL) {
            box_follow(tracer->scratch, box,
                       callee->body->lambda.params.items[child_index - 1]->note);
        } else if (box != NULL && child_index == 0 && core_is_product_case(expr)) {
            Constructor *product = expr->match.alternatives.items[0].constructor;
            bool splits = box_is_product(product) && (*child)->var->evaluated;
            box_raise(box, splits ? BOX_PRODUCT : BOX_KEPT, product);
        } else {
            trace(tracer, *child, is_result && child_index >= first_tail);
        }
    }
}

/* Keeps the boxes that cannot go after all. Returns whether there were any. */
static bool keep_boxes(const Global *function) {
    Vars params = function->body->lambda.params;
    uint32_t count = 0;
    bool kept = false;
    for (uint32_t i = 0; i < params.count; i++) {
        Box *box = params.items[i]->note;
        bool splits = box->state == BOX_PRODUCT && params.items[i]->evaluated &&
                      count + box->product->arity <= MAX_PARAMETERS;
        bool goes = box->state == BOX_UNUSED && (count > 0 || i + 1 < params.count);
        if (!splits && !goes && box->state != BOX_KEPT) {
            box_raise(box, BOX_KEPT, NULL);
            kept = true;
        }
        count += splits ? box->product->arity : !goes;
    }
    return kept;
}

static void split(Program *program, Global *function) {
    Builder b = core_at(program, function->origin);
    Vars params = function->body->lambda.params;
    Vars outer = core_vars_like(program, params);
    Vars inner = {0};
    Exprs operands = {0};
    Prefix wrapper = {0};
    Expr *body = function->body->lambda.body;
    for (uint32_t i = 0; i < params.count; i++) {
        const Box *box = params.items[i]->note;
        Expr *use = core_var(b, outer.items[i]);
        if (box->state == BOX_KEPT) {
            VECTOR_PUSH(program->arena, &inner, params.items[i]);
            VECTOR_PUSH(program->arena, &operands, use);
        } else if (box->state == BOX_UNUSED) {
            body = core_let(b, params.items[i], core_nil(b), body);
        } else {
            Vars fields = core_fields(program, box->product);
            Expr *match = core_case(b, use, NULL, NULL);
            core_add_alternative(b, match, box->product, fields, NULL);
            prefix_extend(&wrapper, match, &match->match.alternatives.items[0].body);
            operands = core_concat(b, operands, core_uses(b, fields));
            fields = core_vars_like(program, fields);
            inner = core_concat_vars(b, inner, fields);
            body = core_let(b, params.items[i],
                            core_construct(b, box->product, core_uses(b, fields)), body);
        }
    }
    Global *worker = worker_create(program, function, inner, body);
    function->body = core_lambda(b, outer, prefix_finish(&wrapper, core_call(b, worker, operands)));
    function->note = worker;
}

static bool gains(const Global *function) {
    for (uint32_t i = 0; i < core_arity(function); i++) {
        if (((const Box *)function->body->lambda.params.items[i]->note)->state != BOX_KEPT) {
            return true;
        }
    }
    return false;
}

void pass_arguments(Optimiser *optimiser) {
    Program *program = optimiser->program;
    Arena *scratch = arena_create();
    VECTOR_EACH (global, program->globals) {
        (*global)->note = NULL;
        for (uint32_t i = 0; i < core_arity(*global); i++) {
            Box *box = ARENA_NEW(scratch, Box);
            box->state = worker_is_allowed(program, *global) ? BOX_UNUSED : BOX_KEPT;
            (*global)->body->lambda.params.items[i]->note = box;
        }
    }
    VECTOR_EACH (global, program->globals) {
        if (core_arity(*global) > 0) {
            trace(&(Tracer){scratch, *global}, (*global)->body->lambda.body, true);
        }
    }
    for (bool kept = true; kept;) {
        kept = false;
        VECTOR_EACH (global, program->globals) {
            kept |= core_arity(*global) > 0 && keep_boxes(*global);
        }
    }
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        if (gains(program->globals.items[i])) {
            split(program, program->globals.items[i]);
        }
    }
    worker_expose(program);
    arena_destroy(scratch);
}
