#include "tests/unit/lifted.h"

#include "compiler/core/build.h"
#include "compiler/gcode/gcode.h"

#include <criterion/criterion.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct Term Term;

/* A word, or else a list. */
struct Term {
    const char *word;
    VECTOR(Term *) parts;
    uint32_t line;
};

typedef struct Reader {
    Program *program;
    const Source *source;
    const char *at;
    uint32_t line;
    const char *function;
    VECTOR(Constructor *) constructors;
    Vars vars; /* the latest of a name hides the others */
} Reader;

static bool skip_space(Reader *reader) {
    for (; isspace((unsigned char)*reader->at); reader->at++) {
        reader->line += *reader->at == '\n';
    }
    return *reader->at != '\0' && *reader->at != ')';
}

static Term *read_term(Reader *reader) {
    Arena *arena = reader->program->arena;
    Term *term = ARENA_NEW(arena, Term);
    term->line = reader->line;
    if (*reader->at != '(') {
        size_t length = strcspn(reader->at, " \n()");
        term->word = arena_string(arena, reader->at, length);
        reader->at += length;
        return term;
    }
    for (reader->at++; skip_space(reader);) {
        VECTOR_PUSH(arena, &term->parts, read_term(reader));
    }
    cr_assert(*reader->at == ')', "line %u: the list is not closed", term->line);
    reader->at++;
    return term;
}

static const Term *part(const Term *term, uint32_t index) {
    cr_assert(index < term->parts.count, "line %u: the list is too short", term->line);
    return term->parts.items[index];
}

static bool is_word(const Term *term, const char *word) {
    return term->word != NULL && strcmp(term->word, word) == 0;
}

static Builder builder_at(Reader *reader, const Term *term) {
    Origin origin = {reader->source, reader->function, term->line, 1};
    return core_at(reader->program, arena_copy(reader->program->arena, &origin, sizeof origin));
}

static Constructor *find_constructor(const Reader *reader, const Term *name) {
    const Program *program = reader->program;
    if (is_word(name, "Nil") || is_word(name, "Cons")) {
        return is_word(name, "Nil") ? program->nil : program->cons;
    }
    if (is_word(name, "True") || is_word(name, "False")) {
        return is_word(name, "True") ? program->true_constructor : program->false_constructor;
    }
    VECTOR_EACH (constructor, reader->constructors) {
        if (is_word(name, (*constructor)->name)) {
            return *constructor;
        }
    }
    return NULL;
}

static Global *find_global(const Reader *reader, const char *name) {
    VECTOR_EACH (global, reader->program->globals) {
        if (strcmp(name, (*global)->name) == 0) {
            return *global;
        }
    }
    cr_assert_fail("%s is not defined", name);
    abort();
}

static Var *find_var(const Reader *reader, const Term *name) {
    for (uint32_t i = reader->vars.count; i-- > 0;) {
        if (is_word(name, reader->vars.items[i]->name)) {
            return reader->vars.items[i];
        }
    }
    return NULL;
}

static Var *binder(Reader *reader, const Term *term) {
    bool marked = term->word[0] == '!' || term->word[0] == '#';
    Var *var = core_new_var(reader->program, term->word + marked);
    var->evaluated = marked;
    var->raw_float = term->word[0] == '#';
    VECTOR_PUSH(reader->program->arena, &reader->vars, var);
    return var;
}

static Vars binders(Reader *reader, const Term *list, uint32_t first) {
    Vars vars = {0};
    for (uint32_t i = first; i < list->parts.count; i++) {
        VECTOR_PUSH(reader->program->arena, &vars, binder(reader, part(list, i)));
    }
    return vars;
}

static Expr *expression(Reader *reader, const Term *term);

static Exprs operands(Reader *reader, const Term *list, uint32_t first) {
    Exprs exprs = {0};
    for (uint32_t i = first; i < list->parts.count; i++) {
        VECTOR_PUSH(reader->program->arena, &exprs, expression(reader, part(list, i)));
    }
    return exprs;
}

static Expr *atom(Reader *reader, Builder b, const Term *term) {
    if (isdigit((unsigned char)term->word[term->word[0] == '-'])) {
        return strchr(term->word, '.') != NULL ? core_float(b, strtod(term->word, NULL))
                                               : core_decimal(b, term->word);
    }
    Constructor *constructor = find_constructor(reader, term);
    if (constructor != NULL) {
        return core_construct(b, constructor, (Exprs){0});
    }
    Var *var = find_var(reader, term);
    return var != NULL ? core_var(b, var) : core_global(b, find_global(reader, term->word));
}

static Expr *match(Reader *reader, Builder b, const Term *term) {
    Expr *scrutinee = expression(reader, part(term, 1));
    Expr *expr = core_case(b, scrutinee, binder(reader, part(term, 2)), NULL);
    for (uint32_t i = 3; i < term->parts.count; i++) {
        const Term *pattern = part(part(term, i), 0);
        Vars fields = binders(reader, pattern, 1);
        Expr *body = expression(reader, part(part(term, i), 1));
        if (pattern->word == NULL) {
            core_add_alternative(b, expr, find_constructor(reader, part(pattern, 0)), fields, body);
        } else if (is_word(pattern, "_")) {
            expr->match.otherwise = body;
        } else {
            core_add_integer_alternative(b, expr, strtoll(pattern->word, NULL, 10), body);
        }
    }
    return expr;
}

