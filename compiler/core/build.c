#include "compiler/core/build.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

Program *core_program(Arena *arena) {
    Program *program = ARENA_NEW(arena, Program);
    program->arena = arena;
    DataType *truth = core_data_type(program, "bool");
    program->false_constructor = core_constructor(program, truth, "False", 0);
    program->true_constructor = core_constructor(program, truth, "True", 0);
    DataType *list = core_data_type(program, "list");
    program->nil = core_constructor(program, list, "Nil", 0);
    program->cons = core_constructor(program, list, "Cons", 2);
    return program;
}

DataType *core_data_type(Program *program, const char *name) {
    DataType *type = ARENA_NEW(program->arena, DataType);
    type->name = name;
    return type;
}

static void rank_among_boxed(Constructor *added) {
    VECTOR_EACH (other, added->type->constructors) {
        if ((*other)->arity > added->arity) {
            (*other)->rank++;
        } else if ((*other)->arity > 0) {
            added->rank++;
        }
    }
}

Constructor *core_constructor(Program *program, DataType *type, const char *name, uint32_t arity) {
    Constructor *constructor = ARENA_NEW(program->arena, Constructor);
    constructor->name = name;
    constructor->type = type;
    constructor->id = program->constructor_count++;
    constructor->arity = arity;
    constructor->strict = ARENA_ARRAY(program->arena, bool, arity);
    if (arity == 0) {
        constructor->rank = type->nullary_count++;
    } else {
        rank_among_boxed(constructor);
    }
    VECTOR_PUSH(program->arena, &type->constructors, constructor);
    return constructor;
}

static Constructor *new_product(Program *program, const char *prefix, uint32_t arity) {
    const char *name = arena_format(program->arena, "%s%u", prefix, arity);
    return core_constructor(program, core_data_type(program, name), name, arity);
}

Constructor *core_tuple(Program *program, uint32_t arity) {
    while (program->tuples.count <= arity) {
        VECTOR_PUSH(program->arena, &program->tuples,
                    new_product(program, "Tuple", program->tuples.count));
    }
    return program->tuples.items[arity];
}

Constructor *core_results(Program *program, uint32_t arity) {
    Constructor *results = new_product(program, "Results", arity);
    results->unboxed = true;
    return results;
}

Global *core_new_global(Builder b, const char *name) {
    Global *global = ARENA_NEW(b.program->arena, Global);
    global->name = name;
    global->id = b.program->global_count++;
    global->origin = b.origin;
    global->facts.changed = true;
    VECTOR_PUSH(b.program->arena, &b.program->globals, global);
    return global;
}

Var *core_new_var(Program *program, const char *name) {
    Var *var = ARENA_NEW(program->arena, Var);
    var->name = name;
    var->id = program->var_count++;
    return var;
}

Var *core_new_evaluated_var(Program *program, const char *name) {
    Var *var = core_new_var(program, name);
    var->evaluated = true;
    return var;
}

Var *core_var_like(Program *program, const Var *model) {
    Var *var = core_new_var(program, model->name);
    var->evaluated = model->evaluated;
    var->raw_float = model->raw_float;
    return var;
}

const char *core_role_name(Role role) {
    static const char *const names[ROLE_COUNT] = {
#define ROLE(id, name, arity) #name,
#include "compiler/core/roles.def"
#undef ROLE
    };
    return names[role];
}

Exprs core_exprs(Builder b, Expr *const *items, uint32_t count) {
    return (Exprs){arena_copy(b.program->arena, items, count * sizeof(Expr *)), count, count};
}

Vars core_vars(Builder b, Var *const *items, uint32_t count) {
    return (Vars){arena_copy(b.program->arena, items, count * sizeof(Var *)), count, count};
}

Vars core_fields(Program *program, const Constructor *constructor) {
    Vars fields = {0};
    while (fields.count < constructor->arity) {
        Var *field = core_new_var(program, "field");
        field->evaluated = constructor->strict[fields.count];
        VECTOR_PUSH(program->arena, &fields, field);
    }
    return fields;
}

Exprs core_concat(Builder b, Exprs first, Exprs second) {
    first.capacity = first.count;
    VECTOR_EACH (item, second) {
        VECTOR_PUSH(b.program->arena, &first, *item);
    }
    return first;
}

Vars core_concat_vars(Builder b, Vars first, Vars second) {
    first.capacity = first.count;
    VECTOR_EACH (item, second) {
        VECTOR_PUSH(b.program->arena, &first, *item);
    }
    return first;
}

