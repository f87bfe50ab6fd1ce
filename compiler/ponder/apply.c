#include "compiler/ponder/apply.h"

/* One type for the function, tried on the operands. */
typedef struct Attempt {
    Comparison comparison;
    Types parameters;
    uint32_t unfolded_at; /* the first operand that is given to a pair or an option */
    Type *unfolded;
} Attempt;

/* The type as a function, if it can be one. Fills in the conversion. */
static Type *as_function(Attempt *attempt, Type *type, Conversion *conversion) {
    Comparison *c = &attempt->comparison;
    type = pon_expose(c->typer, type);
    if (type->kind == TYPE_FORALL) {
        type = pon_instantiate(c, type, &conversion->first);
        return as_function(attempt, type, conversion->second = pon_conversion(&c->converter));
    }
    if (type->kind == TYPE_UNKNOWN) {
        Type *parameter = pon_comparison_unknown(c, "T");
        pon_assign(c, type, pon_function(c->typer, parameter, pon_comparison_unknown(c, "R")));
        return type->value;
    }
    if (!pon_is_open_data(type)) {
        return type;
    }
    if (attempt->unfolded == NULL) {
        attempt->unfolded = type;
        attempt->unfolded_at = attempt->parameters.count;
    }
    conversion->kind = CONVERSION_UNFOLD;
    conversion->data = type;
    return as_function(attempt, pon_unfold(c->typer, type),
                       conversion->first = pon_conversion(&c->converter));
}

/* NULL if the unknowns have no solution. */
static Type *conclude(Comparison *c, Type *result) {
    if (!pon_solve(c, result)) {
        return NULL;
    }
    pon_conversions_finish(&c->converter);
    return pon_generalise(c, result);
}

static Type *refuse(const Attempt *attempt, Mismatch *mismatch) {
    const Comparison *c = &attempt->comparison;
    if (attempt->unfolded != NULL && c->operand >= attempt->unfolded_at) {
        *mismatch = (Mismatch){attempt->unfolded_at, .result = attempt->unfolded};
    } else {
        *mismatch =
            (Mismatch){c->operand, attempt->parameters.items[c->operand], .clash = c->clash};
    }
    return NULL;
}

/* The operands are taken together, so that a later one can settle what an earlier one leaves open.
 * But a result that is an unknown must be found before it is applied. NULL after a mismatch. */
static Type *try_type(Typer *typer, Type *type, Operands operands, Mismatch *mismatch) {
    Attempt attempt = {.comparison = pon_comparison(typer)};
    Comparison *c = &attempt.comparison;
    for (uint32_t i = 0; i < operands.count; i++) {
        Operand *operand = &operands.items[i];
        if (i > 0 && pon_representation(typer, type, true)->kind == TYPE_UNKNOWN) {
            if ((type = conclude(c, type)) == NULL) {
                return refuse(&attempt, mismatch);
            }
            *c = pon_comparison(typer);
        }
        type = as_function(&attempt, type, operand->of_function = pon_conversion(&c->converter));
        if (type->has_error) {
            return type;
        }
        if (type->kind != TYPE_FUNCTION) {
            *mismatch = (Mismatch){i, .result = type};
            return NULL;
        }
        c->operand = i;
        VECTOR_PUSH(typer->arena, &attempt.parameters, type->parts.items[0]);
        operand->of_operand = pon_conversion(&c->converter);
        if (!pon_compare(c, operand->term->type, type->parts.items[0], operand->of_operand)) {
            return refuse(&attempt, mismatch);
        }
        type = type->parts.items[1];
    }
    type = conclude(c, type);
    return type != NULL ? type : refuse(&attempt, mismatch);
}

Type *pon_check_application(Compilation *c, Term *apply) {
    Term *function = apply->apply.function;
    const Overload *overloads = apply->apply.overloads;
    Mismatch mismatch = {0};
    VECTOR_EACH (operand, apply->apply.operands) {
        if (operand->term->type->has_error) {
            return c->typer.error;
        }
    }
    do {
        if (overloads != NULL) {
            function->binder = overloads->binder;
            function->type = overloads->binder->type;
            overloads = overloads->older;
        }
        Type *result = try_type(&c->typer, function->type, apply->apply.operands, &mismatch);
        if (result != NULL || pon_is_exhausted(c, apply->span)) {
            return result != NULL ? result : c->typer.error;
        }
    } while (overloads != NULL);
    if (apply->apply.overloads != NULL && apply->apply.overloads->older != NULL) {
        pon_report_overloads(c, apply);
    } else {
        pon_report_operand(c, apply, &mismatch);
    }
    return c->typer.error;
}
