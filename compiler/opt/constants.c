/* Static data: a constructor applied to constants is built once, by the compiler. Its size is that
 * of its text, so sharing it cannot leak. */
#include "compiler/core/build.h"
#include "compiler/core/walk.h"
#include "compiler/opt/passes.h"

static void hoist(Program *program, Global *owner, Expr **slot) {
    if (core_is_atom(*slot)) {
        return;
    }
    Builder b = core_at(program, (*slot)->origin);
    Global *data = core_new_global(b, owner->name);
    data->form = GLOBAL_DATA;
    data->body = *slot;
    *slot = core_global(b, data);
    owner->facts.changed = true;
}

static bool is_constant_atom(const Expr *expr) {
    return core_is_atom(expr) && expr->kind != CORE_VAR && core_is_value(expr);
}

/* Whether the whole of `expr` is constant. If not, its largest constant parts are hoisted. */
static bool find_constants(Program *program, Global *owner, Expr *expr) {
    if (core_is_atom(expr)) {
        return is_constant_atom(expr);
    }
    bool whole = expr->kind == CORE_CONSTRUCT && !expr->call.constructor->unboxed;
    uint32_t seen = 0;
    CORE_EACH_CHILD (child, expr) {
        bool constant = find_constants(program, owner, *child);
        for (uint32_t i = 0; whole && !constant && i < seen; i++) {
            hoist(program, owner, core_child(expr, i));
        }
        whole &= constant;
        if (constant && !whole) {
            hoist(program, owner, child);
        }
        seen++;
    }
    return whole;
}

void pass_constants(Optimiser *optimiser) {
    Program *program = optimiser->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        Global *global = program->globals.items[i];
        if (global->form == GLOBAL_ANY && find_constants(program, global, global->body) &&
            !core_is_atom(global->body) && global != program->entry) {
            global->form = GLOBAL_DATA;
        }
    }
}
