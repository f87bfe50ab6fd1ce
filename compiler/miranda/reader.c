#include "compiler/miranda/reader.h"

#include "compiler/miranda/command.h"
#include "compiler/miranda/encode.h"
#include "compiler/miranda/module.h"

#include <stdlib.h>
#include <string.h>

/* Tuples of up to this many fields can be read, even if the program has none so wide. */
enum {
    READABLE_TUPLE = 8
};

struct Reader {
    Compilation *c;
    const Module *module;
    Program program; /* as the front end left it: the passes may still be changing the original */
    int64_t first_site;
    Types sites;
    Numbering numbering;
};

/* The function from numbers to values, while it is built. */
typedef struct Catalogue {
    Builder b;
    Expr *match;
    Numbering *numbering;
} Catalogue;

/* Those that translate_operator.c and match.c use. */
static const CorePrimitive readable_primitives[] = {
    PRIM_ADD,        PRIM_SUBTRACT,   PRIM_MULTIPLY,     PRIM_NEGATE,         PRIM_DIVIDE,
    PRIM_DIV,        PRIM_MOD,        PRIM_POWER,        PRIM_EQUAL,          PRIM_LESS,
    PRIM_LESS_EQUAL, PRIM_IS_INTEGER, PRIM_INT_SUBTRACT, PRIM_INT_LESS_EQUAL, PRIM_INT_EQUAL,
    PRIM_FAIL,
};

static void add_value(Catalogue *catalogue, const void *key, Expr *value) {
    uint32_t number = catalogue->match->match.alternatives.count;
    core_add_integer_alternative(catalogue->b, catalogue->match, number, value);
    if (key != NULL) {
        table_put(catalogue->b.program->arena, catalogue->numbering, key,
                  (void *)((uintptr_t)number + 1));
    }
}

static void add_global(Catalogue *catalogue, Global *global) {
    add_value(catalogue, global, core_global(catalogue->b, global));
}

/* The constructor, then: \value matched other -> case value of C a b -> matched a b; other */
static void add_constructor(Catalogue *catalogue, Constructor *constructor) {
    Builder b = catalogue->b;
    add_value(catalogue, constructor, translate_constructor(b, constructor, (Exprs){0}));
    Vars params = translate_variables(b, "operand", 3);
    Vars fields = translate_variables(b, "field", constructor->arity);
    Expr *other = constructor->type->constructors.count > 1 ? core_var(b, params.items[2]) : NULL;
    Expr *match = core_case(b, core_var(b, params.items[0]), NULL, other);
    core_add_alternative(b, match, constructor, fields,
                         core_apply(b, core_var(b, params.items[1]), core_uses(b, fields)));
    add_value(catalogue, NULL, core_lambda(b, params, match));
}

static void add_built_in(Catalogue *catalogue, Translator *t) {
    Builder b = catalogue->b;
    Program *program = b.program;
    add_constructor(catalogue, program->nil);
    add_constructor(catalogue, program->cons);
    add_constructor(catalogue, program->false_constructor);
    add_constructor(catalogue, program->true_constructor);
    for (size_t i = 0; i < sizeof readable_primitives / sizeof *readable_primitives; i++) {
        const CorePrimitiveInfo *info = core_primitive_info(readable_primitives[i]);
        Vars params = translate_variables(b, "operand", info->arity);
        Expr *call = core_primitive(b, readable_primitives[i], core_uses(b, params));
        add_value(catalogue, info, core_lambda(b, params, call));
    }
    for (int helper = 0; helper < HELPER_COUNT; helper++) {
        add_global(catalogue, translate_helper(t, (Helper)helper));
    }
}

static void add_declared(Catalogue *catalogue, Translator *t, const Module *module) {
    for (const Scope *scope = &module->scope; scope != NULL; scope = scope->outer) {
        VECTOR_EACH (entry, scope->entries) {
            if ((*entry)->entity->kind == ENTITY_VALUE) {
                add_global(catalogue, translate_global(t, (*entry)->entity));
            }
        }
    }
    VECTOR_EACH (type, t->c->types) {
        if ((*type)->as_type.form == FORM_ALGEBRAIC) {
            add_global(catalogue, translate_shower(t, *type));
        } else if ((*type)->as_type.show_function != NULL) {
            add_global(catalogue, translate_global(t, (*type)->as_type.show_function));
        }
        VECTOR_EACH (constructor, (*type)->as_type.constructors) {
            add_constructor(catalogue, (*constructor)->as_constructor.core);
        }
    }
}

