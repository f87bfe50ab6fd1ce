#include "compiler/miranda/infer.h"

#include "compiler/miranda/elaborate.h"
#include "compiler/miranda/mismatch.h"
#include "compiler/miranda/type_text.h"

typedef struct Inferrer {
    Compilation *c;
    Typer *typer;
    Terms monomorphic; /* each `show` and `readvals`, whose type must end up without variables */
    uint32_t failures;
} Inferrer;

static Type *infer_term(Inferrer *in, Term *term);
static void infer_block(Inferrer *in, const Block *block);

static bool require(Inferrer *in, const Demand *demand, Type *expected, Type *found) {
    Unification result = type_unify(in->typer, expected, found);
    if (result != UNIFIED) {
        in->failures++;
        mismatch_report(in->c, demand, result, expected, found);
    }
    return result == UNIFIED;
}

static void check_term(Inferrer *in, Term *term, Type *expected, Demand demand) {
    demand.term = term;
    require(in, &demand, expected, infer_term(in, term));
}

/* Returns the type of the parameter, and leaves that of the result in `function`. */
static Type *split_function(Inferrer *in, const Demand *demand, Type **function) {
    Type *type = type_resolve(*function);
    if (type->kind != TYPE_FUNCTION) {
        type = type_function(in->typer, type_variable(in->typer), type_variable(in->typer));
        require(in, demand, type, *function);
    }
    *function = type->parts.items[1];
    return type->parts.items[0];
}

static Type *type_of_entity(Inferrer *in, const Entity *entity) {
    if (entity == NULL) {
        in->failures++;
        return type_variable(in->typer);
    }
    bool is_scheme = entity->kind == ENTITY_CONSTRUCTOR || entity->as_value.polymorphic;
    return is_scheme ? type_instantiate(in->typer, entity->type) : entity->type;
}

static Type *type_of_literal(Inferrer *in, const Literal *literal) {
    switch (literal->kind) {
    case LITERAL_CHARACTER:
        return in->typer->character;
    case LITERAL_STRING:
        return type_list(in->typer, in->typer->character);
    default:
        return in->typer->number;
    }
}

/* The type that the definition of a name is checked against. */
static Type *type_to_define(Inferrer *in, const Entity *entity) {
    return entity->as_value.signature != NULL ? type_instantiate_rigid(in->typer, entity->type)
                                              : entity->type;
}

/* Returns the type of what the pattern matches, and adds that of each part to `parts`. */
static Type *pattern_shape(Inferrer *in, const Pattern *pattern, Types *parts) {
    Typer *typer = in->typer;
    Type *type = NULL;
    switch (pattern->kind) {
    case PATTERN_LITERAL:
    case PATTERN_PLUS:
        VECTOR_PUSH(typer->arena, parts, typer->number);
        return type_of_literal(in, pattern->literal);
    case PATTERN_NIL:
    case PATTERN_CONS:
        VECTOR_PUSH(typer->arena, parts,
                    pattern->literal != NULL ? typer->character : type_variable(typer));
        VECTOR_PUSH(typer->arena, parts, type_list(typer, parts->items[0]));
        return parts->items[1];
    case PATTERN_TUPLE:
        while (parts->count < pattern->parts.count) {
            VECTOR_PUSH(typer->arena, parts, type_variable(typer));
        }
        return type_compound(typer, TYPE_TUPLE, NULL, *parts);
    case PATTERN_CONSTRUCTOR:
        type = type_of_entity(in, pattern->entity);
        while (parts->count < pattern->parts.count) {
            Demand demand = {.kind = DEMAND_PATTERN, .span = pattern->span};
            VECTOR_PUSH(typer->arena, parts, split_function(in, &demand, &type));
        }
        return type;
    default:
        return type_to_define(in, pattern->entity);
    }
}

static void check_pattern(Inferrer *in, Pattern *pattern, Type *expected, const Definition *owner) {
    if (pattern->kind == PATTERN_VARIABLE && pattern->entity->type == NULL) {
        pattern->entity->type = expected;
        return;
    }
    Types parts = {0};
    Demand demand = {.kind = DEMAND_PATTERN, .span = pattern->span, .definition = owner};
    pattern->type = expected;
    require(in, &demand, expected, pattern_shape(in, pattern, &parts));
    for (uint32_t i = 0; i < pattern->parts.count && i < parts.count; i++) {
        check_pattern(in, pattern->parts.items[i], parts.items[i], owner);
    }
}

static Type *infer_application(Inferrer *in, const Term *term) {
    Term *function = term->parts.items[0];
    Type *type = infer_term(in, function);
    for (uint32_t i = 1; i < term->parts.count; i++) {
        Term *argument = term->parts.items[i];
        Demand demand = {DEMAND_FUNCTION, argument, .function = function, i - 1, term->infix, NULL};
        Type *param = split_function(in, &demand, &type);
        demand.kind = DEMAND_ARGUMENT;
        check_term(in, argument, param, demand);
    }
    return type;
}

