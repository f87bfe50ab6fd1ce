/* The compilation schemes of Peyton Jones's chapters 18 to 21, for registers instead of a stack.
 *
 * E evaluates, and leaves the building of graph to construct.c. R, for tail position, and B, for
 * conditions, are one traversal with E's nested cases: they differ only in the Target that receives
 * the value.
 */
#include "compiler/gcode/generator.h"

#include "prts/machine.h"

typedef enum TargetKind {
    TARGET_RETURN,
    TARGET_BLOCK,     /* the value, or the several results, go to the parameters of `block` */
    TARGET_CONDITION, /* control goes to `block` if the value is True, and otherwise to `other` */
} TargetKind;

typedef struct Target {
    TargetKind kind;
    GBlock *block;
    GBlock *other;
    bool unboxed;
} Target;

static void compile(Draft *draft, const Expr *expr, Target target);

static void meet(Draft *draft, GBlock *block, Vars params) {
    GList operands = draft_meet(draft, block);
    for (uint32_t i = 0; i < params.count; i++) {
        draft_bind(draft, params.items[i], operands.items[i]);
    }
}

static void jump(Draft *draft, GBlock *block, GList operands) {
    draft_close(draft, (GInstruction){.opcode = G_JUMP, .next = block, .operands = operands});
}

static GInstruction operation(Draft *draft, const Expr *expr) {
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    GOperand operands[2] = {G_NONE, G_NONE};
    for (uint32_t i = 0; i < info->arity; i++) {
        operands[i] = construct_atom(draft, expr->call.operands.items[i], info->operands[i] == 'f');
    }
    return (GInstruction){.opcode = expr->call.primitive, .x = operands[0], .y = operands[1]};
}

static bool is_predicate(const Expr *expr) {
    if (expr->kind != CORE_PRIMITIVE) {
        return false;
    }
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    return info->is_operator && info->result == 'b';
}

static bool has_branches(const Expr *expr) {
    switch (expr->kind) {
    case CORE_LET:
    case CORE_LETREC:
    case CORE_LATENT:
    case CORE_CASE:
    case CORE_JOIN:
    case CORE_JUMP:
        return true;
    default:
        return is_predicate(expr);
    }
}

/* The value of an expression without branches, which may still need evaluating. */
static GOperand compute(Draft *draft, const Expr *expr, bool raw) {
    if (expr->kind == CORE_APPLY && !construct_is_allocation(expr)) {
        return call_for_value(draft, call_application(draft, expr), true);
    }
    if (expr->kind != CORE_PRIMITIVE) {
        bool is_raw =
            expr->kind == CORE_VAR ? expr->var->raw_float : expr->kind == CORE_FLOAT && raw;
        return construct_graph(draft, expr, is_raw);
    }
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    if (!info->is_operator) {
        return call_primitive(draft, expr);
    }
    if (expr->call.primitive == PRIM_BOX_FLOAT || expr->call.primitive == PRIM_UNBOX_FLOAT) {
        return construct_atom(draft, expr->call.operands.items[0], info->result == 'f');
    }
    return draft_emit_value(draft, operation(draft, expr), info->result == 'f',
                            info->result != 'l');
}

/* The E scheme. */
static GOperand evaluate(Draft *draft, const Expr *expr, bool raw) {
    draft_set_origin(draft, expr->origin);
    if (!has_branches(expr)) {
        return construct_represent(draft, call_force(draft, compute(draft, expr, raw)), raw);
    }
    GOperand result = draft_register(draft, NULL, raw, true);
    GBlock *after = draft_block(draft, draft_single(draft, result));
    compile(draft, expr, (Target){.kind = TARGET_BLOCK, .block = after});
    return draft_meet(draft, after).items[0];
}

/* Sending values to targets. */

