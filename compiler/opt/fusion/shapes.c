#include "compiler/opt/fusion/shapes.h"

#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"

Expr *shape_singleton(const Program *program, const Expr *list) {
    return core_constructs(list, program->cons) &&
                   core_constructs(list->call.operands.items[1], program->nil)
               ? list->call.operands.items[0]
               : NULL;
}

Expr *shape_open(Builder b, Expr *list) {
    if (list->kind == CORE_STRING && list->string.length == 1) {
        return core_cons(b, core_integer(b, list->string.codes[0]), core_nil(b));
    }
    if (list->kind != CORE_GLOBAL || list->global->form != GLOBAL_DATA) {
        return list;
    }
    const Expr *element = shape_singleton(b.program, list->global->body);
    return element != NULL ? core_clone(b.program, list->global->body) : list;
}

Expr *shape_generator(const Expr *comprehension) {
    return comprehension->call.operands.items[comprehension->call.operands.count - 2];
}

Expr *shape_source(const Expr *comprehension) {
    return comprehension->call.operands.items[comprehension->call.operands.count - 1];
}

bool shape_is_comprehension(const Program *program, const Expr *list) {
    Role role = graph_called_role(program, list);
    return (role == ROLE_FLATMAP || role == ROLE_FLATMAP_AHEAD) &&
           shape_generator(list)->kind == CORE_LAMBDA &&
           shape_generator(list)->lambda.params.count == 1;
}

bool shape_is_stream(const Program *program, const Expr *list) {
    Role role = graph_called_role(program, list);
    return role == ROLE_MAP2 || role == ROLE_RANGE || role == ROLE_RANGE_FROM ||
           role == ROLE_RANGE_BY || role == ROLE_RANGE_FROM_BY;
}

Expr *shape_identity(Builder b, Expr *source) {
    Var *element = core_new_var(b.program, "element");
    Expr *body = core_cons(b, core_var(b, element), core_nil(b));
    Expr *generator = core_lambda(b, CORE_VARS(b, element), body);
    return graph_call_role(b, ROLE_FLATMAP, CORE_EXPRS(b, generator, source));
}

void shape_map_results(Expr **slot, Expr *(*replace)(void *context, Expr *result), void *context) {
    Expr *expr = *slot;
    CORE_EACH_TAIL (tail, expr) {
        shape_map_results(tail, replace, context);
    }
    if (core_tail(expr, 0) == NULL && expr->kind != CORE_JUMP && !core_is_failure(expr)) {
        *slot = replace(context, expr);
    }
}

typedef struct Rewriter {
    Program *program;
    ShapeRule *const *rules;
    void *context;
    Global *owner;
} Rewriter;

static void rewrite_within(const Rewriter *rewriter, Expr **slot) {
    for (Role role = 0; (role = graph_called_role(rewriter->program, *slot)) != ROLE_COUNT;) {
        Builder b = core_at(rewriter->program, (*slot)->origin);
        ShapeRule *rule = rewriter->rules[role];
        Expr *replacement = rule != NULL ? rule(rewriter->context, b, *slot) : NULL;
        if (replacement == NULL) {
            break;
        }
        *slot = replacement;
        rewriter->owner->facts.changed = true;
    }
    CORE_EACH_CHILD (child, *slot) {
        rewrite_within(rewriter, child);
    }
}

void shape_rewrite(Program *program, ShapeRule *const rules[ROLE_COUNT], void *context) {
    VECTOR_EACH (global, program->globals) {
        if (graph_role(program, *global) == ROLE_COUNT && (*global)->form == GLOBAL_ANY) {
            rewrite_within(&(Rewriter){program, rules, context, *global}, &(*global)->body);
        }
    }
}
