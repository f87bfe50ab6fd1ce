/* Keeps the numbers that are known to be floats raw: in variables, parameters, strict fields and
 * results. One is boxed only where it meets something that takes any value. */
#include "compiler/core/walk.h"
#include "compiler/opt/numbers/kinds.h"
#include "compiler/opt/numbers/operators.h"
#include "compiler/opt/occurrence.h"
#include "compiler/opt/passes.h"

typedef struct Unboxer {
    Program *program;
    bool *returns_raw; /* by global id */
    Constructor *raw_result;
} Unboxer;

/* Where a result goes. With neither field, it is an ordinary value. */
typedef struct Destination {
    bool is_raw_result;
    Var *label; /* of a join that takes a raw float */
} Destination;

static Expr *rewrite(const Unboxer *unboxer, Expr *expr, Destination destination);

static bool calls_raw(const Unboxer *unboxer, const Expr *expr) {
    return core_callee(expr) != NULL && unboxer->returns_raw[core_callee(expr)->id];
}

static bool takes_raw(const Expr *expr, uint32_t index) {
    switch (expr->kind) {
    case CORE_CONSTRUCT:
        return index < 32 && (expr->call.constructor->float_fields >> index & 1) != 0;
    case CORE_PRIMITIVE:
        return core_primitive_info(expr->call.primitive)->operands[index] == 'f';
    case CORE_JUMP:
        return ((const Expr *)expr->call.label->note)->join.params.items[index]->raw_float;
    default:
        return core_callee(expr) != NULL &&
               core_callee(expr)->body->lambda.params.items[index]->raw_float;
    }
}

/* For an expression without branches. Its result may be raw. */
static Expr *rewrite_operands(const Unboxer *unboxer, Expr *expr) {
    Builder b = core_at(unboxer->program, expr->origin);
    Expr *specialised = expr->kind == CORE_PRIMITIVE ? operators_specialise(b, expr) : NULL;
    if (specialised != NULL || core_is_atom(expr)) {
        return specialised != NULL ? specialised : expr;
    }
    for (uint32_t i = 0; i < expr->call.operands.count; i++) {
        Expr **operand = &expr->call.operands.items[i];
        *operand = takes_raw(expr, i) ? operators_as_raw(b, *operand)
                                      : rewrite(unboxer, *operand, (Destination){0});
    }
    return expr;
}

/* case call of RawResult var -> rest */
static Expr *receive(const Unboxer *unboxer, Expr *call, Var *var, Expr *rest) {
    Builder b = core_at(unboxer->program, call->origin);
    Expr *match = core_case(b, call, NULL, NULL);
    core_add_alternative(b, match, unboxer->raw_result, CORE_VARS(b, var), rest);
    return match;
}

static Expr *deliver(const Unboxer *unboxer, Expr *result, Destination destination) {
    Builder b = core_at(unboxer->program, result->origin);
    if (result->kind == CORE_JUMP || core_is_failure(result)) {
        return result;
    }
    if (calls_raw(unboxer, result)) {
        if (destination.is_raw_result) {
            return result;
        }
        Var *real = core_new_evaluated_var(b.program, "real");
        real->raw_float = true;
        return receive(unboxer, result, real, deliver(unboxer, core_var(b, real), destination));
    }
    if (!destination.is_raw_result && destination.label == NULL) {
        return operators_as_value(b, result);
    }
    Exprs real = CORE_EXPRS(b, operators_as_raw(b, result));
    return destination.is_raw_result ? core_construct(b, unboxer->raw_result, real)
                                     : core_jump(b, destination.label, real);
}

static void mark_binders(Expr *expr) {
    for (uint32_t i = 0; expr->kind == CORE_JOIN && i < expr->join.params.count; i++) {
        Var *param = expr->join.params.items[i];
        param->raw_float = param->evaluated && kinds_of_var(param) == KIND_FLOAT;
        expr->join.label->note = expr;
    }
    for (uint32_t i = 0; expr->kind == CORE_CASE && i < expr->match.alternatives.count; i++) {
        const Alternative *alternative = &expr->match.alternatives.items[i];
        for (uint32_t j = 0; j < alternative->fields.count && j < 32; j++) {
            Var *field = alternative->fields.items[j];
            field->raw_float = (alternative->constructor->float_fields >> j & 1) != 0;
            field->evaluated |= field->raw_float;
        }
    }
}