static Expr *letrec(Reader *reader, Builder b, const Term *term) {
    const Term *pairs = part(term, 1);
    Bindings bindings = {0};
    for (uint32_t i = 0; i < pairs->parts.count; i++) {
        Binding binding = {binder(reader, part(part(pairs, i), 0)), NULL};
        VECTOR_PUSH(reader->program->arena, &bindings, binding);
    }
    for (uint32_t i = 0; i < bindings.count; i++) {
        bindings.items[i].value = expression(reader, part(part(pairs, i), 1));
    }
    return core_letrec(b, bindings, expression(reader, part(term, 2)));
}

/* NULL if the list is none of these. */
static Expr *binding_form(Reader *reader, Builder b, const Term *term) {
    const Term *head = part(term, 0);
    if (is_word(head, "let") || is_word(head, "latent")) {
        Expr *value = expression(reader, part(term, 2));
        Var *var = binder(reader, part(term, 1));
        Expr *body = expression(reader, part(term, 3));
        return (is_word(head, "let") ? core_let : core_latent)(b, var, value, body);
    }
    if (is_word(head, "join")) {
        Var *label = binder(reader, part(term, 1));
        Vars params = binders(reader, part(term, 2), 0);
        Expr *target = expression(reader, part(term, 3));
        return core_join(b, label, params, target, expression(reader, part(term, 4)));
    }
    if (is_word(head, "letrec")) {
        return letrec(reader, b, term);
    }
    return is_word(head, "case") ? match(reader, b, term) : NULL;
}

static Expr *expression(Reader *reader, const Term *term) {
    Builder b = builder_at(reader, term);
    Expr *expr = term->word != NULL ? atom(reader, b, term) : binding_form(reader, b, term);
    if (expr != NULL) {
        return expr;
    }
    const Term *head = part(term, 0);
    if (is_word(head, "jump")) {
        return core_jump(b, find_var(reader, part(term, 1)), operands(reader, term, 2));
    }
    if (is_word(head, "suspend") || is_word(head, "closure")) {
        expr = core_node(b, is_word(head, "suspend") ? CORE_SUSPEND : CORE_CLOSURE);
        expr->call.code = find_global(reader, part(term, 1)->word);
        expr->call.operands = operands(reader, term, 2);
        return expr;
    }
    Exprs rest = operands(reader, term, 1);
    if (head->word != NULL && head->word[0] == '%') {
        return core_primitive(b, core_primitive_named(head->word + 1), rest);
    }
    Constructor *constructor = find_constructor(reader, head);
    return constructor != NULL ? core_construct(b, constructor, rest)
                               : core_apply(b, expression(reader, head), rest);
}

/* The name is part `first` of the list, and the fields follow. */
static void declare_fields(Reader *reader, Constructor *constructor, const Term *list,
                           uint32_t first) {
    constructor->name = part(list, first)->word;
    for (uint32_t i = 0; i < constructor->arity; i++) {
        const Term *field = part(list, first + 1 + i);
        constructor->strict[i] = !is_word(field, "_");
        constructor->float_fields |= is_word(field, "#") ? 1U << i : 0;
    }
    VECTOR_PUSH(reader->program->arena, &reader->constructors, constructor);
}

static void declare(Reader *reader, const Term *term) {
    Program *program = reader->program;
    if (is_word(part(term, 0), "results")) {
        declare_fields(reader, core_results(program, term->parts.count - 2), term, 1);
    } else if (is_word(part(term, 0), "data")) {
        DataType *type = core_data_type(program, "data");
        for (uint32_t i = 1; i < term->parts.count; i++) {
            const Term *list = part(term, i);
            uint32_t arity = list->parts.count - 1;
            declare_fields(reader, core_constructor(program, type, "", arity), list, 0);
        }
    } else {
        reader->function = part(term, 1)->word;
        const Term *keyword = part(term, 0);
        core_new_global(builder_at(reader, term), reader->function)->form =
            is_word(keyword, "function") ? GLOBAL_FUNCTION
            : is_word(keyword, "thunk")  ? GLOBAL_THUNK
            : is_word(keyword, "caf")    ? GLOBAL_CAF
                                         : GLOBAL_DATA;
    }
}

static void define(Reader *reader, const Term *term) {
    if (is_word(part(term, 0), "results") || is_word(part(term, 0), "data")) {
        return;
    }
    reader->function = part(term, 1)->word;
    reader->vars.count = 0;
    Vars params = term->parts.count == 4 ? binders(reader, part(term, 2), 0) : (Vars){0};
    Expr *body = expression(reader, part(term, term->parts.count - 1));
    find_global(reader, reader->function)->body =
        core_lambda(builder_at(reader, term), params, body);
}

Program *lifted_read(Arena *arena, const char *path, const char *text) {
    Source source = {path, text, strlen(text), false};
    Reader reader = {.program = core_program(arena),
                     .source = arena_copy(arena, &source, sizeof source),
                     .at = text,
                     .line = 1};
    Term all = {0};
    while (skip_space(&reader)) {
        VECTOR_PUSH(arena, &all.parts, read_term(&reader));
    }
    cr_assert(*reader.at == '\0', "line %u: a bracket closes nothing", reader.line);
    VECTOR_EACH (term, all.parts) {
        declare(&reader, *term);
    }
    VECTOR_EACH (term, all.parts) {
        define(&reader, *term);
    }
    reader.program->entry = find_global(&reader, "main");
    return reader.program;
}

const Image *lifted_compile(Arena *arena, const char *text) {
    const char *error = NULL;
    const Image *image = gcode_compile(lifted_read(arena, "test.m", text), &error);
    cr_assert_not_null(image, "%s", error);
    return image;
}
