#include "compiler/ppl/step.h"

#include "compiler/ppl/limits.h"
#include "compiler/ppl/print.h"

#include <gmp.h>
#include <string.h>

/* A step shares parts freely. Its result is then copied as a tree, to an arena of its own. */
typedef struct Stepper {
    Arena *arena;
    Diagnostics *diagnostics;
    uint32_t copied;
} Stepper;

static PplTerm *reduce(Stepper *s, const PplTerm *term);

/* No reduction happens under a binder, so `value` is closed and nothing in it can be captured. */
static PplTerm *substitute(Stepper *s, PplTerm *term, const PplBinder *binder, PplTerm *value) {
    if (term->kind == PPL_VARIABLE) {
        return term->binder == binder ? value : term;
    }
    if (term->binder == binder && term->kind != PPL_LET) {
        return term;
    }
    PplTerm *result = ppl_copy(s->arena, term);
    uint32_t in_scope = term->binder == binder ? 1 : term->parts.count;
    for (uint32_t i = 0; i < in_scope; i++) {
        result->parts.items[i] = substitute(s, term->parts.items[i], binder, value);
    }
    return result;
}

/* A term with one of its parts reduced: rules 2, 6 and 8. NULL if that part is in normal form. */
static PplTerm *reduce_part(Stepper *s, const PplTerm *term, uint32_t index) {
    PplTerm *part = reduce(s, term->parts.items[index]);
    if (part == NULL) {
        return NULL;
    }
    PplTerm *result = ppl_copy(s->arena, term);
    result->parts.items[index] = part;
    return result;
}

/* The term stays as it is, and ppl_step sees the error. */
static PplTerm *stop(Stepper *s, const PplTerm *term, const char *message) {
    diagnostics_error(s->diagnostics, term->span, "%s", message);
    return ppl_copy(s->arena, term);
}

static PplTerm *truth(Stepper *s, bool value) {
    return ppl_copy(s->arena, &(PplTerm){.kind = PPL_TRUTH, .truth = value});
}

