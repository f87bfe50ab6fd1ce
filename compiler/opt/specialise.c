/* Specialisation: a function gets a copy for the known functions that a call passes it, and for a
 * call that passes more operands than it has parameters. `show` and the other functions that a
 * front end builds by type are ordinary higher-order functions, so this covers them too.
 *
 * The shape of a call is the call with a hole for each unknown part. Calls of one shape share a
 * copy, whose parameters are the holes. A variable's note is the partial application that it names.
 */
#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"
#include "compiler/opt/lift.h"
#include "compiler/opt/passes.h"
#include "compiler/opt/simplify/simplify.h"

enum {
    MAX_SIZE = 600, /* of a function that is copied */
    MAX_DEPTH = 4,  /* of known functions within known functions */
    MAX_GENERATIONS = 6,
    MAX_HOLES = 24,
    BASE_FUEL = 20000,
    FUEL_PER_GLOBAL = 60,
};

typedef struct Copy {
    Expr *shape;
    Global *global;
} Copy;

/* A global's note. */
typedef struct Original {
    uint64_t wanted; /* bit i: knowing parameter i would help */
    VECTOR(Copy) copies;
} Original;

typedef struct Specialiser {
    Program *program;
    Global *owner;
    Var *hole;
    uint32_t fuel;
} Specialiser;

typedef struct Usage {
    const Global *function;
    uint32_t index;
    bool used;   /* it is applied, or passed on */
    bool varies; /* a recursive call passes something else in its place */
} Usage;

static void find_usage(Usage *usage, Expr *expr) {
    const Var *param = usage->function->body->lambda.params.items[usage->index];
    CORE_EACH_CHILD (child, expr) {
        if (!core_is_atom(*child)) {
            find_usage(usage, *child);
        } else if ((*child)->kind == CORE_VAR && (*child)->var == param) {
            usage->used |= expr->kind == CORE_APPLY;
        }
    }
    if (core_callee(expr) == usage->function) {
        const Expr *operand = expr->call.operands.items[usage->index];
        usage->varies |= operand->kind != CORE_VAR || operand->var != param;
    }
}

static Original *original_of(Program *program, Global *function) {
    if (function->note == NULL) {
        Original *original = ARENA_NEW(program->arena, Original);
        for (uint32_t i = 0; i < core_arity(function) && i < MAX_HOLES; i++) {
            Usage usage = {function, i, false, false};
            find_usage(&usage, function->body);
            original->wanted |= (uint64_t)(usage.used && !usage.varies) << i;
        }
        function->note = original;
    }
    return function->note;
}

/* The partial application that an operand is, or NULL. */
static Expr *known_function(Specialiser *sp, Expr **operand) {
    if ((*operand)->kind == CORE_LAMBDA) {
        *operand = lift_lambda(sp->program, sp->owner->name, *operand);
        sp->owner->facts.changed = true;
    }
    if ((*operand)->kind == CORE_VAR && (*operand)->var->note != NULL) {
        return (*operand)->var->note;
    }
    return core_is_partial(*operand) ? *operand : NULL;
}

/* Collects the operands that fill the holes. */
static Expr *shape_of(Specialiser *sp, Expr *call, uint64_t wanted, uint32_t depth, Exprs *fills) {
    Builder b = core_at(sp->program, call->origin);
    if (call->kind == CORE_GLOBAL) {
        return core_global(b, call->global);
    }
    Exprs parts = {0};
    for (uint32_t i = 0; i < call->call.operands.count; i++) {
        Expr **operand = &call->call.operands.items[i];
        bool looks = i < MAX_HOLES && (wanted >> i & 1) != 0 && depth < MAX_DEPTH;
        Expr *function = looks ? known_function(sp, operand) : NULL;
        if (function == NULL) {
            VECTOR_PUSH(b.program->arena, fills, *operand);
        }
        VECTOR_PUSH(b.program->arena, &parts,
                    function != NULL ? shape_of(sp, function, UINT64_MAX, depth + 1, fills)
                                     : core_var(b, sp->hole));
    }
    return core_call(b, call->call.function->global, parts);
}

static void name_holes(Program *program, Expr *shape, Vars *params) {
    if (shape->kind == CORE_VAR) {
        shape->var = core_new_var(program, "part");
        VECTOR_PUSH(program->arena, params, shape->var);
    }
    CORE_EACH_CHILD (child, shape) {
        name_holes(program, *child, params);
    }
}

