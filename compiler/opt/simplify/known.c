/* What is known of variables and of contexts. */
#include "compiler/opt/occurrence.h"
#include "compiler/opt/simplify/simplifier.h"

Known *known_of(Simplifier *s, Var *var) {
    if (var->note == NULL) {
        var->note = ARENA_NEW(s->scratch, Known);
    }
    return var->note;
}

static const Known *note_of(const Expr *expr) {
    static const Known nothing = {0};
    return expr->kind == CORE_VAR && expr->var->note != NULL ? expr->var->note : &nothing;
}

Expr *known_atom(Expr *atom) {
    while (note_of(atom)->alias != NULL) {
        atom = note_of(atom)->alias;
    }
    return atom;
}

Expr *known_value(Expr *expr) {
    expr = known_atom(expr);
    if (expr->kind == CORE_VAR) {
        return note_of(expr)->value;
    }
    if (expr->kind == CORE_GLOBAL && expr->global->form == GLOBAL_DATA) {
        return expr->global->body;
    }
    return core_is_value(expr) ? expr : NULL;
}

bool known_is_ready(Expr *expr) {
    expr = known_atom(expr);
    return core_is_atom(expr) && note_of(expr)->pending == NULL && core_is_value(expr);
}

Expr *context_take(Simplifier *s, const Context *context) {
    if (!context->duplicable) {
        return context->waiting;
    }
    Expr *copy = core_clone(s->program, context->waiting);
    occurrence_analyse(s->program, &copy);
    return copy;
}
