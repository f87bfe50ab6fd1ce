#include "compiler/miranda/encode.h"

#include <string.h>

typedef enum Tag {
    TAG_VARIABLE,
    TAG_KNOWN,
    TAG_INTEGER,
    TAG_NUMERAL,
    TAG_STRING,
    TAG_APPLY,
    TAG_LAMBDA,
    TAG_LETREC,
    TAG_EVALUATE,
    TAG_IF_INTEGER,
} Tag;

typedef struct Encoder {
    Arena *arena;
    const Numbering *numbering;
    Code *code;
    Table depths; /* by variable: how many are in scope once it is */
    bool complete;
} Encoder;

static void encode(Encoder *e, const Expr *expr, uintptr_t depth);

static void put(Encoder *e, int64_t word) {
    VECTOR_PUSH(e->arena, e->code, word);
}

static void put_tagged(Encoder *e, Tag tag, int64_t word) {
    put(e, tag);
    put(e, word);
}

static uintptr_t bind(Encoder *e, const Var *var, uintptr_t depth) {
    table_put(e->arena, &e->depths, var, (void *)(depth + 1));
    return depth + 1;
}

static void put_variable(Encoder *e, const Var *var, uintptr_t depth) {
    put_tagged(e, TAG_VARIABLE, (int64_t)(depth - (uintptr_t)table_get(&e->depths, var)));
}

static void put_known(Encoder *e, const void *key, int offset) {
    intptr_t number = (intptr_t)table_get(e->numbering, key);
    e->complete &= number != 0;
    put_tagged(e, TAG_KNOWN, number - 1 + offset);
}

static void put_numeral(Encoder *e, const char *text) {
    put_tagged(e, TAG_NUMERAL, (int64_t)strlen(text));
    for (; *text != '\0'; text++) {
        put(e, *text);
    }
}

static void put_applications(Encoder *e, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        put(e, TAG_APPLY);
    }
}

static void encode_lambda(Encoder *e, Vars params, const Expr *body, uintptr_t depth) {
    VECTOR_EACH (param, params) {
        put(e, TAG_LAMBDA);
        depth = bind(e, *param, depth);
    }
    encode(e, body, depth);
}

static void encode_letrec(Encoder *e, Bindings bindings, const Expr *body, uintptr_t depth) {
    put_tagged(e, TAG_LETREC, bindings.count);
    for (uint32_t i = bindings.count; i-- > 0;) {
        depth = bind(e, bindings.items[i].var, depth);
    }
    VECTOR_EACH (binding, bindings) {
        encode(e, binding->value, depth);
    }
    encode(e, body, depth);
}

static void encode_call(Encoder *e, const Expr *expr, uintptr_t depth) {
    put_applications(e, expr->call.operands.count);
    if (expr->kind == CORE_APPLY) {
        encode(e, expr->call.function, depth);
    } else if (expr->kind == CORE_JUMP) {
        put_variable(e, expr->call.label, depth);
    } else if (expr->kind == CORE_CONSTRUCT) {
        put_known(e, expr->call.constructor, 0);
    } else {
        put_known(e, core_primitive_info(expr->call.primitive), 0);
    }
    VECTOR_EACH (operand, expr->call.operands) {
        encode(e, *operand, depth);
    }
}

static void encode_case(Encoder *e, const Expr *expr, uintptr_t depth) {
    put(e, TAG_EVALUATE);
    encode(e, expr->match.scrutinee, depth);
    depth = bind(e, expr->match.binder, depth);
    VECTOR_EACH (alternative, expr->match.alternatives) {
        if (alternative->constructor != NULL) {
            put_applications(e, 3);
            put_known(e, alternative->constructor, 1);
            put_variable(e, expr->match.binder, depth);
        } else {
            put_tagged(e, TAG_IF_INTEGER, alternative->integer);
        }
        encode_lambda(e, alternative->fields, alternative->body, depth);
    }
    if (expr->match.otherwise != NULL) {
        encode(e, expr->match.otherwise, depth);
    } else {
        put_variable(e, expr->match.binder, depth); /* never reached */
    }
}

static void encode(Encoder *e, const Expr *expr, uintptr_t depth) {
    switch (expr->kind) {
    case CORE_VAR:
        put_variable(e, expr->var, depth);
        break;
    case CORE_GLOBAL:
        put_known(e, expr->global, 0);
        break;
    case CORE_INTEGER:
        put_tagged(e, TAG_INTEGER, expr->integer);
        break;
    case CORE_BIG:
        put_numeral(e, expr->digits);
        break;
    case CORE_FLOAT:
        put_numeral(e, arena_format(e->arena, "%.17e", expr->real));
        break;
    case CORE_STRING:
        put_tagged(e, TAG_STRING, expr->string.length);
        for (uint32_t i = 0; i < expr->string.length; i++) {
            put(e, expr->string.codes[i]);
        }
        break;
    case CORE_LAMBDA:
        encode_lambda(e, expr->lambda.params, expr->lambda.body, depth);
        break;
    case CORE_LET:
        encode_letrec(e, (Bindings){&(Binding){expr->let.var, expr->let.value}, 1, 1},
                      expr->let.body, depth);
        break;
    case CORE_JOIN: /* those of the front end have no parameters */
        encode_letrec(e, (Bindings){&(Binding){expr->join.label, expr->join.target}, 1, 1},
                      expr->join.body, depth);
        break;
    case CORE_LETREC:
        encode_letrec(e, expr->letrec.bindings, expr->letrec.body, depth);
        break;
    case CORE_CASE:
        encode_case(e, expr, depth);
        break;
    default:
        encode_call(e, expr, depth);
        break;
    }
}

bool encode_expr(Arena *arena, const Numbering *numbering, const Expr *expr, Code *code) {
    Encoder e = {.arena = arena, .numbering = numbering, .code = code, .complete = true};
    encode(&e, expr, 0);
    return e.complete;
}
