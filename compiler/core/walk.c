#include "compiler/core/walk.h"

#include "compiler/core/build.h"

static void clear_note(Var **binder, void *context) {
    (void)context;
    (*binder)->note = NULL;
}

void core_clear_notes(Expr *expr) {
    core_each_binder(expr, clear_note, NULL);
}

#define UNSHARE(arena, vector)                                                                     \
    ((vector).capacity = (vector).count,                                                           \
     (vector).items = arena_copy((arena), (vector).items,                                          \
                                 (vector).count * sizeof(__typeof__(*(vector).items))))

static Expr *copy_node(Arena *arena, const Expr *expr) {
    Expr *copy = arena_copy(arena, expr, sizeof *expr);
    switch (copy->kind) {
    case CORE_CONSTRUCT:
    case CORE_PRIMITIVE:
    case CORE_APPLY:
    case CORE_JUMP:
    case CORE_SUSPEND:
    case CORE_CLOSURE:
        UNSHARE(arena, copy->call.operands);
        break;
    case CORE_LAMBDA:
        UNSHARE(arena, copy->lambda.params);
        break;
    case CORE_LETREC:
        UNSHARE(arena, copy->letrec.bindings);
        break;
    case CORE_CASE:
        UNSHARE(arena, copy->match.alternatives);
        VECTOR_EACH (alternative, copy->match.alternatives) {
            UNSHARE(arena, alternative->fields);
        }
        break;
    case CORE_JOIN:
        UNSHARE(arena, copy->join.params);
        break;
    default:
        break;
    }
    return copy;
}

/* One copy in progress. A variable's `copy` counts only while its mark is this one's. */
typedef struct Copier {
    Program *program;
    uint32_t mark;
} Copier;

static void rename_binder(Var **binder, void *context) {
    const Copier *copier = context;
    Var *original = *binder;
    *binder = core_var_like(copier->program, original);
    (*binder)->occurrence = original->occurrence;
    original->mark = copier->mark;
    original->copy = *binder;
}

static Var *renamed(const Copier *copier, Var *var) {
    return var->mark == copier->mark ? var->copy : var;
}

static Expr *copy_tree(Copier *copier, const Expr *expr) {
    Expr *copy = copy_node(copier->program->arena, expr);
    if (copy->kind == CORE_VAR) {
        copy->var = renamed(copier, copy->var);
        return copy;
    }
    if (copy->kind == CORE_JUMP) {
        copy->call.label = renamed(copier, copy->call.label);
    }
    core_each_binder(copy, rename_binder, copier);
    CORE_EACH_CHILD (child, copy) {
        *child = copy_tree(copier, *child);
    }
    return copy;
}

Expr *core_clone_renaming(Program *program, const Expr *expr, Vars from, Vars to) {
    Copier copier = {program, ++program->last_mark};
    for (uint32_t i = 0; i < from.count; i++) {
        from.items[i]->mark = copier.mark;
        from.items[i]->copy = to.items[i];
    }
    return copy_tree(&copier, expr);
}

Expr *core_clone(Program *program, const Expr *expr) {
    return core_clone_renaming(program, expr, (Vars){0}, (Vars){0});
}

Vars core_vars_like(Program *program, Vars models) {
    Vars vars = {ARENA_ARRAY(program->arena, Var *, models.count), models.count, models.count};
    for (uint32_t i = 0; i < models.count; i++) {
        vars.items[i] = core_var_like(program, models.items[i]);
    }
    return vars;
}

static void mark_binder(Var **binder, void *context) {
    (*binder)->mark = ((const Program *)context)->last_mark;
}

static void collect_free(Program *program, Expr *expr, Vars *found) {
    if (expr->kind == CORE_VAR && expr->var->mark != program->last_mark) {
        expr->var->mark = program->last_mark;
        VECTOR_PUSH(program->arena, found, expr->var);
    }
    core_each_binder(expr, mark_binder, program);
    CORE_EACH_CHILD (child, expr) {
        collect_free(program, *child, found);
    }
}

Vars core_free_vars(Program *program, Expr *expr) {
    Vars found = {0};
    program->last_mark++;
    collect_free(program, expr, &found);
    return found;
}

bool core_mentions(Expr *expr, const Var *var) {
    CORE_EACH_CHILD (child, expr) {
        if (core_mentions(*child, var)) {
            return true;
        }
    }
    return expr->kind == CORE_VAR && expr->var == var;
}

bool core_mentions_global(Expr *expr, const Global *global) {
    CORE_EACH_CHILD (child, expr) {
        if (core_mentions_global(*child, global)) {
            return true;
        }
    }
    return expr->kind == CORE_GLOBAL && expr->global == global;
}

uint32_t core_vars_index(Vars vars, const Var *var) {
    uint32_t index = 0;
    while (index < vars.count && vars.items[index] != var) {
        index++;
    }
    return index;
}

uint32_t core_size(Expr *expr, uint32_t limit) {
    uint32_t size = core_is_atom(expr) ? 0 : 1;
    CORE_EACH_CHILD (child, expr) {
        if (size > limit) {
            break;
        }
        size += core_is_atom(*child) ? 0 : core_size(*child, limit - size);
    }
    return size;
}

