#include "compiler/ppl/translate.h"

#include "compiler/core/saturate.h"
#include "compiler/miranda/lender.h"
#include "compiler/ppl/output.h"

static Expr *translate(PplTranslator *t, const PplTerm *term);

Constructor *ppl_injection(PplTranslator *t, uint32_t index, uint32_t width) {
    Arena *arena = t->program->arena;
    DataType *sum = table_get_word(&t->sums, width);
    if (sum == NULL) {
        sum = core_data_type(t->program, arena_format(arena, "Sum%u", width));
        for (uint32_t i = 1; i <= width; i++) {
            core_constructor(t->program, sum, arena_format(arena, "In%uof%u", i, width), 1);
        }
        table_put_word(arena, &t->sums, width, sum);
    }
    return sum->constructors.items[index - 1];
}

static Builder builder_at(const PplTranslator *t, Span span) {
    Origin origin = {span.source, t->function, span.line, span.column};
    return core_at(t->program, arena_copy(t->program->arena, &origin, sizeof origin));
}

static Var *bind(PplTranslator *t, PplBinder *binder) {
    binder->var = core_new_var(t->program, binder->name->text);
    return binder->var;
}

static Exprs translate_all(PplTranslator *t, PplTerms terms) {
    Exprs exprs = {0};
    VECTOR_EACH (term, terms) {
        VECTOR_PUSH(t->program->arena, &exprs, translate(t, *term));
    }
    return exprs;
}

static Expr *negated(Builder b, Expr *truth) {
    return core_if(b, truth, core_bool(b, false), core_bool(b, true));
}

/* Every basic function evaluates its operands from the left, so > is the negation of <=. */
static Expr *translate_basic(Builder b, PplBasic basic, Exprs operands) {
    static const CorePrimitive primitives[PPL_BASIC_COUNT] = {
        [PPL_PLUS] = PRIM_ADD,           [PPL_MINUS] = PRIM_SUBTRACT, [PPL_MULT] = PRIM_MULTIPLY,
        [PPL_DIVIDE] = PRIM_DIV,         [PPL_MOD] = PRIM_MOD,        [PPL_LESS] = PRIM_LESS,
        [PPL_GEQ] = PRIM_LESS,           [PPL_LEQ] = PRIM_LESS_EQUAL, [PPL_EQUAL] = PRIM_EQUAL,
        [PPL_GREATER] = PRIM_LESS_EQUAL, [PPL_NEQ] = PRIM_EQUAL,
    };
    switch (basic) {
    case PPL_IF:
        return core_if(b, operands.items[0], operands.items[1], operands.items[2]);
    case PPL_AND:
        return core_if(b, operands.items[0], operands.items[1], core_bool(b, false));
    case PPL_OR:
        return core_if(b, operands.items[0], core_bool(b, true), operands.items[1]);
    case PPL_NOT:
        return negated(b, operands.items[0]);
    case PPL_GREATER:
    case PPL_GEQ:
    case PPL_NEQ:
        return negated(b, core_primitive(b, primitives[basic], operands));
    default:
        return core_primitive(b, primitives[basic], operands);
    }
}

static Expr *translate_call(PplTranslator *t, Builder b, const PplTerm *term) {
    PplTerms arguments;
    const PplTerm *function = ppl_spine(t->program->arena, term, &arguments);
    Exprs operands = translate_all(t, arguments);
    if (function->kind != PPL_BASIC) {
        return core_apply(b, translate(t, function), operands);
    }
    Saturation call = saturation_start(b, ppl_basics[function->basic].arity, operands);
    return saturation_finish(b, &call, translate_basic(b, function->basic, call.operands));
}

static Expr *translate_lambda(PplTranslator *t, Builder b, const PplTerm *term) {
    Vars params = {0};
    for (; term->kind == PPL_LAMBDA; term = term->parts.items[0]) {
        VECTOR_PUSH(t->program->arena, &params, bind(t, term->binder));
    }
    return core_lambda(b, params, translate(t, term));
}

static Expr *translate_let(PplTranslator *t, Builder b, const PplTerm *term) {
    Binding binding = {bind(t, term->binder), NULL};
    binding.value = translate(t, term->parts.items[0]);
    Expr *body = translate(t, term->parts.items[1]);
    if (term->kind == PPL_LET) {
        return core_let(b, binding.var, binding.value, body);
    }
    Bindings bindings = {0};
    VECTOR_PUSH(t->program->arena, &bindings, binding);
    return core_letrec(b, bindings, body);
}

static Expr *translate_case(PplTranslator *t, Builder b, const PplTerm *term) {
    Expr *otherwise = term->width == 0 ? core_fail(b, "the empty type has no value") : NULL;
    Expr *match = core_case(b, translate(t, term->parts.items[0]), NULL, otherwise);
    for (uint32_t index = 1; index <= term->width; index++) {
        const PplTerm *branch = ppl_branch(term, index);
        Constructor *injection = ppl_injection(t, index, term->width);
        if (branch != NULL) {
            Vars fields = CORE_VARS(b, bind(t, branch->binder));
            core_add_alternative(b, match, injection, fields, translate(t, branch->parts.items[0]));
        } else {
            core_add_alternative(b, match, injection, core_fields(t->program, injection),
                                 core_fail(b, ppl_missing_case(t->program->arena, term, index)));
        }
    }
    return match;
}

static Expr *translate(PplTranslator *t, const PplTerm *term) {
    Builder b = builder_at(t, term->span);
    switch (term->kind) {
    case PPL_VARIABLE:
        return term->binder->global != NULL ? core_global(b, term->binder->global)
                                            : core_var(b, term->binder->var);
    case PPL_INTEGER:
        return core_decimal(b, term->digits);
    case PPL_TRUTH:
        return core_bool(b, term->truth);
    case PPL_BASIC:
    case PPL_APPLY:
        return translate_call(t, b, term);
    case PPL_LAMBDA:
        return translate_lambda(t, b, term);
    case PPL_LET:
    case PPL_LET_REC:
        return translate_let(t, b, term);
    case PPL_TUPLE:
        return core_construct(b, core_tuple(t->program, term->parts.count),
                              translate_all(t, term->parts));
    case PPL_PROJECT:
        return core_select(b, translate(t, term->parts.items[0]),
                           core_tuple(t->program, term->width), term->index - 1);
    case PPL_INJECT:
        return core_construct(b, ppl_injection(t, term->index, term->width),
                              translate_all(t, term->parts));
    default:
        return translate_case(t, b, term);
    }
}

/* The outermost `let`s become globals, as a script's definitions do in other languages. */
Program *ppl_translate(Arena *arena, const PplTerm *term, Type *type) {
    Lender *lender = lender_open(arena);
    Program *program = lender_program(lender);
    PplTranslator t = {.program = program};
    for (; ppl_is_let(term); term = term->parts.items[1]) {
        PplBinder *binder = term->binder;
        t.function = binder->name->text;
        binder->global = core_new_global(builder_at(&t, binder->span), t.function);
        binder->global->body = translate(&t, term->parts.items[0]);
    }
    t.function = "main";
    Builder b = builder_at(&t, term->span);
    Global *main = core_new_global(b, t.function);
    main->body = translate(&t, term);
    program->entry = core_new_global(b, "entry");
    Expr *text = ppl_output(&t, b, core_global(b, main), type);
    program->entry->body = core_call(b, lender_global(lender, "run_text"), CORE_EXPRS(b, text));
    lender_close(lender);
    return program;
}