Exprs core_uses(Builder b, Vars vars) {
    Exprs uses = {ARENA_ARRAY(b.program->arena, Expr *, vars.count), vars.count, vars.count};
    for (uint32_t i = 0; i < vars.count; i++) {
        uses.items[i] = core_var(b, vars.items[i]);
    }
    return uses;
}

Expr *core_node(Builder b, ExprKind kind) {
    Expr *expr = ARENA_NEW(b.program->arena, Expr);
    expr->kind = kind;
    expr->origin = b.origin;
    return expr;
}

Expr *core_var(Builder b, Var *var) {
    Expr *expr = core_node(b, CORE_VAR);
    expr->var = var;
    return expr;
}

Expr *core_global(Builder b, Global *global) {
    Expr *expr = core_node(b, CORE_GLOBAL);
    expr->global = global;
    return expr;
}

Expr *core_integer(Builder b, int64_t value) {
    if (value < CORE_INTEGER_MIN || value > CORE_INTEGER_MAX) {
        return core_decimal(b, arena_format(b.program->arena, "%lld", (long long)value));
    }
    Expr *expr = core_node(b, CORE_INTEGER);
    expr->integer = value;
    return expr;
}

Expr *core_decimal(Builder b, const char *digits) {
    errno = 0;
    long long value = strtoll(digits, NULL, 10);
    if (errno == 0 && value >= CORE_INTEGER_MIN && value <= CORE_INTEGER_MAX) {
        return core_integer(b, value);
    }
    Expr *expr = core_node(b, CORE_BIG);
    expr->digits = arena_string(b.program->arena, digits, strlen(digits));
    return expr;
}

Expr *core_float(Builder b, double value) {
    Expr *expr = core_node(b, CORE_FLOAT);
    expr->real = value;
    return expr;
}

Expr *core_string(Builder b, const uint32_t *codes, uint32_t length) {
    if (length == 0) {
        return core_nil(b);
    }
    Expr *expr = core_node(b, CORE_STRING);
    expr->string.codes = arena_copy(b.program->arena, codes, length * sizeof(uint32_t));
    expr->string.length = length;
    return expr;
}

Expr *core_text(Builder b, const char *text) {
    uint32_t *codes = ARENA_ARRAY(b.program->arena, uint32_t, strlen(text));
    uint32_t length = 0;
    for (const unsigned char *byte = (const unsigned char *)text; *byte != 0; byte++) {
        if ((*byte & 0xC0) == 0x80 && length > 0) {
            codes[length - 1] = codes[length - 1] << 6 | (*byte & 0x3F);
        } else {
            unsigned payload = *byte < 0x80 ? 0x7F : *byte < 0xE0 ? 0x1F : *byte < 0xF0 ? 0xF : 0x7;
            codes[length++] = *byte & payload;
        }
    }
    return core_string(b, codes, length);
}

Expr *core_bool(Builder b, bool value) {
    Program *program = b.program;
    return core_construct(b, value ? program->true_constructor : program->false_constructor,
                          (Exprs){0});
}

Expr *core_nil(Builder b) {
    return core_construct(b, b.program->nil, (Exprs){0});
}

static Expr *with_operands(Builder b, ExprKind kind, Exprs operands) {
    Expr *expr = core_node(b, kind);
    expr->call.operands = operands;
    return expr;
}

Expr *core_construct(Builder b, Constructor *constructor, Exprs operands) {
    Expr *expr = with_operands(b, CORE_CONSTRUCT, operands);
    expr->call.constructor = constructor;
    return expr;
}

Expr *core_construct_strictly(Builder b, Constructor *constructor, Exprs operands) {
    Expr *result = core_construct(b, constructor, operands);
    for (uint32_t i = operands.count; i-- > 0;) {
        if (constructor->strict[i]) {
            Var *field = core_new_var(b.program, "field");
            result = core_case(b, operands.items[i], field, result);
            operands.items[i] = core_var(b, field);
        }
    }
    return result;
}

Expr *core_cons(Builder b, Expr *head, Expr *tail) {
    Expr *operands[] = {head, tail};
    return core_construct(b, b.program->cons, core_exprs(b, operands, 2));
}

Expr *core_primitive(Builder b, CorePrimitive primitive, Exprs operands) {
    Expr *expr = with_operands(b, CORE_PRIMITIVE, operands);
    expr->call.primitive = primitive;
    return expr;
}

Expr *core_apply(Builder b, Expr *function, Exprs operands) {
    if (operands.count == 0) {
        return function;
    }
    Expr *expr = with_operands(b, CORE_APPLY, operands);
    expr->call.function = function;
    return expr;
}

Expr *core_call(Builder b, Global *function, Exprs operands) {
    return core_apply(b, core_global(b, function), operands);
}

