#include "compiler/ppl/syntax.h"

const PplBasicInfo ppl_basics[PPL_BASIC_COUNT] = {
#define BASIC(id, name, type) {name, type, sizeof(type) - 2},
#include "compiler/ppl/basics.def"
#undef BASIC
};

PplTerm *ppl_copy(Arena *arena, const PplTerm *model) {
    PplTerm *term = arena_copy(arena, model, sizeof *model);
    term->parts.items = arena_copy(arena, model->parts.items, model->parts.count * sizeof term);
    term->parts.capacity = term->parts.count;
    return term;
}

const PplTerm *ppl_spine(Arena *arena, const PplTerm *term, PplTerms *arguments) {
    if (term->kind != PPL_APPLY) {
        *arguments = (PplTerms){0};
        return term;
    }
    const PplTerm *function = ppl_spine(arena, term->parts.items[0], arguments);
    VECTOR_PUSH(arena, arguments, term->parts.items[1]);
    return function;
}

const PplTerm *ppl_branch(const PplTerm *match, uint32_t index) {
    for (uint32_t i = 1; i < match->parts.count; i++) {
        if (match->parts.items[i]->index == index) {
            return match->parts.items[i];
        }
    }
    return NULL;
}

const char *ppl_missing_case(Arena *arena, const PplTerm *match, uint32_t index) {
    return arena_format(arena, "missing case: no branch for in%u/%u", index, match->width);
}
