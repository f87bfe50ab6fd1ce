#include "compiler/miranda/resolve.h"

#include "compiler/miranda/declare.h"
#include "compiler/miranda/naming.h"
#include "compiler/support/components.h"

struct Dependencies {
    Vertex *vertex; /* of the entity's definition */
    Vertex **user;  /* of the definition in the same block that is being read, if any */
};

typedef struct Resolver {
    Compilation *c;
    const Module *module;
    Table visible;       /* the locals, by symbol */
    Entities locals;     /* in scope, innermost last */
    Entities hidden;     /* what each local hides, or NULL */
    Table positions;     /* 1 + the index in `locals`, by entity */
    Table elsewhere;     /* by symbol: the Name of a local of any equation of this definition */
    const Term *dashes;  /* the `--` whose right operand is being read */
    uint32_t muted_line; /* it is not Miranda, and has had its error */
} Resolver;

static void resolve_term(Resolver *r, Term *term);
static void resolve_equation(Resolver *r, Equation *equation);

static void bind(Resolver *r, Entity *entity) {
    Arena *arena = r->c->arena;
    VECTOR_PUSH(arena, &r->hidden, table_get(&r->visible, entity->name.symbol));
    VECTOR_PUSH(arena, &r->locals, entity);
    table_put(arena, &r->visible, entity->name.symbol, entity);
    table_put(arena, &r->positions, entity, (void *)(uintptr_t)r->locals.count);
}

/* Ends the scope of all but the first `mark` locals. */
static void unbind(Resolver *r, uint32_t mark) {
    while (r->locals.count > mark) {
        table_put(r->c->arena, &r->visible, r->locals.items[--r->locals.count]->name.symbol,
                  r->hidden.items[--r->hidden.count]);
    }
}

/* The local of this name, if it is not among the first `mark`. */
static Entity *bound_since(const Resolver *r, uint32_t mark, const Symbol *name) {
    Entity *entity = table_get(&r->visible, name);
    return entity != NULL && (uintptr_t)table_get(&r->positions, entity) > mark ? entity : NULL;
}

static void report_unknown(Resolver *r, Name name, const Entity *found, EntityKind kind) {
    if (name.span.line == r->muted_line) {
        return;
    }
    Diagnostic *error =
        diagnostics_error(&r->c->diagnostics, name.span, "`%s` is %s", name.symbol->text,
                          found != NULL ? "a type, not a value" : "not defined");
    const Name *sibling = table_get(&r->elsewhere, name.symbol);
    bool commented = r->dashes != NULL && r->dashes->span.line == name.span.line;
    if (sibling != NULL) {
        diagnostic_place(error, sibling->span,
                         "this one is local: a `where` serves only the equation that it ends");
    } else if (found == NULL && !commented) {
        naming_suggest(error, &r->module->scope, r->locals, name, kind);
    }
    if (commented) {
        diagnostic_hint(error, "a comment starts with `||`; `--` subtracts one list from another");
    }
    if (commented || naming_is_foreign_keyword(name.symbol)) {
        r->muted_line = name.span.line;
    }
}

/* NULL after an error. */
static Entity *look_up(Resolver *r, Name name) {
    Entity *entity = table_get(&r->visible, name.symbol);
    entity = entity != NULL ? entity : scope_find(&r->module->scope, name.symbol);
    if (entity == NULL || entity->kind == ENTITY_TYPE) {
        report_unknown(r, name, entity,
                       name.symbol->text[0] < 'a' ? ENTITY_CONSTRUCTOR : ENTITY_VALUE);
        return NULL;
    }
    ValueEntity *value = &entity->as_value;
    if (entity->kind == ENTITY_VALUE && value->dependencies != NULL) {
        Vertex *user = *value->dependencies->user;
        value->used |= user != value->dependencies->vertex;
        if (user != NULL && value->signature == NULL) {
            VECTOR_PUSH(r->c->arena, &user->edges, value->dependencies->vertex);
        }
    }
    return entity;
}

