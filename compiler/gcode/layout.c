#include "compiler/gcode/generator.h"

Vars layout_params(const Global *global) {
    bool has_params = global->form != GLOBAL_CAF && global->body->kind == CORE_LAMBDA;
    return has_params ? global->body->lambda.params : (Vars){0};
}

bool layout_field_is_raw(const Constructor *constructor, uint32_t field) {
    return field < 32 && (constructor->float_fields >> field & 1) != 0;
}

/* Turns each field's flag, 1 for a raw float, into its word. */
static Layout place_fields(uint32_t *words, uint32_t count) {
    Layout layout = {.count = count, .words = words};
    for (uint32_t i = 0; i < count; i++) {
        layout.values += words[i] == 0;
    }
    uint32_t next[] = {1, 1 + layout.values};
    for (uint32_t i = 0; i < count; i++) {
        words[i] = next[words[i]]++;
    }
    return layout;
}

Layout layout_of_captures(Generator *generator, const Global *global, uint32_t count) {
    generator_check_limit(generator, global->origin, count, NODE_MAX_WORDS,
                          "variables are used by one local function or lazy expression");
    uint32_t *words = ARENA_ARRAY(generator->arena, uint32_t, count);
    Vars params = layout_params(global);
    for (uint32_t i = 0; i < count && i < params.count; i++) {
        words[i] = params.items[i]->raw_float;
    }
    return place_fields(words, count);
}

Layout layout_of_constructor(Generator *generator, const Constructor *constructor,
                             const Origin *origin) {
    generator_check_limit(generator, origin, constructor->arity, NODE_MAX_WORDS,
                          "fields are in one constructor or tuple");
    generator_check_limit(generator, origin, constructor->rank + 1, 1U << NODE_RANK_BITS,
                          "or more constructors with fields are in one type");
    uint32_t *words = ARENA_ARRAY(generator->arena, uint32_t, constructor->arity);
    for (uint32_t i = 0; i < constructor->arity; i++) {
        words[i] = layout_field_is_raw(constructor, i);
    }
    Layout layout = place_fields(words, constructor->arity);
    uint32_t id = constructor->rank | constructor->float_fields << NODE_RANK_BITS;
    layout.header = NODE_HEADER(NODE_CONSTRUCTOR, id, layout.count, layout.values, 0);
    layout.tag = value_constructor_tag(constructor->rank);
    return layout;
}

/* If all that a thunk does is select a value from its one free variable, that value's word in the
 * variable's node. Otherwise 0. */
static uint32_t selected_word(Generator *generator, const Global *global) {
    Vars params = layout_params(global);
    if (params.count != 1 || global->body->lambda.body->kind != CORE_CASE) {
        return 0;
    }
    const Expr *body = global->body->lambda.body;
    const Expr *scrutinee = body->match.scrutinee;
    if (scrutinee->kind != CORE_VAR || body->match.alternatives.count != 1) {
        return 0;
    }
    const Alternative *only = &body->match.alternatives.items[0];
    if (only->constructor == NULL || only->constructor->type->constructors.count != 1 ||
        only->body->kind != CORE_VAR || only->body->var->raw_float) {
        return 0;
    }
    for (uint32_t i = 0; i < only->fields.count; i++) {
        if (only->fields.items[i] == only->body->var) {
            return layout_of_constructor(generator, only->constructor, body->origin).words[i];
        }
    }
    return 0;
}

Layout layout_of_thunk(Generator *generator, const Global *global) {
    Layout layout = layout_of_captures(generator, global, layout_params(global).count);
    uint32_t id = generator_request(generator, global, G_ENTRY_THUNK, 0);
    uint32_t word = selected_word(generator, global);
    if (word != 0 && word - 1 <= NODE_MAX_ARITY) {
        layout.header = NODE_HEADER(NODE_SELECTOR, id, 1, 1, word - 1);
    } else {
        layout.header = NODE_HEADER(NODE_THUNK, id, layout.count, layout.values, 0);
    }
    layout.tag = TAG_THUNK;
    return layout;
}

Layout layout_of_closure(Generator *generator, const Global *global, uint32_t captured) {
    Layout layout = layout_of_captures(generator, global, captured);
    uint32_t arity = layout_params(global).count - captured;
    generator_check_limit(generator, global->origin, arity, NODE_MAX_ARITY,
                          "arguments are taken by a function that is used as a value");
    uint32_t id = generator_request(generator, global, G_ENTRY_CLOSURE, captured);
    layout.header = NODE_HEADER(NODE_FUNCTION, id, layout.count, layout.values, arity);
    layout.tag = TAG_OTHER;
    return layout;
}
