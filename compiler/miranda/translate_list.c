/* Lists that are written out, ranges and comprehensions (Peyton Jones, chapter 7). */
#include "compiler/miranda/match.h"

/* A long list is appended from pieces, which bounds the code of each suspension. A constant list
 * needs no code, so its pieces only bound the depth of the expression. */
enum {
    PIECE_LENGTH = 64,
    CONSTANT_PIECE_LENGTH = 1 << 17,
};

/* The qualifiers of a comprehension from `index` on. */
typedef struct Remainder {
    const Term *term;
    uint32_t index;
} Remainder;

static bool is_constant(const Expr *expr) {
    for (; expr->kind == CORE_CONSTRUCT && expr->call.operands.count > 0;
         expr = expr->call.operands.items[expr->call.operands.count - 1]) {
        for (uint32_t i = 0; i + 1 < expr->call.operands.count; i++) {
            if (!is_constant(expr->call.operands.items[i])) {
                return false;
            }
        }
    }
    return expr->kind == CORE_CONSTRUCT || expr->kind == CORE_INTEGER || expr->kind == CORE_BIG ||
           expr->kind == CORE_FLOAT || expr->kind == CORE_STRING;
}

static Expr *translate_elements(Translator *t, Builder b, Exprs elements) {
    bool constant = true;
    for (uint32_t i = 0; elements.count > PIECE_LENGTH && constant && i < elements.count; i++) {
        constant = is_constant(elements.items[i]);
    }
    uint32_t length = constant ? CONSTANT_PIECE_LENGTH : PIECE_LENGTH;
    Expr *later = NULL;
    Expr *piece = core_nil(b);
    for (uint32_t i = elements.count; i-- > 0;) {
        piece = core_cons(b, elements.items[i], piece);
        if (i % length == 0) {
            later = later ? translate_helper_call(t, b, HELPER_APPEND, CORE_EXPRS(b, piece, later))
                          : piece;
            piece = core_nil(b);
        }
    }
    return later != NULL ? later : piece;
}

static Expr *translate_range(Translator *t, Builder b, const Term *term, Exprs parts) {
    if (!term->stepped) {
        return translate_helper_call(t, b, term->bounded ? HELPER_RANGE : HELPER_RANGE_FROM, parts);
    }
    Var *from = core_new_var(b.program, "from");
    Expr *first = parts.items[0];
    parts.items[0] =
        core_primitive(b, PRIM_SUBTRACT, CORE_EXPRS(b, parts.items[1], core_var(b, from)));
    parts.items[1] = core_var(b, from);
    Helper range = term->bounded ? HELPER_RANGE_BY : HELPER_RANGE_FROM_BY;
    return core_let(b, from, first, translate_helper_call(t, b, range, parts));
}

static Expr *singleton(Builder b, Expr *element) {
    return core_cons(b, element, core_nil(b));
}

/* A function that gives the outcome for a value that matches, and [] for any other. */
static Expr *selector(Translator *t, Pattern *pattern, Outcome *outcome, const void *context) {
    Builder b = translate_at(t, pattern->span);
    const char *name = pattern->kind == PATTERN_VARIABLE ? pattern->name.symbol->text : "element";
    Var *element = core_new_var(b.program, name);
    return core_lambda(b, CORE_VARS(b, element),
                       match_pattern(t, element, pattern, outcome, context, core_nil(b)));
}

static Expr *next_value(Translator *t, const void *context, Fallback *fallback) {
    (void)fallback;
    const Term *step = context;
    return singleton(translate_at(t, step->span), translate_term(t, step));
}

/* The outcomes for the elements that a generator draws, joined together. */
static Expr *generate(Translator *t, const Qualifier *generator, Outcome *outcome, Remainder rest) {
    Builder b = translate_at(t, generator->pattern->span);
    Expr *source = translate_term(t, generator->term);
    if (generator->step != NULL) {
        Expr *step = selector(t, generator->pattern, next_value, generator->step);
        source = translate_helper_call(t, b, HELPER_RECURRENCE, CORE_EXPRS(b, step, source));
    }
    Expr *function = selector(t, generator->pattern, outcome, &rest);
    return translate_helper_call(t, b, HELPER_FLATMAP, CORE_EXPRS(b, function, source));
}

/* In a diagonalising comprehension, this passes over the generators. */
static Expr *nested(Translator *t, const void *context, Fallback *fallback) {
    Remainder rest = *(const Remainder *)context;
    const Term *term = rest.term;
    if (rest.index == term->qualifiers.count) {
        return next_value(t, term->parts.items[0], fallback);
    }
    const Qualifier *qualifier = &term->qualifiers.items[rest.index++];
    if (qualifier->pattern != NULL) {
        return term->diagonal ? nested(t, &rest, fallback) : generate(t, qualifier, nested, rest);
    }
    Builder b = translate_at(t, qualifier->term->span);
    Expr *condition = translate_term(t, qualifier->term);
    return core_if(b, condition, nested(t, &rest, fallback), core_nil(b));
}

static Remainder next_generator(Remainder rest) {
    const Qualifiers *qualifiers = &rest.term->qualifiers;
    while (rest.index < qualifiers->count && qualifiers->items[rest.index].pattern == NULL) {
        rest.index++;
    }
    return rest;
}

static Expr *diagonal_row(Translator *t, const void *context, Fallback *fallback);

/* A cell for each combination from the remaining generators, of which there is at least one. A
 * cell is [] if a filter refuses it, so that the filters do not change the order. */
static Expr *diagonal_cells(Translator *t, Remainder rest) {
    const Qualifier *generator = &rest.term->qualifiers.items[rest.index++];
    Builder b = translate_at(t, rest.term->span);
    rest = next_generator(rest);
    Expr *rows = generate(t, generator, diagonal_row, rest);
    return rest.index == rest.term->qualifiers.count
               ? rows
               : translate_helper_call(t, b, HELPER_DIAGONALISE, CORE_EXPRS(b, rows));
}

static Expr *diagonal_row(Translator *t, const void *context, Fallback *fallback) {
    Remainder rest = *(const Remainder *)context;
    return singleton(translate_at(t, rest.term->span),
                     rest.index < rest.term->qualifiers.count
                         ? diagonal_cells(t, rest)
                         : nested(t, &(Remainder){rest.term, 0}, fallback));
}

static Expr *translate_comprehension(Translator *t, Builder b, const Term *term) {
    Remainder all = {term, 0};
    if (!term->diagonal || next_generator(all).index == term->qualifiers.count) {
        return nested(t, &all, NULL);
    }
    Var *cell = core_new_var(b.program, "cell");
    Expr *identity = core_lambda(b, CORE_VARS(b, cell), core_var(b, cell));
    Expr *cells = diagonal_cells(t, next_generator(all));
    return translate_helper_call(t, b, HELPER_FLATMAP, CORE_EXPRS(b, identity, cells));
}

Expr *translate_list(Translator *t, const Term *term) {
    Builder b = translate_at(t, term->span);
    if (term->kind == TERM_COMPREHENSION) {
        return translate_comprehension(t, b, term);
    }
    Exprs parts = translate_parts(t, term, 0);
    return term->kind == TERM_RANGE ? translate_range(t, b, term, parts)
                                    : translate_elements(t, b, parts);
}
