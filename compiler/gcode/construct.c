/* The C scheme of Peyton Jones's chapter 18: code that builds graph and evaluates nothing. */
#include "compiler/gcode/generator.h"

#include "prts/machine.h"

/* A value that is never produced, such as the result of `error`, can reach a place of either
 * representation. */
GOperand construct_represent(Draft *draft, GOperand operand, bool raw) {
    if (draft_is_raw(draft, operand) == raw) {
        return operand;
    }
    GInstruction unbox = {.opcode = G_LOAD, .x = operand, .tag = TAG_FLOAT, .number = 1};
    GInstruction box = {.opcode = G_NEW,
                        .tag = TAG_FLOAT,
                        .header = NODE_FLOAT_HEADER,
                        .operands = draft_single(draft, operand)};
    return draft_emit_value(draft, raw ? unbox : box, raw, true);
}

GOperand construct_atom(Draft *draft, const Expr *expr, bool raw) {
    Generator *generator = draft->generator;
    if (expr->kind == CORE_VAR) {
        return construct_represent(draft, generator->variables[expr->var->id], raw);
    }
    GConstant constant = statics_constant(generator, expr, raw);
    return construct_represent(draft, generator_constant(generator, constant.kind, constant.word),
                               raw);
}

GList construct_boxed_atoms(Draft *draft, Expr *const *exprs, uint32_t count) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, count);
    for (uint32_t i = 0; i < count; i++) {
        items[i] = construct_atom(draft, exprs[i], false);
    }
    return (GList){items, count};
}

GList construct_atoms_for_params(Draft *draft, Exprs exprs, GList params) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = construct_atom(draft, exprs.items[i], draft_is_raw(draft, params.items[i]));
    }
    return (GList){items, params.count};
}

static GOperand *payload(Draft *draft, Layout layout, Exprs operands) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, layout.count);
    for (uint32_t i = 0; i < layout.count; i++) {
        uint32_t word = layout.words[i];
        items[word - 1] = construct_atom(draft, operands.items[i], word > layout.values);
    }
    return items;
}

const Global *construct_known_function(const Expr *apply) {
    const Expr *function = apply->call.function;
    bool known = function->kind == CORE_GLOBAL && function->global->form == GLOBAL_FUNCTION;
    return known ? function->global : NULL;
}

bool construct_is_allocation(const Expr *expr) {
    if (expr->kind == CORE_APPLY) {
        const Global *function = construct_known_function(expr);
        return function != NULL && expr->call.operands.count < layout_params(function).count;
    }
    return expr->kind == CORE_CONSTRUCT || expr->kind == CORE_SUSPEND || expr->kind == CORE_CLOSURE;
}

static GInstruction allocation(Draft *draft, const Expr *expr, GOperand **fields) {
    Generator *generator = draft->generator;
    Layout layout;
    if (expr->kind == CORE_CONSTRUCT) {
        layout = layout_of_constructor(generator, expr->call.constructor, draft->origin);
    } else if (expr->kind == CORE_SUSPEND) {
        layout = layout_of_thunk(generator, expr->call.code);
    } else {
        const Global *code =
            expr->kind == CORE_APPLY ? construct_known_function(expr) : expr->call.code;
        layout = layout_of_closure(generator, code, expr->call.operands.count);
    }
    *fields = payload(draft, layout, expr->call.operands);
    return (GInstruction){.opcode = G_NEW,
                          .tag = layout.tag,
                          .header = layout.header,
                          .operands = {*fields, layout.count}};
}

GOperand construct_graph(Draft *draft, const Expr *expr, bool raw) {
    if (!construct_is_allocation(expr) || statics_can_hold(expr)) {
        return construct_atom(draft, expr, raw);
    }
    GOperand *fields;
    GInstruction node = allocation(draft, expr, &fields);
    return draft_emit_value(draft, node, false, node.tag != TAG_THUNK);
}

void construct_recursively(Draft *draft, Bindings bindings) {
    VECTOR(GInstruction) ties = {0};
    VECTOR_EACH (binding, bindings) {
        const Expr *value = binding->value;
        if (statics_can_hold(value)) {
            draft_bind(draft, binding->var, construct_atom(draft, value, false));
        } else {
            GOperand node = draft_register(draft, NULL, false, value->kind != CORE_SUSPEND);
            draft->registers.items[node].pending = true;
            draft_bind(draft, binding->var, node);
        }
    }
    VECTOR_EACH (binding, bindings) {
        GOperand result = draft->generator->variables[binding->var->id];
        if (result < 0) {
            continue;
        }
        GOperand *fields;
        GInstruction node = allocation(draft, binding->value, &fields);
        for (uint32_t i = 0; i < node.operands.count; i++) {
            if (fields[i] > 0 && draft->registers.items[fields[i]].pending) {
                GInstruction tie = {
                    .opcode = G_TIE, .tag = node.tag, .x = result, .y = fields[i], .number = 1 + i};
                VECTOR_PUSH(draft->arena, &ties, tie);
                fields[i] = draft_immediate(draft, VALUE_NIL);
            }
        }
        node.result = result;
        draft_emit(draft, node);
        draft->registers.items[result].pending = false;
    }
    VECTOR_EACH (tie, ties) {
        draft_emit(draft, *tie);
    }
}

static GOperand move_to_register(Draft *draft, GOperand operand) {
    GInstruction move = {.opcode = G_MOVE, .x = operand};
    return draft_emit_value(draft, move, draft_is_raw(draft, operand), false);
}

void construct_latent(Draft *draft, const Expr *expr) {
    Generator *generator = draft->generator;
    GOperand *captures;
    GInstruction thunk = allocation(draft, expr->let.value, &captures);
    for (uint32_t i = 0; i < thunk.operands.count; i++) {
        captures[i] = captures[i] < 0 ? move_to_register(draft, captures[i]) : captures[i];
    }
    GOperand marker = draft_immediate(draft, VALUE_LATENT);
    Latent *latent = ARENA_NEW(draft->arena, Latent);
    latent->variable = move_to_register(draft, marker);
    latent->token = move_to_register(draft, marker);
    latent->site = generator->sites.count;
    latent->header = thunk.header;
    latent->captures = thunk.operands;
    VECTOR_PUSH(draft->arena, &generator->sites, generator_place(draft->origin));
    draft->registers.items[latent->variable].latent = latent;
    draft->registers.items[latent->token].latent = latent;
    draft_bind(draft, expr->let.var, latent->variable);
}
