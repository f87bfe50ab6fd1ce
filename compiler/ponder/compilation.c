#include "compiler/ponder/compilation.h"

static void add_type(Compilation *c, Generator *generator) {
    pon_scope_declare(&c->scope, symbol_named(&c->symbols, generator->name), USE_TYPE)->generator =
        generator;
}

void pon_compilation_start(Compilation *c, Arena *arena) {
    *c = (Compilation){.arena = arena};
    c->symbols.arena = c->diagnostics.arena = c->scope.arena = arena;
    pon_reserve_words(&c->symbols);
    pon_typer_start(&c->typer, arena);
    add_type(c, c->typer.integer);
    add_type(c, c->typer.character);
    pon_scope_declare(&c->scope, symbol_named(&c->symbols, ","), USE_OPERATOR)->fixity =
        (Fixity){LEVEL_COMMA, .to_right = true};
}

Binder *pon_standard(Compilation *c, const char *name) {
    return table_get(&c->standard, symbol_named(&c->symbols, name));
}

bool pon_is_exhausted(Compilation *c, Span span) {
    if (c->typer.is_exhausted && !c->has_reported_exhaustion) {
        c->has_reported_exhaustion = true;
        diagnostics_error(&c->diagnostics, span,
                          "the types here are too large, or take too long to compare");
    }
    return c->typer.is_exhausted;
}