static Type *infer_section(Inferrer *in, const Term *term) {
    Term *function = term->parts.items[0];
    Type *type = infer_term(in, function);
    Demand demand = {.kind = DEMAND_FUNCTION, .term = term, .function = function, .infix = true};
    Type *left = split_function(in, &demand, &type);
    demand.index = 1;
    Type *right = split_function(in, &demand, &type);
    demand.kind = DEMAND_ARGUMENT;
    check_term(in, term->parts.items[1], right, demand);
    return type_function(in->typer, left, type);
}

static Type *infer_relation(Inferrer *in, const Term *term) {
    Type *operand = infer_term(in, term->parts.items[0]);
    for (uint32_t i = 1; i < term->parts.count; i += 2) {
        Term *relation = term->parts.items[i];
        relation->type =
            type_function(in->typer, operand, type_function(in->typer, operand, in->typer->truth));
        check_term(in, term->parts.items[i + 1], operand,
                   (Demand){DEMAND_ARGUMENT, .function = relation, .index = 1, .infix = true});
    }
    return in->typer->truth;
}

static void infer_qualifier(Inferrer *in, const Qualifier *qualifier) {
    if (qualifier->pattern == NULL) {
        check_term(in, qualifier->term, in->typer->truth, (Demand){.kind = DEMAND_FILTER});
        return;
    }
    Type *element = type_variable(in->typer);
    check_term(in, qualifier->term, qualifier->step ? element : type_list(in->typer, element),
               (Demand){.kind = DEMAND_GENERATOR});
    check_pattern(in, qualifier->pattern, element, NULL);
    if (qualifier->step != NULL) {
        check_term(in, qualifier->step, element, (Demand){.kind = DEMAND_STEP});
    }
}

static Type *infer_list(Inferrer *in, const Term *term) {
    bool is_range = term->kind == TERM_RANGE;
    Type *element = is_range ? in->typer->number : NULL;
    if (term->kind == TERM_COMPREHENSION) {
        VECTOR_EACH (qualifier, term->qualifiers) {
            infer_qualifier(in, qualifier);
        }
    }
    VECTOR_EACH (part, term->parts) {
        if (element == NULL) {
            element = infer_term(in, *part);
        } else {
            check_term(in, *part, element,
                       (Demand){.kind = is_range ? DEMAND_RANGE : DEMAND_ELEMENT});
        }
    }
    return type_list(in->typer, element != NULL ? element : type_variable(in->typer));
}

static Type *infer_tuple(Inferrer *in, const Term *term) {
    Types fields = {0};
    VECTOR_EACH (part, term->parts) {
        VECTOR_PUSH(in->c->arena, &fields, infer_term(in, *part));
    }
    return type_compound(in->typer, TYPE_TUPLE, NULL, fields);
}

/* The term records the type that it shows or reads. */
static Type *infer_conversion(Inferrer *in, Term *term) {
    Typer *typer = in->typer;
    Type *string = type_list(typer, typer->character);
    term->type = type_variable(typer);
    VECTOR_PUSH(typer->arena, &in->monomorphic, term);
    if (term->kind == TERM_SHOW) {
        return type_function(typer, term->type, string);
    }
    Type *values = type_list(typer, term->type);
    return term->kind == TERM_READVALS ? type_function(typer, string, values) : values;
}

static Type *infer_term(Inferrer *in, Term *term) {
    switch (term->kind) {
    case TERM_NAME:
        return type_of_entity(in, term->entity);
    case TERM_LITERAL:
        return type_of_literal(in, term->literal);
    case TERM_OPERATOR:
        term->type = type_instantiate(in->typer, elaborate_operator(in->c, term->operation));
        return term->type;
    case TERM_SHOW:
    case TERM_READVALS:
    case TERM_READ_INPUT:
        return infer_conversion(in, term);
    case TERM_APPLY:
        return infer_application(in, term);
    case TERM_SECTION:
        return infer_section(in, term);
    case TERM_RELATION:
        return infer_relation(in, term);
    case TERM_TUPLE:
        return infer_tuple(in, term);
    default:
        return infer_list(in, term);
    }
}

static void check_equation(Inferrer *in, const Definition *definition, const Equation *equation,
                           Type *type) {
    VECTOR_EACH (param, equation->params) {
        Demand demand = {DEMAND_PARAMETER, .span = (*param)->span, .definition = definition};
        check_pattern(in, *param, split_function(in, &demand, &type), definition);
    }
    infer_block(in, &equation->locals);
    VECTOR_EACH (alternative, equation->alternatives) {
        check_term(in, alternative->value, type, (Demand){DEMAND_RESULT, .definition = definition});
        if (alternative->guard != NULL) {
            check_term(in, alternative->guard, in->typer->truth, (Demand){.kind = DEMAND_GUARD});
        }
    }
}

