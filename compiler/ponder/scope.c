#include "compiler/ponder/scope.h"

const Meaning *pon_scope_find(const Scope *scope, const Symbol *symbol) {
    static const Meaning none = {.use = USE_NONE};
    const Meaning *meaning = table_get(&scope->meanings, symbol);
    return meaning != NULL ? meaning : &none;
}

Meaning *pon_scope_declare(Scope *scope, const Symbol *symbol, Use use) {
    Meaning *hidden = table_get(&scope->meanings, symbol);
    Meaning *meaning = ARENA_NEW(scope->arena, Meaning);
    if (hidden != NULL && hidden->use == USE_OPERATOR && use == USE_OPERATOR) {
        *meaning = *hidden;
    }
    meaning->use = use;
    VECTOR_PUSH(scope->arena, &scope->shadows, ((Shadow){symbol, hidden}));
    table_put(scope->arena, &scope->meanings, symbol, meaning);
    return meaning;
}

void pon_scope_leave(Scope *scope, uint32_t shadows) {
    while (scope->shadows.count > shadows) {
        Shadow shadow = scope->shadows.items[--scope->shadows.count];
        table_put(scope->arena, &scope->meanings, shadow.symbol, shadow.hidden);
    }
}
