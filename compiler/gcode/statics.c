/* The static area. A value that points into it is held as an offset in bytes, with its tag. */
#include "compiler/gcode/generator.h"

#include <gmp.h>
#include <string.h>

static GConstant immediate(int64_t integer) {
    return (GConstant){G_IMMEDIATE, value_from_small(integer)};
}

static GConstant pointer(uint32_t offset, unsigned tag) {
    return (GConstant){G_STATIC, offset * sizeof(Word) + tag};
}

/* The new node's offset. Its payload is zero. */
static uint32_t new_node(Generator *generator, Word header, uint32_t words) {
    Statics *statics = &generator->statics;
    uint32_t offset = statics->words.count;
    VECTOR_PUSH(generator->arena, &statics->nodes, offset);
    for (uint32_t i = 0; i <= words; i++) {
        VECTOR_PUSH(generator->arena, &statics->words, i == 0 ? header : 0);
    }
    return offset;
}

static void set_word(Generator *generator, uint32_t offset, GConstant constant) {
    generator->statics.words.items[offset] = constant.word;
    if (constant.kind == G_STATIC) {
        VECTOR_PUSH(generator->arena, &generator->statics.relocations, offset);
    }
}

/* Equal words mean equal nodes: an immediate is odd, and an offset with its tag is even. */
static bool node_matches(const Generator *generator, uint32_t offset, const void *key) {
    const Word *node = key;
    const Word *other = &generator->statics.words.items[offset];
    return node[0] == other[0] &&
           memcmp(node + 1, other + 1, header_words(node[0]) * sizeof(Word)) == 0;
}

/* A node of one or two fields, shared with any equal one. */
static uint32_t shared_node(Generator *generator, Word header, const GConstant *fields) {
    uint32_t words = header_words(header);
    Word key[] = {header, fields[0].word, fields[words - 1].word};
    IndexSlot *slot =
        generator_find(generator, &generator->statics.shared, key, 1 + words, node_matches);
    if (slot->item == 0) {
        uint32_t offset = new_node(generator, header, words);
        for (uint32_t i = 0; i < words; i++) {
            set_word(generator, offset + 1 + i, fields[i]);
        }
        slot->item = offset + 1;
    }
    return slot->item - 1;
}

static GConstant string(Generator *generator, const Expr *expr) {
    GConstant list = {G_IMMEDIATE, VALUE_NIL};
    for (uint32_t i = expr->string.length; i-- > 0;) {
        GConstant fields[] = {immediate(expr->string.codes[i]), list};
        list = pointer(shared_node(generator, NODE_CONS_HEADER, fields), TAG_FIRST);
    }
    return list;
}

static GConstant big_integer(Generator *generator, const char *digits) {
    mpz_t big;
    mpz_init_set_str(big, digits, 10);
    uint32_t length = mpz_size(big);
    Word header = NODE_VECTOR_HEADER(NODE_BIG, mpz_sgn(big) < 0, length);
    uint32_t offset = new_node(generator, header, length);
    for (uint32_t i = 0; i < length; i++) {
        generator->statics.words.items[offset + 1 + i] = mpz_getlimbn(big, i);
    }
    mpz_clear(big);
    return pointer(offset, TAG_OTHER);
}

/* Fields are filled in later, so that cycles and long lists need no recursion. */
static GConstant construction(Generator *generator, const Expr *expr) {
    const Constructor *constructor = expr->call.constructor;
    if (constructor->arity == 0) {
        return immediate(constructor->rank);
    }
    Layout layout = layout_of_constructor(generator, constructor, expr->origin);
    PendingData data = {expr, new_node(generator, layout.header, layout.count)};
    VECTOR_PUSH(generator->arena, &generator->statics.pending, data);
    return pointer(data.offset, layout.tag);
}

void statics_fill_pending(Generator *generator) {
    Statics *statics = &generator->statics;
    while (statics->pending.count > 0) {
        PendingData data = statics->pending.items[--statics->pending.count];
        const Expr *expr = data.construct;
        Layout layout = layout_of_constructor(generator, expr->call.constructor, expr->origin);
        for (uint32_t i = 0; i < layout.count; i++) {
            bool raw = layout.words[i] > layout.values;
            GConstant field = statics_constant(generator, expr->call.operands.items[i], raw);
            set_word(generator, data.offset + layout.words[i], field);
        }
    }
}

uint32_t statics_new_caf(Generator *generator, const Global *global) {
    uint32_t offset = new_node(generator, layout_of_thunk(generator, global).header, 0);
    VECTOR_PUSH(generator->arena, &generator->statics.cafs, offset);
    return offset;
}

static GConstant new_global(Generator *generator, const Global *global) {
    if (global->form == GLOBAL_DATA) {
        return statics_constant(generator, global->body, false);
    }
    if (global->form != GLOBAL_FUNCTION) {
        return pointer(statics_new_caf(generator, global), TAG_THUNK);
    }
    Layout layout = layout_of_closure(generator, global, 0);
    return pointer(new_node(generator, layout.header, 0), layout.tag);
}

GConstant statics_global(Generator *generator, const Global *global) {
    GlobalState *state = &generator->globals[global->id];
    if (state->node == 0) {
        state->node = new_global(generator, global).word + 1;
    }
    Word word = state->node - 1;
    return (GConstant){value_is_immediate(word) ? G_IMMEDIATE : G_STATIC, word};
}

static bool is_closed_atom(const Expr *expr) {
    switch (expr->kind) {
    case CORE_GLOBAL:
    case CORE_INTEGER:
    case CORE_BIG:
    case CORE_FLOAT:
    case CORE_STRING:
        return true;
    default:
        return expr->kind == CORE_CONSTRUCT && expr->call.operands.count == 0;
    }
}

bool statics_can_hold(const Expr *expr) {
    if (expr->kind != CORE_CONSTRUCT) {
        return is_closed_atom(expr);
    }
    VECTOR_EACH (operand, expr->call.operands) {
        if (!is_closed_atom(*operand)) {
            return false;
        }
    }
    return true;
}

GConstant statics_constant(Generator *generator, const Expr *expr, bool raw) {
    switch (expr->kind) {
    case CORE_GLOBAL:
        return statics_global(generator, expr->global);
    case CORE_INTEGER:
        return immediate(expr->integer);
    case CORE_BIG:
        return big_integer(generator, expr->digits);
    case CORE_STRING:
        return string(generator, expr);
    case CORE_FLOAT: {
        GConstant bits = {G_RAW_FLOAT, word_from_double(expr->real)};
        return raw ? bits : pointer(shared_node(generator, NODE_FLOAT_HEADER, &bits), TAG_FLOAT);
    }
    default:
        return construction(generator, expr);
    }
}