Expr *core_lambda(Builder b, Vars params, Expr *body) {
    if (params.count == 0) {
        return body;
    }
    Expr *expr = core_node(b, CORE_LAMBDA);
    expr->lambda.params = params;
    expr->lambda.body = body;
    return expr;
}

Expr *core_let(Builder b, Var *var, Expr *value, Expr *body) {
    Expr *expr = core_node(b, CORE_LET);
    expr->let.var = var;
    expr->let.value = value;
    expr->let.body = body;
    return expr;
}

Expr *core_letrec(Builder b, Bindings bindings, Expr *body) {
    if (bindings.count == 0) {
        return body;
    }
    Expr *expr = core_node(b, CORE_LETREC);
    expr->letrec.bindings = bindings;
    expr->letrec.body = body;
    return expr;
}

Expr *core_latent(Builder b, Var *var, Expr *value, Expr *body) {
    Expr *expr = core_let(b, var, value, body);
    expr->kind = CORE_LATENT;
    return expr;
}

Expr *core_join(Builder b, Var *label, Vars params, Expr *target, Expr *body) {
    Expr *expr = core_node(b, CORE_JOIN);
    expr->join.label = label;
    expr->join.params = params;
    expr->join.target = target;
    expr->join.body = body;
    return expr;
}

Expr *core_jump(Builder b, Var *label, Exprs operands) {
    Expr *expr = with_operands(b, CORE_JUMP, operands);
    expr->call.label = label;
    return expr;
}

Expr *core_case(Builder b, Expr *scrutinee, Var *binder, Expr *otherwise) {
    Expr *expr = core_node(b, CORE_CASE);
    expr->match.scrutinee = scrutinee;
    expr->match.binder = binder != NULL ? binder : core_new_var(b.program, "v");
    expr->match.binder->evaluated = true;
    expr->match.otherwise = otherwise;
    return expr;
}

void core_add_alternative(Builder b, Expr *match, Constructor *constructor, Vars fields,
                          Expr *body) {
    for (uint32_t i = 0; i < fields.count; i++) {
        fields.items[i]->evaluated |= constructor->strict[i];
    }
    Alternative alternative = {.constructor = constructor, .fields = fields, .body = body};
    VECTOR_PUSH(b.program->arena, &match->match.alternatives, alternative);
}

void core_add_integer_alternative(Builder b, Expr *match, int64_t integer, Expr *body) {
    Alternative alternative = {.integer = integer, .body = body};
    VECTOR_PUSH(b.program->arena, &match->match.alternatives, alternative);
}

Expr *core_if(Builder b, Expr *condition, Expr *yes, Expr *no) {
    Expr *match = core_case(b, condition, NULL, NULL);
    core_add_alternative(b, match, b.program->true_constructor, (Vars){0}, yes);
    core_add_alternative(b, match, b.program->false_constructor, (Vars){0}, no);
    return match;
}

Expr *core_select(Builder b, Expr *value, Constructor *constructor, uint32_t field) {
    Vars fields = core_fields(b.program, constructor);
    Expr *match = core_case(b, value, NULL, NULL);
    core_add_alternative(b, match, constructor, fields, core_var(b, fields.items[field]));
    return match;
}

Expr *core_fail(Builder b, const char *message) {
    Expr *text = core_text(b, message);
    return core_primitive(b, PRIM_FAIL, core_exprs(b, &text, 1));
}

Expr *prefix_let(Builder b, Prefix *prefix, const char *name, Expr *value) {
    Expr *let = core_let(b, core_new_var(b.program, name), value, NULL);
    prefix_extend(prefix, let, &let->let.body);
    return core_var(b, let->let.var);
}

Expr *prefix_evaluate(Builder b, Prefix *prefix, const char *name, Expr *value) {
    Expr *match = core_case(b, value, core_new_var(b.program, name), NULL);
    prefix_extend(prefix, match, &match->match.otherwise);
    return core_var(b, match->match.binder);
}

void prefix_test(Builder b, Prefix *prefix, Expr *condition, bool wanted, Expr *otherwise) {
    Expr *match = core_if(b, condition, otherwise, otherwise);
    prefix_extend(prefix, match, &match->match.alternatives.items[wanted ? 0 : 1].body);
}

Vars prefix_uncons(Builder b, Prefix *prefix, Expr *list, Expr *if_empty) {
    Vars fields = core_fields(b.program, b.program->cons);
    Expr *match = core_case(b, list, NULL, NULL);
    core_add_alternative(b, match, b.program->nil, (Vars){0}, if_empty);
    core_add_alternative(b, match, b.program->cons, fields, NULL);
    prefix_extend(prefix, match, &match->match.alternatives.items[1].body);
    return fields;
}
