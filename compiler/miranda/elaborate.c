#include "compiler/miranda/elaborate.h"

#include "compiler/miranda/lexer.h"
#include "compiler/miranda/limits.h"
#include "compiler/miranda/naming.h"
#include "compiler/miranda/parse.h"

#include <string.h>

typedef struct Elaborator {
    Compilation *c;
    const Scope *scope;
    Table variables;     /* by their number of stars */
    const Entity *owner; /* the type being defined, which has only its parameters; or NULL */
} Elaborator;

static Type *elaborate(Elaborator *e, const TypeTerm *term);

bool elaborate_report_size(Compilation *c, Span span) {
    bool exhausted = c->typer.exhausted;
    if (exhausted && !diagnostics_line_has_error(&c->diagnostics, span)) {
        diagnostics_error(&c->diagnostics, span, "this type is too large: the limit is %d parts",
                          LIMIT_TYPE_SIZE);
    }
    c->typer.exhausted = false;
    return exhausted;
}

static Type *elaborate_variable(Elaborator *e, const TypeTerm *term) {
    Type *variable = table_get_word(&e->variables, term->stars);
    if (variable == NULL) {
        if (e->owner != NULL) {
            diagnostic_hint(diagnostics_error(&e->c->diagnostics, term->span,
                                              "this type variable is not a parameter of `%s`",
                                              e->owner->alias),
                            "write it after the type's name too, on the left");
        }
        variable = type_generic(&e->c->typer, term->stars);
        table_put_word(e->c->arena, &e->variables, term->stars, variable);
    }
    return variable;
}

static void report_recursive(Compilation *c, Span span, const Entity *name) {
    diagnostic_hint(
        diagnostics_error(&c->diagnostics, span, "`%s` is defined in terms of itself", name->alias),
        "only a type defined with `::=` may be recursive");
}

/* NULL after an error. */
static Entity *find_type(Elaborator *e, const TypeTerm *term) {
    Diagnostics *diagnostics = &e->c->diagnostics;
    Entity *name = scope_find(e->scope, term->name.symbol);
    const char *text = term->name.symbol->text;
    if (name == NULL || name->kind != ENTITY_TYPE) {
        naming_suggest(diagnostics_error(diagnostics, term->name.span, "`%s` is not a type", text),
                       e->scope, (Entities){0}, term->name, ENTITY_TYPE);
    } else if (name->as_type.params.count != term->parts.count) {
        uint32_t due = name->as_type.params.count;
        diagnostics_error(diagnostics, term->span, "the type `%s` takes %u argument%s, but has %u",
                          text, due, due == 1 ? "" : "s", term->parts.count);
    } else if (name->as_type.form == FORM_SYNONYM && name->as_type.elaborating) {
        report_recursive(e->c, term->span, name);
    } else {
        return name;
    }
    return NULL;
}

static Type *elaborate(Elaborator *e, const TypeTerm *term) {
    static const TypeKind kinds[] = {[TYPE_TERM_NAME] = TYPE_NAMED,
                                     [TYPE_TERM_LIST] = TYPE_LIST,
                                     [TYPE_TERM_TUPLE] = TYPE_TUPLE,
                                     [TYPE_TERM_FUNCTION] = TYPE_FUNCTION};
    if (term->kind == TYPE_TERM_VARIABLE) {
        return elaborate_variable(e, term);
    }
    Entity *name = term->kind == TYPE_TERM_NAME ? find_type(e, term) : NULL;
    if (term->kind == TYPE_TERM_NAME && name == NULL) {
        return type_generic(&e->c->typer, 0);
    }
    if (name != NULL && name->as_type.form == FORM_SYNONYM) {
        elaborate_definition(e->c, e->scope, name);
    }
    Types parts = {0};
    VECTOR_EACH (part, term->parts) {
        VECTOR_PUSH(e->c->arena, &parts, elaborate(e, *part));
    }
    return type_compound(&e->c->typer, kinds[term->kind], name, parts);
}

static Type *elaborate_whole(Elaborator *e, const TypeTerm *term) {
    Type *type = type_unfold(&e->c->typer, elaborate(e, term));
    elaborate_report_size(e->c, term->span);
    return type;
}

Type *elaborate_signature(Compilation *c, const Scope *scope, const TypeTerm *term) {
    return elaborate_whole(&(Elaborator){.c = c, .scope = scope}, term);
}

Type *elaborate_operator(Compilation *c, TokenKind operation) {
    if (c->operator_types[operation] == NULL) {
        const char *text = token_info[operation].type;
        Source source = {token_info[operation].spelling, text, strlen(text), true};
        TypeTerm *term = parse_whole_type(&c->diagnostics, lexer_scan(&c->symbols, &source, NULL));
        c->operator_types[operation] = elaborate_signature(c, &c->built_in, term);
    }
    return c->operator_types[operation];
}

static void elaborate_constructor(Elaborator *e, Entity *entity, Type *result) {
    ConstructorEntity *constructor = &entity->as_constructor;
    VECTOR_EACH (field, constructor->variant->fields) {
        VECTOR_PUSH(e->c->arena, &constructor->fields, elaborate_whole(e, *field));
    }
    entity->type = result;
    for (uint32_t i = constructor->fields.count; i-- > 0;) {
        entity->type = type_function(&e->c->typer, constructor->fields.items[i], entity->type);
    }
}

void elaborate_definition(Compilation *c, const Scope *scope, Entity *name) {
    TypeEntity *type = &name->as_type;
    if (type->meaning != NULL) {
        return;
    }
    Elaborator e = {.c = c, .scope = scope, .owner = name};
    for (uint32_t i = 0; i < type->params.count; i++) {
        const TypeTerm *param = type->definition->params.items[i];
        if (table_get_word(&e.variables, param->stars) != NULL) {
            diagnostics_error(&c->diagnostics, param->span, "this type parameter is repeated");
        }
        table_put_word(c->arena, &e.variables, param->stars, type->params.items[i]);
    }
    if (type->definition->meaning != NULL) {
        type->elaborating = true;
        type->meaning = elaborate_whole(&e, type->definition->meaning);
        type->elaborating = false;
        type->open = type->form == FORM_SYNONYM;
    }
    VECTOR_EACH (constructor, type->constructors) {
        elaborate_constructor(&e, *constructor,
                              type_compound(&c->typer, TYPE_NAMED, name, type->params));
    }
}

void elaborate_open(Entities names, bool open) {
    VECTOR_EACH (name, names) {
        (*name)->as_type.open = open && (*name)->as_type.meaning != NULL;
    }
}

void elaborate_check_finite(Compilation *c, Entities names) {
    VECTOR_EACH (name, names) {
        TypeEntity *type = &(*name)->as_type;
        if (type->open) {
            type_unfold(&c->typer, type->meaning);
        }
        if (c->typer.exhausted) {
            report_recursive(c, type->definition->name.span, *name);
            c->typer.exhausted = type->open = false;
            type->meaning = NULL;
        }
    }
}
