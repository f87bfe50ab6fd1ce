/* Calls of functions, thunks and primitives. Each ends a block, and its results begin the next. */
#include "compiler/gcode/generator.h"

void call_emit(Draft *draft, GInstruction instruction, GList results) {
    instruction.next = draft_block(draft, results);
    draft_close(draft, instruction);
    draft_open(draft, instruction.next);
}

GOperand call_for_value(Draft *draft, GInstruction instruction, bool evaluated) {
    GOperand result = draft_register(draft, NULL, false, evaluated);
    call_emit(draft, instruction, draft_single(draft, result));
    return result;
}

void call_leave(Draft *draft, GInstruction instruction) {
    instruction.y = draft->self;
    draft_close(draft, instruction);
}

GOperand call_force(Draft *draft, GOperand operand) {
    if (draft_is_evaluated(draft, operand)) {
        return operand;
    }
    return call_for_value(draft, (GInstruction){.opcode = G_EVAL, .x = operand}, true);
}

static GInstruction direct_call(Draft *draft, const Global *function, Exprs operands) {
    Vars params = layout_params(function);
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = construct_atom(draft, operands.items[i], params.items[i]->raw_float);
    }
    uint32_t id = generator_request(draft->generator, function, G_ENTRY_FUNCTION, 0);
    return (GInstruction){.opcode = G_CALL, .number = id, .operands = {items, params.count}};
}

GInstruction call_application(Draft *draft, const Expr *expr) {
    Generator *generator = draft->generator;
    Exprs operands = expr->call.operands;
    const Global *known = construct_known_function(expr);
    uint32_t used = known != NULL ? layout_params(known).count : 0;
    GOperand function;
    if (known != NULL) {
        GInstruction first = direct_call(draft, known, operands);
        if (used == operands.count) {
            return first;
        }
        function = call_for_value(draft, first, true);
    } else {
        function = call_force(draft, construct_atom(draft, expr->call.function, false));
    }
    for (;;) {
        uint32_t left = operands.count - used;
        uint32_t count = left < NODE_MAX_ARITY ? left : NODE_MAX_ARITY;
        GList arguments = construct_boxed_atoms(draft, operands.items + used, count);
        GInstruction apply = {.opcode = G_APPLY, .x = function, .operands = arguments};
        generator->max_applied = count > generator->max_applied ? count : generator->max_applied;
        if (count == left) {
            return apply;
        }
        function = call_for_value(draft, apply, true);
        used += count;
    }
}

GOperand call_primitive(Draft *draft, const Expr *expr) {
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    if (info->trait == TRAIT_READS || info->trait == TRAIT_WRITES) {
        call_emit(draft, (GInstruction){.opcode = G_PRIMITIVE, .number = G_AWAIT_NEED}, (GList){0});
    }
    GInstruction instruction = {
        .opcode = G_PRIMITIVE,
        .number = expr->call.primitive - G_OPERATOR_COUNT,
        .operands = construct_boxed_atoms(draft, expr->call.operands.items, info->arity),
    };
    GOperand result = call_for_value(draft, instruction, info->result != 'l');
    if (info->result == 'x') {
        call_leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
    }
    return result;
}