/* Whether the constructor is the only one of its type. */
static bool resolve_constructor(Resolver *r, Pattern *pattern) {
    Entity *entity = look_up(r, pattern->name);
    uint32_t arity = entity != NULL ? entity->as_constructor.core->arity : 0;
    if (entity != NULL && arity != pattern->parts.count) {
        Diagnostic *error = diagnostics_error(
            &r->c->diagnostics, pattern->span, "`%s` has %u field%s, but this pattern gives it %u",
            pattern->name.symbol->text, arity, arity == 1 ? "" : "s", pattern->parts.count);
        if (pattern->parts.count == 0) {
            diagnostic_hint(error, "a constructor and its fields go in brackets together");
        }
        diagnostic_place(error, entity->name.span, "it is declared here");
        entity = NULL;
    }
    pattern->entity = entity;
    return entity != NULL && entity->as_constructor.owner->as_type.constructors.count == 1;
}

/* A variable that is already bound after `mark` is a repeated one. The variables of a conformal
 * definition have their entities already. */
static void resolve_pattern(Resolver *r, Pattern *pattern, uint32_t mark) {
    bool product = pattern->kind == PATTERN_TUPLE;
    if (pattern->kind == PATTERN_VARIABLE && pattern->entity == NULL) {
        pattern->entity = bound_since(r, mark, pattern->name.symbol);
        if (pattern->entity != NULL) {
            pattern->kind = PATTERN_REPEATED;
        } else {
            pattern->entity = entity_new(r->c->arena, ENTITY_VALUE, pattern->name);
            bind(r, pattern->entity);
        }
    } else if (pattern->kind == PATTERN_CONSTRUCTOR) {
        product = resolve_constructor(r, pattern);
    }
    pattern->irrefutable =
        pattern->kind == PATTERN_VARIABLE || (product && pattern->parts.count > 0);
    VECTOR_EACH (part, pattern->parts) {
        resolve_pattern(r, *part, mark);
        pattern->irrefutable &= (*part)->irrefutable;
    }
}

static void resolve_qualifiers(Resolver *r, Qualifiers qualifiers) {
    VECTOR_EACH (qualifier, qualifiers) {
        resolve_term(r, qualifier->term);
        if (qualifier->pattern != NULL) {
            resolve_pattern(r, qualifier->pattern, r->locals.count);
        }
        if (qualifier->step != NULL) {
            resolve_term(r, qualifier->step);
        }
    }
}

static void resolve_term(Resolver *r, Term *term) {
    uint32_t mark = r->locals.count;
    const Term *dashes = r->dashes;
    if (term->kind == TERM_NAME) {
        term->entity = look_up(r, (Name){term->name, term->span});
    } else if (term->kind == TERM_COMPREHENSION) {
        resolve_qualifiers(r, term->qualifiers);
    }
    for (uint32_t i = 0; i < term->parts.count; i++) {
        const Term *function = term->parts.items[0];
        if (i == 2 && term->infix && function->kind == TERM_OPERATOR &&
            function->operation == TOKEN_DIFFERENCE) {
            r->dashes = function;
        }
        resolve_term(r, term->parts.items[i]);
    }
    r->dashes = dashes;
    unbind(r, mark);
}

static bool always_applies(const Equation *equation) {
    bool always = equation->alternatives.items[equation->alternatives.count - 1].guard == NULL;
    VECTOR_EACH (param, equation->params) {
        always &= (*param)->irrefutable;
    }
    return always;
}

static void report_unreachable(Resolver *r, const Definition *definition, uint32_t index) {
    const Equation *before = definition->equations.items[index - 1];
    bool constant = before->params.count == 0;
    Diagnostic *error = diagnostics_error(
        &r->c->diagnostics, definition->equations.items[index]->span,
        constant ? "`%s` is defined twice" : "this equation of `%s` is never reached",
        definition->name.symbol->text);
    diagnostic_place(error, before->span,
                     constant ? "it is first defined here"
                              : "this one always matches, so it must be the last");
}

static void resolve_definition(Resolver *r, Definition *definition) {
    if (definition->pattern != NULL) {
        resolve_pattern(r, definition->pattern, r->locals.count);
    }
    for (uint32_t i = 0; i < definition->equations.count; i++) {
        resolve_equation(r, definition->equations.items[i]);
        if (i > 0 && always_applies(definition->equations.items[i - 1])) {
            report_unreachable(r, definition, i);
        }
    }
}

