#include "compiler/core/saturate.h"

Saturation saturation_start(Builder b, uint32_t arity, Exprs operands) {
    Arena *arena = b.program->arena;
    Saturation call = {.operands = {ARENA_ARRAY(arena, Expr *, arity), 0, arity}};
    for (uint32_t i = 0; i < operands.count; i++) {
        Expr *operand = operands.items[i];
        if (operands.count < arity) {
            Var *shared = core_new_var(b.program, "operand");
            VECTOR_PUSH(arena, &call.given, ((Binding){shared, operand}));
            operand = core_var(b, shared);
        }
        Exprs *group = i < arity ? &call.operands : &call.surplus;
        VECTOR_PUSH(arena, group, operand);
    }
    while (call.operands.count < arity) {
        Var *missing = core_new_var(b.program, "operand");
        VECTOR_PUSH(arena, &call.missing, missing);
        VECTOR_PUSH(arena, &call.operands, core_var(b, missing));
    }
    return call;
}

Expr *saturation_finish(Builder b, const Saturation *call, Expr *result) {
    result = core_lambda(b, call->missing, core_apply(b, result, call->surplus));
    VECTOR_EACH (binding, call->given) {
        result = core_let(b, binding->var, binding->value, result);
    }
    return result;
}