/* A case that only names a float. */
static Expr *rewrite_float_case(const Unboxer *unboxer, Expr *match, Destination destination) {
    Builder b = core_at(unboxer->program, match->origin);
    Var *binder = match->match.binder;
    Expr *scrutinee = match->match.scrutinee;
    bool branches = core_tail(scrutinee, 0) != NULL;
    scrutinee = branches ? scrutinee : rewrite_operands(unboxer, scrutinee);
    binder->raw_float = branches || calls_raw(unboxer, scrutinee) || operators_is_raw(scrutinee);
    Expr *rest = rewrite(unboxer, match->match.otherwise, destination);
    if (branches) {
        Var *label = core_new_var(b.program, "real");
        return core_join(b, label, CORE_VARS(b, binder), rest,
                         rewrite(unboxer, scrutinee, (Destination){.label = label}));
    }
    return calls_raw(unboxer, scrutinee) ? receive(unboxer, scrutinee, binder, rest)
                                         : core_case(b, scrutinee, binder, rest);
}

/* The kinds may have settled a test of whether a number is an integer. */
static Expr *decide(Program *program, Expr *match) {
    Expr *scrutinee = match->match.scrutinee;
    VECTOR_EACH (alternative, match->match.alternatives) {
        if (core_is_atom(scrutinee) && core_constructs(scrutinee, alternative->constructor)) {
            return core_let(core_at(program, match->origin), match->match.binder, scrutinee,
                            alternative->body);
        }
    }
    return match;
}

static Expr *rewrite(const Unboxer *unboxer, Expr *expr, Destination destination) {
    if (core_tail(expr, 0) == NULL) {
        return deliver(unboxer, rewrite_operands(unboxer, expr), destination);
    }
    if (expr->kind == CORE_CASE && expr->match.alternatives.count == 0 &&
        kinds_of_var(expr->match.binder) == KIND_FLOAT) {
        return rewrite_float_case(unboxer, expr, destination);
    }
    mark_binders(expr);
    bool is_tail = false;
    CORE_EACH_CHILD (child, expr) {
        is_tail |= child == core_tail(expr, 0);
        *child = rewrite(unboxer, *child, is_tail ? destination : (Destination){0});
    }
    return expr->kind == CORE_CASE ? decide(unboxer->program, expr) : expr;
}

/* A raw result must not cost a loop its tail call. */
static bool tail_calls_boxed(const Unboxer *unboxer, Expr *expr) {
    CORE_EACH_TAIL (tail, expr) {
        if (tail_calls_boxed(unboxer, *tail)) {
            return true;
        }
    }
    return expr->kind == CORE_APPLY && !calls_raw(unboxer, expr);
}

static void choose_raw_results(const Unboxer *unboxer) {
    VECTOR_EACH (global, unboxer->program->globals) {
        KindsResult result = kinds_of_result(*global);
        unboxer->returns_raw[(*global)->id] =
            core_arity(*global) > 0 && result.kind == KIND_FLOAT && !result.is_called_unknown;
    }
    for (bool changed = true; changed;) {
        changed = false;
        VECTOR_EACH (global, unboxer->program->globals) {
            bool *is_raw = &unboxer->returns_raw[(*global)->id];
            if (*is_raw && tail_calls_boxed(unboxer, (*global)->body->lambda.body)) {
                *is_raw = false;
                changed = true;
            }
        }
    }
}

void pass_floats(Optimiser *optimiser) {
    Program *program = optimiser->program;
    Arena *scratch = arena_create();
    kinds_infer(program, scratch);
    Unboxer unboxer = {program, ARENA_ARRAY(scratch, bool, program->global_count),
                       core_results(program, 1)};
    unboxer.raw_result->strict[0] = true;
    unboxer.raw_result->float_fields = 1;
    choose_raw_results(&unboxer);
    VECTOR_EACH (global, program->globals) {
        Expr **code = core_arity(*global) > 0 ? &(*global)->body->lambda.body : &(*global)->body;
        *code = rewrite(&unboxer, *code, (Destination){unboxer.returns_raw[(*global)->id], NULL});
        occurrence_analyse(program, code);
        (*global)->facts.changed = true;
    }
    arena_destroy(scratch);
}