/* Makes the locals of all the equations known, for the sake of a hint. */
static void note_locals(Resolver *r, const Definition *definition) {
    r->elsewhere = (Table){0};
    for (uint32_t i = 0; definition->equations.count > 1 && i < definition->equations.count; i++) {
        VECTOR_EACH (local, definition->equations.items[i]->locals.definitions) {
            if ((*local)->pattern == NULL) {
                table_put(r->c->arena, &r->elsewhere, (*local)->name.symbol, &(*local)->name);
            }
        }
    }
}

static void sort_into_groups(Arena *arena, Block *block, Vertices vertices) {
    Vertices sorted = components_sort(arena, vertices);
    for (uint32_t i = 0; i < sorted.count; i++) {
        if (i == 0 || sorted.items[i]->component != sorted.items[i - 1]->component) {
            VECTOR_PUSH(arena, &block->groups, (Definitions){0});
        }
        VECTOR_PUSH(arena, &block->groups.items[block->groups.count - 1], sorted.items[i]->subject);
    }
}

static void resolve_block(Resolver *r, Block *block) {
    Arena *arena = r->c->arena;
    Vertex **user = ARENA_NEW(arena, Vertex *);
    Vertices vertices = {0};
    VECTOR_EACH (definition, block->definitions) {
        Dependencies *dependencies = ARENA_NEW(arena, Dependencies);
        *dependencies = (Dependencies){ARENA_NEW(arena, Vertex), user};
        dependencies->vertex->subject = *definition;
        VECTOR_PUSH(arena, &vertices, dependencies->vertex);
        VECTOR_EACH (entity, (*definition)->defined) {
            (*entity)->as_value.dependencies = dependencies;
        }
    }
    VECTOR_EACH (vertex, vertices) {
        *user = *vertex;
        if (block == &r->module->script->block) {
            note_locals(r, (*vertex)->subject);
        }
        resolve_definition(r, (*vertex)->subject);
    }
    *user = NULL;
    sort_into_groups(arena, block, vertices);
}

static void bind_locals(Resolver *r, const Block *block) {
    uint32_t mark = r->locals.count;
    VECTOR_EACH (definition, block->definitions) {
        declare_definition(r->c, *definition);
        VECTOR_EACH (entity, (*definition)->defined) {
            const Entity *earlier = bound_since(r, mark, (*entity)->name.symbol);
            if (earlier != NULL) {
                naming_report_twice(r->c, (*entity)->name, earlier);
            }
            bind(r, *entity);
        }
    }
}

static void warn_of_unused(Resolver *r, const Definition *definition) {
    bool used = false;
    VECTOR_EACH (entity, definition->defined) {
        used |= (*entity)->as_value.used;
    }
    if (!used && definition->defined.count > 0) {
        const Entity *first = definition->defined.items[0];
        diagnostics_warning(&r->c->diagnostics, first->name.span, "`%s` is never used",
                            first->alias);
    }
}

static void resolve_equation(Resolver *r, Equation *equation) {
    uint32_t mark = r->locals.count;
    VECTOR_EACH (param, equation->params) {
        resolve_pattern(r, *param, mark);
    }
    if (equation->locals.definitions.count > 0) {
        bind_locals(r, &equation->locals);
        resolve_block(r, &equation->locals);
    }
    VECTOR_EACH (alternative, equation->alternatives) {
        resolve_term(r, alternative->value);
        if (alternative->guard != NULL) {
            resolve_term(r, alternative->guard);
        }
    }
    VECTOR_EACH (definition, equation->locals.definitions) {
        warn_of_unused(r, *definition);
    }
    unbind(r, mark);
}

void resolve_script(Compilation *c, Module *module) {
    resolve_block(&(Resolver){.c = c, .module = module}, &module->script->block);
}

void resolve_command(Compilation *c, const Module *module, Definition *command) {
    resolve_definition(&(Resolver){.c = c, .module = module}, command);
}
