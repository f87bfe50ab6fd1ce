/* The first step of fusion: by the monad laws, a pipeline of comprehensions becomes one nest of
 * them, in which every flatmap draws from a list that is not itself a comprehension. */
#include "compiler/core/walk.h"
#include "compiler/opt/fusion/shapes.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/passes.h"

enum {
    MAX_COPIED = 40 /* nodes of a generator that goes into several branches */
};

typedef struct Push {
    Builder b;
    Expr *generator;
    uint32_t results; /* of the source, that are not empty */
} Push;

static Expr *flatten(Builder b, Expr *generator, Expr *source);

static Expr *count_result(void *context, Expr *result) {
    Push *push = context;
    push->results += !core_constructs(result, push->b.program->nil);
    return result;
}

static Expr *push_into(void *context, Expr *result) {
    const Push *push = context;
    if (core_constructs(result, push->b.program->nil)) {
        return result;
    }
    Expr *generator = push->generator;
    return flatten(push->b, push->results > 1 ? core_clone(push->b.program, generator) : generator,
                   result);
}

static bool is_identity(const Program *program, const Expr *generator) {
    const Expr *element = shape_singleton(program, generator->lambda.body);
    return element != NULL && element->kind == CORE_VAR &&
           element->var == generator->lambda.params.items[0];
}

static Expr *flatten(Builder b, Expr *generator, Expr *source) {
    Program *program = b.program;
    source = shape_open(b, source);
    if (is_identity(program, generator) || core_constructs(source, program->nil)) {
        return source;
    }
    Expr *element = shape_singleton(program, source);
    if (element != NULL) {
        return core_let(b, generator->lambda.params.items[0], element, generator->lambda.body);
    }
    if (shape_is_comprehension(program, source)) {
        Expr *inner = shape_generator(source);
        inner->lambda.body = flatten(b, generator, inner->lambda.body);
        return source;
    }
    if (core_tail(source, 0) != NULL) {
        Push push = {b, generator, 0};
        shape_map_results(&source, count_result, &push);
        if (push.results <= 1 || push.results * core_size(generator, MAX_COPIED) <= MAX_COPIED) {
            shape_map_results(&source, push_into, &push);
            return source;
        }
    }
    return graph_call_role(b, ROLE_FLATMAP, CORE_EXPRS(b, generator, source));
}

/* Makes the first operand a lambda, in which the simplifier can inline the function. */
static Expr *expose_function(Builder b, Expr *call, uint32_t arity) {
    Expr **operand = &call->call.operands.items[0];
    Expr *function = *operand;
    Prefix prefix = {0};
    if (core_is_partial(function) && function->kind == CORE_APPLY) {
        VECTOR_EACH (held, function->call.operands) {
            *held = prefix_let(b, &prefix, "held", *held);
        }
    } else {
        function = prefix_let(b, &prefix, "function", function);
    }
    Vars params = {0};
    while (params.count < arity) {
        VECTOR_PUSH(b.program->arena, &params, core_new_var(b.program, "element"));
    }
    *operand = core_lambda(b, params, core_apply(b, function, core_uses(b, params)));
    return prefix_finish(&prefix, call);
}

static void flatten_within(Program *program, Global *owner, Expr **slot) {
    CORE_EACH_CHILD (child, *slot) {
        flatten_within(program, owner, child);
    }
    Expr *call = *slot;
    Role role = graph_called_role(program, call);
    if (role != ROLE_FLATMAP && role != ROLE_FOLDL) {
        return;
    }
    Builder b = core_at(program, call->origin);
    const Expr *function = call->call.operands.items[0];
    if (function->kind != CORE_LAMBDA) {
        *slot = expose_function(b, call, role == ROLE_FOLDL ? 2 : 1);
        while (*slot != call) {
            slot = &(*slot)->let.body;
        }
        owner->facts.changed = true;
    }
    if (role == ROLE_FLATMAP && shape_is_comprehension(program, call)) {
        const Expr *source = shape_source(call);
        *slot = flatten(b, shape_generator(call), shape_source(call));
        owner->facts.changed |=
            !shape_is_comprehension(program, *slot) || shape_source(*slot) != source;
    }
}

void pass_flatten(Optimiser *optimiser) {
    Program *program = optimiser->program;
    VECTOR_EACH (global, program->globals) {
        if (graph_role(program, *global) == ROLE_COUNT && (*global)->form == GLOBAL_ANY) {
            flatten_within(program, *global, &(*global)->body);
        }
    }
}