static void send(Draft *draft, GOperand value, Target target) {
    if (target.kind == TARGET_RETURN) {
        call_leave(draft,
                   (GInstruction){.opcode = G_RETURN, .operands = draft_single(draft, value)});
    } else if (target.unboxed) {
        call_leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
    } else if (target.kind == TARGET_BLOCK) {
        jump(draft, target.block, draft_single(draft, value));
    } else if (value < 0) {
        bool truth = value == draft_immediate(draft, VALUE_TRUE);
        jump(draft, truth ? target.block : target.other, (GList){0});
    } else {
        GCase *truth = ARENA_NEW(draft->arena, GCase);
        *truth = (GCase){VALUE_TRUE, target.block};
        draft_close(draft, (GInstruction){.opcode = G_SWITCH,
                                          .x = value,
                                          .number = 1,
                                          .cases = truth,
                                          .other = target.other});
    }
}

static void send_results(Draft *draft, const Expr *expr, Target target) {
    Exprs operands = expr->call.operands;
    generator_check_limit(draft->generator, draft->origin, operands.count, NODE_MAX_WORDS,
                          "results are given by one function");
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, operands.count);
    for (uint32_t i = 0; i < operands.count; i++) {
        items[i] = construct_atom(draft, operands.items[i],
                                  layout_field_is_raw(expr->call.constructor, i));
    }
    GList results = {items, operands.count};
    if (target.kind == TARGET_RETURN) {
        call_leave(draft, (GInstruction){.opcode = G_RETURN, .operands = results});
    } else {
        jump(draft, target.block, results);
    }
}

static void send_call_results(Draft *draft, const Expr *expr, Target target) {
    GList params = target.block->params;
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = draft_register(draft, NULL, draft_is_raw(draft, params.items[i]), false);
    }
    GList results = {items, params.count};
    call_emit(draft, call_application(draft, expr), results);
    jump(draft, target.block, results);
}

/* The B scheme. */
static void branch(Draft *draft, const Expr *expr, Target target) {
    GInstruction test = operation(draft, expr);
    bool direct = target.kind == TARGET_CONDITION;
    test.next = direct ? target.block : draft_block(draft, (GList){0});
    test.other = direct ? target.other : draft_block(draft, (GList){0});
    draft_close(draft, test);
    if (!direct) {
        draft_open(draft, test.next);
        send(draft, draft_immediate(draft, VALUE_TRUE), target);
        draft_open(draft, test.other);
        send(draft, draft_immediate(draft, VALUE_FALSE), target);
    }
}

static void compile_leaf(Draft *draft, const Expr *expr, Target target) {
    bool is_call = expr->kind == CORE_APPLY && !construct_is_allocation(expr);
    if (is_predicate(expr)) {
        branch(draft, expr, target);
    } else if (expr->kind == CORE_CONSTRUCT && expr->call.constructor->unboxed) {
        send_results(draft, expr, target);
    } else if (is_call && target.kind == TARGET_RETURN) {
        call_leave(draft, call_application(draft, expr));
    } else if (is_call && target.unboxed) {
        send_call_results(draft, expr, target);
    } else if (target.kind == TARGET_RETURN) {
        GOperand value = construct_represent(draft, compute(draft, expr, false), false);
        if (draft_is_evaluated(draft, value)) {
            send(draft, value, target);
        } else {
            call_leave(draft, (GInstruction){.opcode = G_EVAL, .x = value});
        }
    } else {
        GList params = target.block->params;
        bool raw = params.count > 0 && draft_is_raw(draft, params.items[0]);
        send(draft, evaluate(draft, expr, raw), target);
    }
}

/* Cases. */

static void load_fields(Draft *draft, GOperand node, unsigned tag, Layout layout, Vars fields) {
    for (uint32_t i = 0; i < layout.count; i++) {
        GOperand field = draft_bind_register(draft, fields.items[i]);
        draft_emit(draft, (GInstruction){.opcode = G_LOAD,
                                         .result = field,
                                         .x = node,
                                         .tag = tag,
                                         .number = layout.words[i]});
    }
}