static PplTerm *calculate(Stepper *s, const PplTerm *call, PplBasic basic, mpz_t x, const mpz_t y) {
    static void (*const operations[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [PPL_PLUS] = mpz_add,      [PPL_MINUS] = mpz_sub,  [PPL_MULT] = mpz_mul,
        [PPL_DIVIDE] = mpz_fdiv_q, [PPL_MOD] = mpz_fdiv_r,
    };
    int order = mpz_cmp(x, y);
    switch (basic) {
    case PPL_GREATER:
    case PPL_LEQ:
        return truth(s, (order > 0) == (basic == PPL_GREATER));
    case PPL_LESS:
    case PPL_GEQ:
        return truth(s, (order < 0) == (basic == PPL_LESS));
    case PPL_EQUAL:
    case PPL_NEQ:
        return truth(s, (order == 0) == (basic == PPL_EQUAL));
    default:
        break;
    }
    if ((basic == PPL_DIVIDE || basic == PPL_MOD) && mpz_sgn(y) == 0) {
        return stop(s, call, "division by zero");
    }
    operations[basic](x, x, y);
    char *digits = mpz_get_str(arena_allocate(s->arena, mpz_sizeinbase(x, 10) + 2), 10, x);
    return ppl_copy(s->arena, &(PplTerm){.kind = PPL_INTEGER, .digits = digits});
}

/* `call` has exactly its arguments, and the first is in normal form. */
static PplTerm *reduce_basic(Stepper *s, const PplTerm *call, PplBasic basic, PplTerms arguments) {
    PplTerm *first = arguments.items[0];
    switch (basic) {
    case PPL_IF:
        return arguments.items[first->truth ? 1 : 2];
    case PPL_AND:
        return first->truth ? arguments.items[1] : first;
    case PPL_OR:
        return first->truth ? first : arguments.items[1];
    case PPL_NOT:
        return truth(s, !first->truth);
    default:
        break;
    }
    PplTerm *result = reduce_part(s, call, 1);
    if (result == NULL) {
        mpz_t x;
        mpz_t y;
        mpz_init_set_str(x, first->digits, 10);
        mpz_init_set_str(y, arguments.items[1]->digits, 10);
        result = calculate(s, call, basic, x, y);
        mpz_clears(x, y, NULL);
    }
    return result;
}

static PplTerm *reduce_first_argument(Stepper *s, const PplTerm *call) {
    if (call->parts.items[0]->kind != PPL_APPLY) {
        return reduce_part(s, call, 1);
    }
    PplTerm *result = ppl_copy(s->arena, call);
    result->parts.items[0] = reduce_first_argument(s, call->parts.items[0]);
    return result->parts.items[0] != NULL ? result : NULL;
}

static PplTerm *reduce_application(Stepper *s, const PplTerm *term) {
    PplTerm *result = reduce_part(s, term, 0);
    if (result != NULL) {
        return result;
    }
    PplTerms arguments;
    const PplTerm *function = ppl_spine(s->arena, term, &arguments);
    if (function->kind == PPL_LAMBDA) {
        return substitute(s, function->parts.items[0], function->binder, arguments.items[0]);
    }
    if (arguments.count < ppl_basics[function->basic].arity) {
        return NULL;
    }
    result = reduce_first_argument(s, term);
    return result != NULL ? result : reduce_basic(s, term, function->basic, arguments);
}

static PplTerm *reduce_case(Stepper *s, const PplTerm *term) {
    const PplTerm *subject = term->parts.items[0];
    const PplTerm *branch = ppl_branch(term, subject->index);
    if (branch == NULL) {
        return stop(s, term, ppl_missing_case(s->arena, term, subject->index));
    }
    return substitute(s, branch->parts.items[0], branch->binder, subject->parts.items[0]);
}

/* One step. NULL for a normal form. */
static PplTerm *reduce(Stepper *s, const PplTerm *term) {
    PplTerm *const *parts = term->parts.items;
    PplTerm *result = NULL;
    switch (term->kind) {
    case PPL_APPLY:
        return reduce_application(s, term);
    case PPL_LET:
        return substitute(s, parts[1], term->binder, parts[0]);
    case PPL_LET_REC:
        result = ppl_copy(s->arena, term);
        result->parts.items[1] = parts[0];
        return substitute(s, parts[1], term->binder, result);
    case PPL_PROJECT:
        result = reduce_part(s, term, 0);
        return result != NULL ? result : parts[0]->parts.items[term->index - 1];
    case PPL_CASE:
        result = reduce_part(s, term, 0);
        return result != NULL ? result : reduce_case(s, term);
    default:
        return NULL;
    }
}

/* Incomplete if `copied` passes the limit. */
static PplTerm *copy_tree(Stepper *s, const PplTerm *term) {
    PplTerm *copy = ppl_copy(s->arena, term);
    s->copied++;
    if (term->kind == PPL_INTEGER) {
        size_t length = strlen(term->digits);
        copy->digits = arena_string(s->arena, term->digits, length);
        s->copied += length / sizeof *copy;
    }
    for (uint32_t i = 0; i < copy->parts.count && s->copied <= PPL_LIMIT_STEPPED_TERM; i++) {
        copy->parts.items[i] = copy_tree(s, term->parts.items[i]);
    }
    return copy;
}

/* Names */

typedef struct Census {
    Arena *arena;
    VECTOR(PplBinder *) binders;
    Table taken;
    bool used[PPL_BASIC_COUNT];
} Census;

static void take_census(Census *census, const PplTerm *term) {
    if (term->kind == PPL_BASIC) {
        census->used[term->basic] = true;
    } else if (term->kind != PPL_VARIABLE && term->binder != NULL) {
        VECTOR_PUSH(census->arena, &census->binders, term->binder);
        table_put(census->arena, &census->taken, term->binder->name, term->binder);
    }
    VECTOR_EACH (part, term->parts) {
        take_census(census, *part);
    }
}

/* In print, a variable called `plus` would capture the basic function substituted under it. */
static void avoid_basic_names(Symbols *symbols, const PplTerm *program) {
    Census census = {.arena = symbols->arena};
    take_census(&census, program);
    for (PplBasic basic = 0; basic < PPL_BASIC_COUNT; basic++) {
        const Symbol *name = symbol_named(symbols, ppl_basics[basic].name);
        const Symbol *fresh = name;
        while (census.used[basic] && table_get(&census.taken, fresh) != NULL) {
            fresh = symbol_named(symbols, arena_format(census.arena, "%s'", fresh->text));
        }
        VECTOR_EACH (binder, census.binders) {
            (*binder)->name = (*binder)->name == name ? fresh : (*binder)->name;
        }
    }
}

void ppl_step(Symbols *symbols, Diagnostics *diagnostics, const PplTerm *program, FILE *out) {
    avoid_basic_names(symbols, program);
    Stepper s = {arena_create(), diagnostics, 0};
    for (const PplTerm *term = program; term != NULL && diagnostics->error_count == 0;) {
        Arena *previous = s.arena;
        s = (Stepper){arena_create(), diagnostics, 0};
        term = copy_tree(&s, term);
        arena_destroy(previous);
        if (s.copied > PPL_LIMIT_STEPPED_TERM) {
            Diagnostic *error = diagnostics_error(
                diagnostics, (Span){0}, "the next term has more than %d parts, too many to print",
                PPL_LIMIT_STEPPED_TERM);
            diagnostic_hint(error,
                            "call-by-name copies arguments; a run without +step shares them");
            break;
        }
        ppl_print_term(out, term);
        fputc('\n', out);
        term = ferror(out) ? NULL : reduce(&s, term);
    }
    arena_destroy(s.arena);
}