static bool same_node(const Expr *first, const Expr *second) {
    switch (first->kind) {
    case CORE_VAR:
        return first->var == second->var;
    case CORE_GLOBAL:
        return first->global == second->global;
    case CORE_INTEGER:
        return first->integer == second->integer;
    case CORE_FLOAT:
        return first->real == second->real && first->real != 0;
    case CORE_CONSTRUCT:
        return first->call.constructor == second->call.constructor;
    case CORE_PRIMITIVE:
        return first->call.primitive == second->call.primitive;
    case CORE_APPLY:
        return first->call.operands.count == second->call.operands.count;
    default:
        return false;
    }
}

bool core_equal(Expr *first, Expr *second) {
    if (first->kind != second->kind || !same_node(first, second)) {
        return false;
    }
    for (uint32_t i = 0; core_child(first, i) != NULL; i++) {
        if (!core_equal(*core_child(first, i), *core_child(second, i))) {
            return false;
        }
    }
    return true;
}

static bool strict_fields_are_values(const Expr *construct) {
    for (uint32_t i = 0; i < construct->call.operands.count; i++) {
        if (construct->call.constructor->strict[i] &&
            !core_is_value(construct->call.operands.items[i])) {
            return false;
        }
    }
    return true;
}

bool core_is_value(const Expr *expr) {
    switch (expr->kind) {
    case CORE_VAR:
        return expr->var->evaluated;
    case CORE_GLOBAL:
        return expr->global->form == GLOBAL_DATA || core_arity(expr->global) > 0;
    case CORE_INTEGER:
    case CORE_BIG:
    case CORE_FLOAT:
    case CORE_STRING:
    case CORE_LAMBDA:
    case CORE_CLOSURE:
        return true;
    case CORE_CONSTRUCT:
        return strict_fields_are_values(expr);
    default:
        return core_is_partial(expr);
    }
}

bool core_is_partial(const Expr *expr) {
    if (expr->kind == CORE_GLOBAL) {
        return core_arity(expr->global) > 0;
    }
    return expr->kind == CORE_APPLY && expr->call.function->kind == CORE_GLOBAL &&
           expr->call.operands.count < core_arity(expr->call.function->global);
}

bool core_is_failure(const Expr *expr) {
    return expr->kind == CORE_PRIMITIVE && core_primitive_info(expr->call.primitive)->result == 'x';
}

bool core_always_fails(Expr *expr) {
    /* A failure comes after the few steps that prepare its message. */
    enum {
        MAX_STEPS = 8
    };
    for (int i = 0; i < MAX_STEPS && core_tail(expr, 0) && !core_tail(expr, 1); i++) {
        expr = *core_tail(expr, 0);
    }
    return core_is_failure(expr);
}

bool core_is_primitive(const Expr *expr, CorePrimitive primitive) {
    return expr->kind == CORE_PRIMITIVE && expr->call.primitive == primitive;
}

bool core_constructs(const Expr *expr, const Constructor *constructor) {
    return expr->kind == CORE_CONSTRUCT && expr->call.constructor == constructor;
}

bool core_is_product_case(const Expr *expr) {
    if (expr->kind != CORE_CASE || expr->match.alternatives.count != 1) {
        return false;
    }
    const Constructor *constructor = expr->match.alternatives.items[0].constructor;
    return constructor != NULL && constructor->type->constructors.count == 1;
}

bool core_is_selection(const Expr *expr) {
    if (!core_is_product_case(expr) || expr->match.scrutinee->kind != CORE_VAR) {
        return false;
    }
    const Alternative *only = &expr->match.alternatives.items[0];
    return only->body->kind == CORE_VAR &&
           core_vars_index(only->fields, only->body->var) < only->fields.count;
}

Expr **core_sequel(Expr *expr) {
    if (expr->kind != CORE_CASE || core_tail(expr, 1) == NULL) {
        return expr->kind == CORE_JOIN ? NULL : core_tail(expr, 0);
    }
    Expr **sequel = NULL;
    CORE_EACH_TAIL (branch, expr) {
        if (!core_always_fails(*branch)) {
            if (sequel != NULL) {
                return NULL;
            }
            sequel = branch;
        }
    }
    return sequel;
}

bool core_operand_is_strict(const Expr *expr, uint32_t index, const Vars *params) {
    switch (expr->kind) {
    case CORE_CONSTRUCT:
        return expr->call.constructor->strict[index];
    case CORE_PRIMITIVE:
        return core_primitive_info(expr->call.primitive)->operands[index] != 'l';
    case CORE_JUMP:
        return params->items[index]->evaluated;
    case CORE_APPLY: {
        const Expr *function = expr->call.function;
        uint32_t arity = function->kind == CORE_GLOBAL ? core_arity(function->global) : 0;
        return index < arity && arity <= expr->call.operands.count &&
               function->global->body->lambda.params.items[index]->evaluated;
    }
    default:
        return false;
    }
}