static void receive_results(Draft *draft, const Expr *scrutinee, Vars fields) {
    GList results = draft_bind_registers(draft, fields);
    draft_set_origin(draft, scrutinee->origin);
    if (scrutinee->kind == CORE_APPLY) {
        call_emit(draft, call_application(draft, scrutinee), results);
        return;
    }
    GBlock *after = draft_block(draft, results);
    compile(draft, scrutinee, (Target){.kind = TARGET_BLOCK, .block = after, .unboxed = true});
    meet(draft, after, fields);
}

/* What a case on a truth value does for one of the two. NULL if that cannot arrive. */
static const Expr *body_for(const Expr *expr, const Constructor *truth) {
    VECTOR_EACH (alternative, expr->match.alternatives) {
        if (alternative->constructor == truth) {
            return alternative->body;
        }
    }
    return expr->match.otherwise;
}

static void compile_conditional(Draft *draft, const Expr *expr, Target target) {
    const Program *program = draft->generator->program;
    GBlock *blocks[] = {draft_block(draft, (GList){0}), draft_block(draft, (GList){0})};
    const Constructor *truths[] = {program->false_constructor, program->true_constructor};
    compile(draft, expr->match.scrutinee, (Target){TARGET_CONDITION, blocks[1], blocks[0], false});
    for (int truth = 1; truth >= 0; truth--) {
        const Expr *body = body_for(expr, truths[truth]);
        draft_open(draft, blocks[truth]);
        draft_bind(draft, expr->match.binder, draft_immediate(draft, value_from_bool(truth)));
        if (body != NULL) {
            compile(draft, body, target);
        } else {
            call_leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
        }
    }
}

static void open_alternative(Draft *draft, const Alternative *alternative, GOperand value) {
    if (alternative->fields.count > 0) {
        Layout layout =
            layout_of_constructor(draft->generator, alternative->constructor, draft->origin);
        load_fields(draft, value, layout.tag, layout, alternative->fields);
    }
}

static void compile_alternatives(Draft *draft, const Expr *expr, GOperand value, Target target) {
    Alternatives alternatives = expr->match.alternatives;
    GBlock **blocks = ARENA_ARRAY(draft->arena, GBlock *, alternatives.count);
    for (uint32_t i = 0; i < alternatives.count; i++) {
        blocks[i] = draft_block(draft, (GList){0});
    }
    GBlock *otherwise = expr->match.otherwise != NULL ? draft_block(draft, (GList){0}) : NULL;
    switch_compile(draft, value, alternatives, blocks, otherwise);
    for (uint32_t i = 0; i < alternatives.count; i++) {
        draft_open(draft, blocks[i]);
        open_alternative(draft, &alternatives.items[i], value);
        compile(draft, alternatives.items[i].body, target);
    }
    if (otherwise != NULL) {
        draft_open(draft, otherwise);
        compile(draft, expr->match.otherwise, target);
    }
}

/* Returns what is left to compile if there is only one way on, and otherwise NULL. */
static const Expr *compile_case(Draft *draft, const Expr *expr, Target target) {
    Alternatives alternatives = expr->match.alternatives;
    const Constructor *first = alternatives.count > 0 ? alternatives.items[0].constructor : NULL;
    if (first != NULL && first->unboxed) {
        receive_results(draft, expr->match.scrutinee, alternatives.items[0].fields);
        return alternatives.items[0].body;
    }
    if (first != NULL && first->type == draft->generator->program->true_constructor->type) {
        compile_conditional(draft, expr, target);
        return NULL;
    }
    GOperand value = evaluate(draft, expr->match.scrutinee, expr->match.binder->raw_float);
    draft_bind(draft, expr->match.binder, value);
    if (alternatives.count == 0) {
        if (expr->match.otherwise == NULL) {
            call_leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
        }
        return expr->match.otherwise;
    }
    if (alternatives.count == 1 && expr->match.otherwise == NULL) {
        open_alternative(draft, &alternatives.items[0], value);
        return alternatives.items[0].body;
    }
    compile_alternatives(draft, expr, value, target);
    return NULL;
}

