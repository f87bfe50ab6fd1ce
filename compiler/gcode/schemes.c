/* The compilation schemes of Peyton Jones's chapters 18 to 21, for registers instead of a stack.
 *
 * C builds graph, and E evaluates. R, for tail position, and B, for conditions, are one traversal
 * with E's nested cases: they differ only in the Target that receives the value.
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

static void bind(Draft *draft, const Var *var, GOperand operand) {
    draft->generator->variables[var->id] = operand;
    if (operand > 0 && draft->registers.items[operand].name == NULL) {
        draft->registers.items[operand].name = var->name;
    }
}

static GOperand bind_register(Draft *draft, const Var *var) {
    GOperand fresh = draft_register(draft, var->name, var->raw_float, var->evaluated);
    bind(draft, var, fresh);
    return fresh;
}

static GList bind_registers(Draft *draft, Vars vars) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, vars.count);
    for (uint32_t i = 0; i < vars.count; i++) {
        items[i] = bind_register(draft, vars.items[i]);
    }
    return (GList){items, vars.count};
}

static void meet(Draft *draft, GBlock *block, Vars params) {
    GList operands = draft_meet(draft, block);
    for (uint32_t i = 0; i < params.count; i++) {
        bind(draft, params.items[i], operands.items[i]);
    }
}

static GList one(Draft *draft, GOperand operand) {
    return draft_list(draft, &operand, 1);
}

static void jump(Draft *draft, GBlock *block, GList operands) {
    draft_close(draft, (GInstruction){.opcode = G_JUMP, .next = block, .operands = operands});
}

static GOperand emit_value(Draft *draft, GInstruction instruction, bool raw, bool evaluated) {
    instruction.result = draft_register(draft, NULL, raw, evaluated);
    draft_emit(draft, instruction);
    return instruction.result;
}

/* A value that is never produced, such as the result of `error`, can reach a place of either
 * representation. */
static GOperand represent(Draft *draft, GOperand operand, bool raw) {
    if (draft_is_raw(draft, operand) == raw) {
        return operand;
    }
    GInstruction unbox = {.opcode = G_LOAD, .x = operand, .tag = TAG_FLOAT, .number = 1};
    GInstruction box = {.opcode = G_NEW,
                        .tag = TAG_FLOAT,
                        .header = NODE_FLOAT_HEADER,
                        .operands = one(draft, operand)};
    return emit_value(draft, raw ? unbox : box, raw, true);
}

/* The C scheme. */

static GOperand atom(Draft *draft, const Expr *expr, bool raw) {
    Generator *generator = draft->generator;
    if (expr->kind == CORE_VAR) {
        return represent(draft, generator->variables[expr->var->id], raw);
    }
    GConstant constant = statics_constant(generator, expr, raw);
    return represent(draft, generator_constant(generator, constant.kind, constant.word), raw);
}

static GList boxed_atoms(Draft *draft, Expr *const *exprs, uint32_t count) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, count);
    for (uint32_t i = 0; i < count; i++) {
        items[i] = atom(draft, exprs[i], false);
    }
    return (GList){items, count};
}

static GList atoms_for_params(Draft *draft, Exprs exprs, GList params) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = atom(draft, exprs.items[i], draft_is_raw(draft, params.items[i]));
    }
    return (GList){items, params.count};
}

static GOperand *payload(Draft *draft, Layout layout, Exprs operands) {
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, layout.count);
    for (uint32_t i = 0; i < layout.count; i++) {
        uint32_t word = layout.words[i];
        items[word - 1] = atom(draft, operands.items[i], word > layout.values);
    }
    return items;
}

static const Global *known_function(const Expr *apply) {
    const Expr *function = apply->call.function;
    bool known = function->kind == CORE_GLOBAL && function->global->form == GLOBAL_FUNCTION;
    return known ? function->global : NULL;
}

static bool is_allocation(const Expr *expr) {
    if (expr->kind == CORE_APPLY) {
        const Global *function = known_function(expr);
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
        const Global *code = expr->kind == CORE_APPLY ? known_function(expr) : expr->call.code;
        layout = layout_of_closure(generator, code, expr->call.operands.count);
    }
    *fields = payload(draft, layout, expr->call.operands);
    return (GInstruction){.opcode = G_NEW,
                          .tag = layout.tag,
                          .header = layout.header,
                          .operands = {*fields, layout.count}};
}

static GOperand construct(Draft *draft, const Expr *expr, bool raw) {
    if (!is_allocation(expr) || statics_can_hold(expr)) {
        return atom(draft, expr, raw);
    }
    GOperand *fields;
    GInstruction node = allocation(draft, expr, &fields);
    return emit_value(draft, node, false, node.tag != TAG_THUNK);
}