static void open_representations(const Definition *definition, bool open) {
    VECTOR_EACH (entity, definition->defined) {
        if ((*entity)->as_value.implements != NULL) {
            elaborate_open(*(*entity)->as_value.implements, open);
        }
    }
}

static void check_definition(Inferrer *in, const Definition *definition) {
    open_representations(definition, true);
    Type *type = NULL;
    if (definition->pattern != NULL) {
        type = type_variable(in->typer);
        check_pattern(in, definition->pattern, type, NULL);
    } else {
        type = type_to_define(in, definition->defined.items[0]);
    }
    VECTOR_EACH (equation, definition->equations) {
        check_equation(in, definition, *equation, type);
    }
    open_representations(definition, false);
}

/* A name whose definition is faulty gets every type, so that its uses cause no further errors. */
static void generalise(Inferrer *in, Entity *entity, bool faulty) {
    if (entity->as_value.signature == NULL) {
        type_generalise(in->typer, entity->type);
        entity->as_value.polymorphic = true;
    }
    faulty |= elaborate_report_size(in->c, entity->name.span);
    if (faulty && entity->as_value.signature == NULL) {
        entity->type = type_generic(in->typer, 0);
    }
}

static void infer_group(Inferrer *in, Definitions group) {
    uint32_t failures = in->failures;
    in->typer->level++;
    VECTOR_EACH (definition, group) {
        VECTOR_EACH (entity, (*definition)->defined) {
            if ((*entity)->as_value.signature == NULL) {
                (*entity)->type = type_variable(in->typer);
            }
        }
    }
    VECTOR_EACH (definition, group) {
        check_definition(in, *definition);
    }
    in->typer->level--;
    VECTOR_EACH (definition, group) {
        VECTOR_EACH (entity, (*definition)->defined) {
            generalise(in, *entity, in->failures > failures);
        }
    }
}

static void infer_block(Inferrer *in, const Block *block) {
    VECTOR_EACH (group, block->groups) {
        infer_group(in, *group);
    }
}

/* `show` does not look inside a function, nor inside a type that has no way of being shown. */
static bool needs_unknown(Type *type, bool showing) {
    type = type_resolve(type);
    if (type->kind == TYPE_VARIABLE) {
        return true;
    }
    const Entity *name = type->name;
    bool hidden =
        type->kind == TYPE_FUNCTION || (name != NULL && name->as_type.form != FORM_ALGEBRAIC &&
                                        name->as_type.show_function == NULL && !name->free);
    for (uint32_t i = 0; !(showing && hidden) && i < type->parts.count; i++) {
        if (needs_unknown(type->parts.items[i], showing)) {
            return true;
        }
    }
    return false;
}

static void check_monomorphic(Compilation *c, const Term *term) {
    Type *type = type_unfold(&c->typer, term->type);
    if (elaborate_report_size(c, term->span) || !needs_unknown(type, term->kind == TERM_SHOW)) {
        return;
    }
    Diagnostic *error = diagnostics_error(&c->diagnostics, term->span,
                                          "the type that is %s here is not fully known",
                                          term->kind == TERM_SHOW ? "shown" : "read");
    if (error != NULL) {
        diagnostic_note(error, "its type: %s",
                        type_text(&(TypeNotation){.arena = c->arena}, term->type));
        diagnostic_hint(error,
                        "state a type without variables, with `::`, for the top-level definition "
                        "around it; the uses of a local definition do not settle its type");
    }
}

void infer_script(Compilation *c, const Module *module) {
    Inferrer in = {.c = c, .typer = &c->typer};
    infer_block(&in, &module->script->block);
    if (c->diagnostics.error_count == 0) {
        VECTOR_EACH (term, in.monomorphic) {
            check_monomorphic(c, *term);
        }
    }
}

Type *infer_command(Compilation *c, const Definition *command, Type *expected) {
    Inferrer in = {.c = c, .typer = &c->typer};
    Type *type = expected != NULL ? expected : type_variable(&c->typer);
    check_equation(&in, command, command->equations.items[0], type);
    type = type_unfold(&c->typer, type);
    elaborate_report_size(c, command->name.span);
    VECTOR_EACH (term, in.monomorphic) {
        if ((*term)->kind != TERM_SHOW && c->diagnostics.error_count == 0) {
            check_monomorphic(c, *term);
        }
        (*term)->type = type_unfold(&c->typer, (*term)->type);
        elaborate_report_size(c, (*term)->span);
    }
    return type;
}
