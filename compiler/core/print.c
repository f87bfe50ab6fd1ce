#include "compiler/core/print.h"

#include <inttypes.h>

static void print_expr(FILE *out, const Expr *expr, unsigned depth);

static void put(FILE *out, const char *text) {
    (void)fputs(text, out);
}

static void new_line(FILE *out, unsigned depth) {
    enum {
        DEEPEST = 60
    };
    (void)fprintf(out, "\n%*s", (int)(depth < DEEPEST ? depth : DEEPEST) * 2, "");
}

static void print_var(FILE *out, const Var *var) {
    (void)fprintf(out, "%s_%u", var->name, var->id);
}

/* ! marks a variable that is evaluated, and # one that is a raw float. */
static void print_binder(FILE *out, const Var *var) {
    put(out, var->raw_float ? "#" : var->evaluated ? "!" : "");
    print_var(out, var);
}

static void print_binders(FILE *out, Vars vars) {
    VECTOR_EACH (var, vars) {
        put(out, " ");
        print_binder(out, *var);
    }
}

static void print_name(FILE *out, const Global *global) {
    (void)fprintf(out, "%s@%u", global->name, global->id);
}

static void print_string(FILE *out, const Expr *expr) {
    put(out, "\"");
    for (uint32_t i = 0; i < expr->string.length; i++) {
        uint32_t code = expr->string.codes[i];
        bool plain = code >= ' ' && code <= '~' && code != '"' && code != '\\';
        (void)(plain ? fputc((int)code, out) : fprintf(out, "\\{%u}", code));
    }
    put(out, "\"");
}

static void print_operand(FILE *out, const Expr *expr, unsigned depth) {
    bool bare = expr->kind <= CORE_STRING ||
                (expr->kind == CORE_CONSTRUCT && expr->call.operands.count == 0);
    put(out, bare ? "" : "(");
    print_expr(out, expr, depth + 1);
    put(out, bare ? "" : ")");
}

static void print_call(FILE *out, const Expr *expr, unsigned depth) {
    if (expr->kind == CORE_CONSTRUCT) {
        put(out, expr->call.constructor->name);
    } else if (expr->kind == CORE_PRIMITIVE) {
        (void)fprintf(out, "%%%s", core_primitive_info(expr->call.primitive)->name);
    } else if (expr->kind == CORE_APPLY) {
        print_operand(out, expr->call.function, depth);
    } else if (expr->kind == CORE_JUMP) {
        put(out, "jump ");
        print_var(out, expr->call.label);
    } else {
        put(out, expr->kind == CORE_SUSPEND ? "suspend " : "closure ");
        print_name(out, expr->call.code);
    }
    VECTOR_EACH (operand, expr->call.operands) {
        put(out, " ");
        print_operand(out, *operand, depth);
    }
}

static void print_binding(FILE *out, const char *keyword, Binding binding, unsigned depth) {
    put(out, keyword);
    print_binder(out, binding.var);
    put(out, " = ");
    print_expr(out, binding.value, depth + 2);
    new_line(out, depth);
}

static void print_block(FILE *out, const char *arrow, const Expr *body, unsigned depth) {
    put(out, arrow);
    if (body->kind >= CORE_LET && body->kind <= CORE_LATENT && body->kind != CORE_JUMP) {
        new_line(out, depth + 1);
    } else {
        put(out, " ");
    }
    print_expr(out, body, depth + 1);
}

static void print_case(FILE *out, const Expr *expr, unsigned depth) {
    if (expr->match.alternatives.count == 0 && expr->match.otherwise != NULL) {
        print_binding(out, "eval ", (Binding){expr->match.binder, expr->match.scrutinee}, depth);
        print_expr(out, expr->match.otherwise, depth);
        return;
    }
    put(out, "case ");
    print_expr(out, expr->match.scrutinee, depth + 2);
    put(out, " of ");
    print_binder(out, expr->match.binder);
    VECTOR_EACH (alternative, expr->match.alternatives) {
        new_line(out, depth + 1);
        if (alternative->constructor != NULL) {
            put(out, alternative->constructor->name);
        } else {
            (void)fprintf(out, "%" PRId64, alternative->integer);
        }
        print_binders(out, alternative->fields);
        print_block(out, " ->", alternative->body, depth + 1);
    }
    if (expr->match.otherwise != NULL) {
        new_line(out, depth + 1);
        print_block(out, "otherwise ->", expr->match.otherwise, depth + 1);
    }
}

static void print_scope(FILE *out, const Expr *expr, unsigned depth) {
    if (expr->kind == CORE_LETREC) {
        VECTOR_EACH (binding, expr->letrec.bindings) {
            print_binding(out, binding == expr->letrec.bindings.items ? "letrec " : "and ",
                          *binding, depth);
        }
        print_expr(out, expr->letrec.body, depth);
    } else if (expr->kind == CORE_JOIN) {
        put(out, "join ");
        print_var(out, expr->join.label);
        print_binders(out, expr->join.params);
        print_block(out, " =", expr->join.target, depth + 1);
        new_line(out, depth);
        print_expr(out, expr->join.body, depth);
    } else {
        print_binding(out, expr->kind == CORE_LET ? "let " : "spark ",
                      (Binding){expr->let.var, expr->let.value}, depth);
        print_expr(out, expr->let.body, depth);
    }
}

static void print_expr(FILE *out, const Expr *expr, unsigned depth) {
    switch (expr->kind) {
    case CORE_VAR:
        print_var(out, expr->var);
        break;
    case CORE_GLOBAL:
        print_name(out, expr->global);
        break;
    case CORE_INTEGER:
        (void)fprintf(out, "%" PRId64, expr->integer);
        break;
    case CORE_BIG:
        put(out, expr->digits);
        break;
    case CORE_FLOAT:
        (void)fprintf(out, "%.17gf", expr->real);
        break;
    case CORE_STRING:
        print_string(out, expr);
        break;
    case CORE_LAMBDA:
        put(out, "\\");
        print_binders(out, expr->lambda.params);
        print_block(out, " ->", expr->lambda.body, depth);
        break;
    case CORE_CASE:
        print_case(out, expr, depth);
        break;
    case CORE_LET:
    case CORE_LETREC:
    case CORE_JOIN:
    case CORE_LATENT:
        print_scope(out, expr, depth);
        break;
    default:
        print_call(out, expr, depth);
        break;
    }
}

void core_print_global(FILE *out, const Global *global) {
    static const char *const forms[] = {
        [GLOBAL_ANY] = "",     [GLOBAL_FUNCTION] = "function ", [GLOBAL_THUNK] = "thunk ",
        [GLOBAL_CAF] = "caf ", [GLOBAL_DATA] = "data ",
    };
    const Expr *body = global->body;
    put(out, global->entered_once ? "unshared " : "");
    put(out, forms[global->form]);
    print_name(out, global);
    if (body->kind == CORE_LAMBDA) {
        print_binders(out, body->lambda.params);
        body = body->lambda.body;
    }
    print_block(out, " =", body, 0);
    put(out, "\n");
}

void core_print_program(FILE *out, const Program *program) {
    VECTOR_EACH (global, program->globals) {
        core_print_global(out, *global);
        put(out, "\n");
    }
}