static void construct_recursively(Draft *draft, Bindings bindings) {
    VECTOR(GInstruction) ties = {0};
    VECTOR_EACH (binding, bindings) {
        const Expr *value = binding->value;
        if (statics_can_hold(value)) {
            bind(draft, binding->var, atom(draft, value, false));
        } else {
            GOperand node = draft_register(draft, NULL, false, value->kind != CORE_SUSPEND);
            draft->registers.items[node].pending = true;
            bind(draft, binding->var, node);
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
    return emit_value(draft, move, draft_is_raw(draft, operand), false);
}

static void bind_latent(Draft *draft, const Expr *expr) {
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
    bind(draft, expr->let.var, latent->variable);
}

/* Calls. */

static void call(Draft *draft, GInstruction instruction, GList results) {
    instruction.next = draft_block(draft, results);
    draft_close(draft, instruction);
    draft_open(draft, instruction.next);
}

static GOperand call_for_value(Draft *draft, GInstruction instruction, bool evaluated) {
    GOperand result = draft_register(draft, NULL, false, evaluated);
    call(draft, instruction, one(draft, result));
    return result;
}

static void leave(Draft *draft, GInstruction instruction) {
    instruction.y = draft->self;
    draft_close(draft, instruction);
}

static GOperand force(Draft *draft, GOperand operand) {
    if (draft_is_evaluated(draft, operand)) {
        return operand;
    }
    return call_for_value(draft, (GInstruction){.opcode = G_EVAL, .x = operand}, true);
}

static GInstruction direct_call(Draft *draft, const Global *function, Exprs operands) {
    Vars params = layout_params(function);
    GOperand *items = ARENA_ARRAY(draft->arena, GOperand, params.count);
    for (uint32_t i = 0; i < params.count; i++) {
        items[i] = atom(draft, operands.items[i], params.items[i]->raw_float);
    }
    uint32_t id = generator_request(draft->generator, function, G_ENTRY_FUNCTION, 0);
    return (GInstruction){.opcode = G_CALL, .number = id, .operands = {items, params.count}};
}

/* Emits all of an application but the last call, and returns that. */
static GInstruction application(Draft *draft, const Expr *expr) {
    Generator *generator = draft->generator;
    Exprs operands = expr->call.operands;
    const Global *known = known_function(expr);
    uint32_t used = known != NULL ? layout_params(known).count : 0;
    GOperand function;
    if (known != NULL) {
        GInstruction first = direct_call(draft, known, operands);
        if (used == operands.count) {
            return first;
        }
        function = call_for_value(draft, first, true);
    } else {
        function = force(draft, atom(draft, expr->call.function, false));
    }
    for (;;) {
        uint32_t left = operands.count - used;
        uint32_t count = left < NODE_MAX_ARITY ? left : NODE_MAX_ARITY;
        GList arguments = boxed_atoms(draft, operands.items + used, count);
        GInstruction apply = {.opcode = G_APPLY, .x = function, .operands = arguments};
        generator->max_applied = count > generator->max_applied ? count : generator->max_applied;
        if (count == left) {
            return apply;
        }
        function = call_for_value(draft, apply, true);
        used += count;
    }
}

static GOperand call_primitive(Draft *draft, const Expr *expr) {
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    if (info->trait == TRAIT_READS || info->trait == TRAIT_WRITES) {
        call(draft, (GInstruction){.opcode = G_PRIMITIVE, .number = G_AWAIT_NEED}, (GList){0});
    }
    GInstruction instruction = {
        .opcode = G_PRIMITIVE,
        .number = expr->call.primitive - G_OPERATOR_COUNT,
        .operands = boxed_atoms(draft, expr->call.operands.items, info->arity),
    };
    GOperand result = call_for_value(draft, instruction, info->result != 'l');
    if (info->result == 'x') {
        leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
    }
    return result;
}

static GInstruction operation(Draft *draft, const Expr *expr) {
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    GOperand operands[2] = {G_NONE, G_NONE};
    for (uint32_t i = 0; i < info->arity; i++) {
        operands[i] = atom(draft, expr->call.operands.items[i], info->operands[i] == 'f');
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
    if (expr->kind == CORE_APPLY && !is_allocation(expr)) {
        return call_for_value(draft, application(draft, expr), true);
    }
    if (expr->kind != CORE_PRIMITIVE) {
        bool is_raw =
            expr->kind == CORE_VAR ? expr->var->raw_float : expr->kind == CORE_FLOAT && raw;
        return construct(draft, expr, is_raw);
    }
    const CorePrimitiveInfo *info = core_primitive_info(expr->call.primitive);
    if (!info->is_operator) {
        return call_primitive(draft, expr);
    }
    if (expr->call.primitive == PRIM_BOX_FLOAT || expr->call.primitive == PRIM_UNBOX_FLOAT) {
        return atom(draft, expr->call.operands.items[0], info->result == 'f');
    }
    return emit_value(draft, operation(draft, expr), info->result == 'f', info->result != 'l');
}

/* The E scheme. */
static GOperand evaluate(Draft *draft, const Expr *expr, bool raw) {
    draft_set_origin(draft, expr->origin);
    if (!has_branches(expr)) {
        return represent(draft, force(draft, compute(draft, expr, raw)), raw);
    }
    GOperand result = draft_register(draft, NULL, raw, true);
    GBlock *after = draft_block(draft, one(draft, result));
    compile(draft, expr, (Target){.kind = TARGET_BLOCK, .block = after});
    return draft_meet(draft, after).items[0];
}

/* Sending values to targets. */

static void send(Draft *draft, GOperand value, Target target) {
    if (target.kind == TARGET_RETURN) {
        leave(draft, (GInstruction){.opcode = G_RETURN, .operands = one(draft, value)});
    } else if (target.unboxed) {
        leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
    } else if (target.kind == TARGET_BLOCK) {
        jump(draft, target.block, one(draft, value));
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
        items[i] = atom(draft, operands.items[i], layout_field_is_raw(expr->call.constructor, i));
    }
    GList results = {items, operands.count};
    if (target.kind == TARGET_RETURN) {
        leave(draft, (GInstruction){.opcode = G_RETURN, .operands = results});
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
    call(draft, application(draft, expr), results);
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
    bool is_call = expr->kind == CORE_APPLY && !is_allocation(expr);
    if (is_predicate(expr)) {
        branch(draft, expr, target);
    } else if (expr->kind == CORE_CONSTRUCT && expr->call.constructor->unboxed) {
        send_results(draft, expr, target);
    } else if (is_call && target.kind == TARGET_RETURN) {
        leave(draft, application(draft, expr));
    } else if (is_call && target.unboxed) {
        send_call_results(draft, expr, target);
    } else if (target.kind == TARGET_RETURN) {
        GOperand value = represent(draft, compute(draft, expr, false), false);
        if (draft_is_evaluated(draft, value)) {
            send(draft, value, target);
        } else {
            leave(draft, (GInstruction){.opcode = G_EVAL, .x = value});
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
        GOperand field = bind_register(draft, fields.items[i]);
        draft_emit(draft, (GInstruction){.opcode = G_LOAD,
                                         .result = field,
                                         .x = node,
                                         .tag = tag,
                                         .number = layout.words[i]});
    }
}

static void receive_results(Draft *draft, const Expr *scrutinee, Vars fields) {
    GList results = bind_registers(draft, fields);
    draft_set_origin(draft, scrutinee->origin);
    if (scrutinee->kind == CORE_APPLY) {
        call(draft, application(draft, scrutinee), results);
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
        bind(draft, expr->match.binder, draft_immediate(draft, value_from_bool(truth)));
        if (body != NULL) {
            compile(draft, body, target);
        } else {
            leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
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
    bind(draft, expr->match.binder, value);
    if (alternatives.count == 0) {
        if (expr->match.otherwise == NULL) {
            leave(draft, (GInstruction){.opcode = G_UNREACHABLE});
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
        bind(draft, expr->let.var, construct(draft, expr->let.value, false));
        return expr->let.body;
    case CORE_LETREC:
        construct_recursively(draft, expr->letrec.bindings);
        return expr->letrec.body;
    case CORE_LATENT:
        bind_latent(draft, expr);
        return expr->let.body;
    case CORE_CASE:
        return compile_case(draft, expr, target);
    case CORE_JOIN:
        labels[expr->join.label->id] = draft_block(draft, bind_registers(draft, expr->join.params));
        compile(draft, expr->join.body, target);
        meet(draft, labels[expr->join.label->id], expr->join.params);
        return expr->join.target;
    case CORE_JUMP: {
        GBlock *block = labels[expr->call.label->id];
        jump(draft, block, atoms_for_params(draft, expr->call.operands, block->params));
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
    draft_open(draft, draft_block(draft, one(draft, draft->self)));
    if (params.count > 0) {
        /* These loads have a block to themselves, so that they come before any safepoint. */
        Layout layout = layout_of_captures(draft->generator, draft->global, params.count);
        load_fields(draft, draft->self, TAG_THUNK, layout, params);
        GBlock *body = draft_block(draft, (GList){0});
        jump(draft, body, (GList){0});
        draft_open(draft, body);
    }
}

static void enter_closure(Draft *draft, uint32_t captured) {
    Vars params = layout_params(draft->global);
    Operands received = {0};
    VECTOR_PUSH(draft->arena, &received, draft_register(draft, "closure", false, true));
    for (uint32_t i = captured; i < params.count; i++) {
        VECTOR_PUSH(draft->arena, &received, bind_register(draft, params.items[i]));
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
    leave(draft, (GInstruction){.opcode = G_CALL, .number = id, .operands = {items, params.count}});
}

void schemes_compile(Draft *draft, const Request *request) {
    const Global *global = draft->global;
    GlobalState *state = &draft->generator->globals[global->id];
    if (request->kind == G_ENTRY_THUNK) {
        enter_thunk(draft);
    } else if (request->kind == G_ENTRY_FUNCTION) {
        generator_check_limit(draft->generator, global->origin, layout_params(global).count,
                              NODE_MAX_WORDS, "arguments and outer variables go to one function");
        draft_open(draft, draft_block(draft, bind_registers(draft, layout_params(global))));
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