static uint32_t widest_tuple(Type *type, uint32_t widest) {
    type = type_resolve(type);
    if (type->kind != TYPE_VARIABLE) {
        widest =
            type->kind == TYPE_TUPLE && type->parts.count > widest ? type->parts.count : widest;
        VECTOR_EACH (part, type->parts) {
            widest = widest_tuple(*part, widest);
        }
    }
    return widest;
}

Reader *reader_create(Translator *t, const Module *module) {
    Compilation *c = t->c;
    if (module_load_prelude(c, "readvals.m") == NULL) {
        return NULL;
    }
    Reader *reader = ARENA_NEW(c->arena, Reader);
    Builder b = core_at(c->program, t->read_values->origin);
    Var *number = core_new_var(c->program, "number");
    Expr *match = core_case(b, core_var(b, number), NULL, core_fail(b, "no such value to read"));
    Catalogue catalogue = {b, match, &reader->numbering};
    add_built_in(&catalogue, t);
    add_declared(&catalogue, t, module);
    Global *values = core_new_global(b, "readable");
    values->body = core_lambda(b, CORE_VARS(b, number), match);
    t->read_values->body = core_call(b, translate_global(t, compilation_library(c, "read_values")),
                                     CORE_EXPRS(b, core_global(b, values)));
    translate_pending(t);

    VECTOR_EACH (site, t->sites) {
        *site = type_unfold(&c->typer, *site);
        core_tuple(c->program, widest_tuple(*site, READABLE_TUPLE));
    }
    VECTOR_EACH (tuple, c->program->tuples) {
        add_constructor(&catalogue, *tuple);
    }
    reader->c = c;
    reader->module = module;
    reader->first_site = t->first_site;
    reader->sites = t->sites;
    reader->program = *c->program;
    reader->program.globals = (Globals){0};
    reader->program.tuples.capacity = reader->program.tuples.count;
    return reader;
}

static char *describe_errors(Compilation *c) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (out != NULL) {
        (void)fputs("readvals met a line that is not a value of the right type\n", out);
        diagnostics_print(&c->diagnostics, out, false);
        if (fclose(out) == 0 && length > 0) {
            text[length - 1] = '\0';
        }
    }
    return text;
}

static Code compile_line(Compilation *c, const Reader *reader, Type *expected, const char *line) {
    Code code = {0};
    Command command = command_check(c, reader->module, "<input>", line, expected);
    if (command.definition != NULL) {
        Expr *expr = translate_function(&(Translator){.c = c}, command.definition);
        if (!encode_expr(c->arena, &reader->numbering, expr, &code)) {
            diagnostics_error(&c->diagnostics, command.definition->name.span,
                              "a line that is read cannot use `readvals`, `$+`, or a tuple wider "
                              "than %u",
                              reader->program.tuples.count - 1);
        }
    }
    return code;
}

/* All that a line needs goes in an arena of its own, so the original stays as it is. */
int64_t *reader_read(void *context, int64_t site, const char *line, size_t *count, char **message) {
    const Reader *reader = context;
    Arena *arena = arena_create();
    Program program = reader->program;
    Compilation c = *reader->c;
    c.arena = c.typer.arena = program.arena = arena;
    c.program = &program;
    c.symbols = (Symbols){.arena = arena, .parent = &reader->c->symbols};
    c.diagnostics = (Diagnostics){.arena = arena};

    Code code = compile_line(&c, reader, reader->sites.items[site - reader->first_site], line);
    int64_t *words = c.diagnostics.error_count == 0 ? calloc(code.count + 1, sizeof *words) : NULL;
    if (words == NULL) {
        *message = describe_errors(&c);
    } else if (code.count > 0) {
        memcpy(words, code.items, code.count * sizeof *words);
    }
    *count = code.count;
    reader->c->typer.stamp = c.typer.stamp;
    arena_destroy(arena);
    return words;
}