static void substitute(Program *program, Expr **slot, const Var *var, const Expr *function) {
    if ((*slot)->kind == CORE_VAR && (*slot)->var == var) {
        *slot = core_clone(program, function);
        return;
    }
    CORE_EACH_CHILD (child, *slot) {
        substitute(program, child, var, function);
    }
}

static Global *make_copy(Specialiser *sp, const Global *function, const Expr *shape) {
    Program *program = sp->program;
    Builder b = core_at(program, function->origin);
    Expr *call = core_clone(program, shape);
    Vars params = {0};
    name_holes(program, call, &params);
    Expr *lambda = core_clone(program, function->body);
    for (uint32_t i = 0; i < core_arity(function); i++) {
        Var *param = lambda->lambda.params.items[i];
        Expr *operand = call->call.operands.items[i];
        if (operand->kind == CORE_VAR) {
            operand->var->name = param->name;
            operand->var->evaluated = param->evaluated;
        } else {
            substitute(program, &lambda->lambda.body, param, operand);
        }
    }
    call->call.function = lambda;
    Global *copy = core_new_global(b, function->name);
    copy->body = core_lambda(b, params, call);
    copy->facts = function->facts;
    copy->facts.mentions = (Globals){0};
    copy->facts.loop_breaker = copy->facts.changed = true;
    copy->facts.copies = sp->owner->facts.copies + 1;
    simplify_global(program, copy);
    return copy;
}

/* NULL if there is none and there may be no more. */
static Global *copy_for(Specialiser *sp, Global *function, Expr *shape) {
    Original *original = function->note;
    VECTOR_EACH (copy, original->copies) {
        if (core_equal(copy->shape, shape)) {
            return copy->global;
        }
    }
    uint32_t size = core_size(function->body, MAX_SIZE);
    if (size > MAX_SIZE || size > sp->fuel || sp->owner->facts.copies >= MAX_GENERATIONS) {
        return NULL;
    }
    sp->fuel -= size;
    Global *copy = make_copy(sp, function, shape);
    VECTOR_PUSH(sp->program->arena, &original->copies, ((Copy){shape, copy}));
    return copy;
}

static void specialise_call(Specialiser *sp, Expr *call) {
    Global *function = call->call.function->global;
    uint32_t arity = core_arity(function);
    if (arity == 0 || call->call.operands.count < arity || function == sp->owner ||
        graph_role(sp->program, function) != ROLE_COUNT) {
        return;
    }
    Exprs fills = {0};
    Expr *shape = shape_of(sp, call, original_of(sp->program, function)->wanted, 0, &fills);
    bool gains = call->call.operands.count > arity;
    VECTOR_EACH (part, shape->call.operands) {
        gains |= (*part)->kind != CORE_VAR;
    }
    bool fits = fills.count > 0 && fills.count <= MAX_HOLES;
    Global *copy = gains && fits ? copy_for(sp, function, shape) : NULL;
    if (copy == NULL) {
        return;
    }
    VECTOR_EACH (fill, fills) {
        /* One that a let's partial application supplied is there still. */
        *fill = core_is_atom(*fill) ? core_clone(sp->program, *fill) : *fill;
    }
    call->call.function->global = copy;
    call->call.operands = fills;
    sp->owner->facts.changed = true;
}

static bool has_only_atoms(Expr *expr) {
    return core_size(expr, 1) <= 1;
}

static void specialise_within(Specialiser *sp, Expr *expr) {
    core_clear_notes(expr);
    if (expr->kind == CORE_APPLY && expr->call.function->kind == CORE_GLOBAL) {
        specialise_call(sp, expr);
    }
    CORE_EACH_CHILD (child, expr) {
        specialise_within(sp, *child);
        if (expr->kind == CORE_LET && child == &expr->let.value && core_is_partial(*child) &&
            has_only_atoms(*child)) {
            expr->let.var->note = *child;
        }
    }
}

void pass_specialise(Optimiser *optimiser) {
    Program *program = optimiser->program;
    VECTOR_EACH (global, program->globals) {
        (*global)->note = NULL;
    }
    Specialiser sp = {program, NULL, core_new_var(program, "hole"),
                      BASE_FUEL + FUEL_PER_GLOBAL * program->globals.count};
    /* The copies join the list, and have their turn. */
    for (uint32_t i = 0; i < program->globals.count; i++) {
        sp.owner = program->globals.items[i];
        if (sp.owner->form != GLOBAL_DATA) {
            specialise_within(&sp, sp.owner->body);
        }
    }
}