/* Compiles the outermost form, and returns the expression that follows on from it, if any. */
static const Expr *compile_step(Draft *draft, const Expr *expr, Target target) {
    GBlock **labels = draft->generator->labels;
    switch (expr->kind) {
    case CORE_LET:
        draft_bind(draft, expr->let.var, construct_graph(draft, expr->let.value, false));
        return expr->let.body;
    case CORE_LETREC:
        construct_recursively(draft, expr->letrec.bindings);
        return expr->letrec.body;
    case CORE_LATENT:
        construct_latent(draft, expr);
        return expr->let.body;
    case CORE_CASE:
        return compile_case(draft, expr, target);
    case CORE_JOIN:
        labels[expr->join.label->id] =
            draft_block(draft, draft_bind_registers(draft, expr->join.params));
        compile(draft, expr->join.body, target);
        meet(draft, labels[expr->join.label->id], expr->join.params);
        return expr->join.target;
    case CORE_JUMP: {
        GBlock *block = labels[expr->call.label->id];
        jump(draft, block, construct_atoms_for_params(draft, expr->call.operands, block->params));
        return NULL;
    }
    default:
        compile_leaf(draft, expr, target);
        return NULL;
    }
}

/* Leaves no block open. */
static void compile(Draft *draft, const Expr *expr, Target target) {
    while (expr != NULL) {
        draft_set_origin(draft, expr->origin);
        expr = compile_step(draft, expr, target);
    }
}

/* Entries. */

static void enter_thunk(Draft *draft) {
    Vars params = layout_params(draft->global);
    draft->self = draft_register(draft, "self", false, false);
    draft_open(draft, draft_block(draft, draft_single(draft, draft->self)));
    if (params.count > 0) {
        /* These loads have a block to themselves, so that they come before any safepoint. */
        Layout layout = layout_of_captures(draft->generator, draft->global, params.count);
        load_fields(draft, draft->self, TAG_THUNK, layout, params);
        GBlock *body = draft_block(draft, (GList){0});
        jump(draft, body, (GList){0});
        draft_open(draft, body);
    }
    if (draft->global->entered_once) {
        draft->self = G_NONE;
    }
}

static void enter_closure(Draft *draft, uint32_t captured) {
    Vars params = layout_params(draft->global);
    Operands received = {0};
    VECTOR_PUSH(draft->arena, &received, draft_register(draft, "closure", false, true));
    for (uint32_t i = captured; i < params.count; i++) {
        VECTOR_PUSH(draft->arena, &received, draft_bind_register(draft, params.items[i]));
    }
    draft_open(draft, draft_block(draft, (GList){received.items, received.count}));
    Layout layout = layout_of_captures(draft->generator, draft->global, captured);
    load_fields(draft, received.items[0], TAG_OTHER, layout, params);
}

static void pass_params_on(Draft *draft) {
    Vars params = layout_params(draft->global);
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = draft->generator->variables[params.items[i]->id];
    }
    uint32_t id = generator_request(draft->generator, draft->global, G_ENTRY_FUNCTION, 0);
    call_leave(draft,
               (GInstruction){.opcode = G_CALL, .number = id, .operands = {items, params.count}});
}

void schemes_compile(Draft *draft, const Request *request) {
    const Global *global = draft->global;
    GlobalState *state = &draft->generator->globals[global->id];
    if (request->kind == G_ENTRY_THUNK) {
        enter_thunk(draft);
    } else if (request->kind == G_ENTRY_FUNCTION) {
        generator_check_limit(draft->generator, global->origin, layout_params(global).count,
                              NODE_MAX_WORDS, "arguments and outer variables go to one function");
        draft_open(draft, draft_block(draft, draft_bind_registers(draft, layout_params(global))));
    } else {
        enter_closure(draft, request->captured);
        if (state->is_called || state->is_inlined) {
            pass_params_on(draft);
            return;
        }
        state->is_inlined = true;
    }
    const Expr *body = global->body->kind == CORE_LAMBDA ? global->body->lambda.body : global->body;
    compile(draft, body, (Target){.kind = TARGET_RETURN});
}
