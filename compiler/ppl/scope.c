#include "compiler/ppl/scope.h"

#include "compiler/support/spelling.h"

#include <string.h>

/* Words that other languages have. */
static const struct {
    const char *name;
    const char *hint;
} habits[] = {
    {"then", "`if` is a function of three arguments: `if (less n 2) 1 n`"},
    {"else", "`if` is a function of three arguments: `if (less n 2) 1 n`"},
    {"fun", "a function is written `\\x y. body`"},
    {"fn", "a function is written `\\x y. body`"},
    {"lambda", "a function is written `\\x y. body`"},
    {"letrec", "`let rec` is two words"},
    {"where", "a local definition comes first: `let x = value in body`"},
    {"match", "a sum is taken apart by `case s of in1/2 x => a | in2/2 y => b`"},
    {"fst", "the first component of a pair is `pi1/2 p`"},
    {"snd", "the second component of a pair is `pi2/2 p`"},
    {"pi1", "a projection also gives the number of components: `pi1/2 p`"},
    {"pi2", "a projection also gives the number of components: `pi2/2 p`"},
    {"in1", "an injection also gives the number of components: `in1/2 x`"},
    {"in2", "an injection also gives the number of components: `in2/2 x`"},
    {"add", "addition is `plus`"},
    {"sub", "subtraction is `minus`"},
    {"times", "multiplication is `mult`"},
    {"div", "division is `divide`"},
    {"eq", "equality is `equal`"},
};

void ppl_scope_enter(PplScope *scope, PplBinder *binder) {
    Arena *arena = scope->diagnostics->arena;
    PplEntry entry = {binder, table_get(&scope->visible, binder->name)};
    VECTOR_PUSH(arena, &scope->entries, entry);
    table_put(arena, &scope->visible, binder->name, binder);
}

void ppl_scope_leave(PplScope *scope, uint32_t count) {
    for (; count > 0; count--) {
        PplEntry entry = scope->entries.items[--scope->entries.count];
        table_put(scope->diagnostics->arena, &scope->visible, entry.binder->name, entry.hidden);
    }
}

static const char *nearest(const PplScope *scope, const char *name) {
    Spelling spelling = {.word = name};
    for (uint32_t i = scope->entries.count; i-- > 0;) {
        spelling_offer(&spelling, scope->entries.items[i].binder->name->text);
    }
    for (PplBasic basic = 0; basic < PPL_BASIC_COUNT; basic++) {
        spelling_offer(&spelling, ppl_basics[basic].name);
    }
    spelling_offer(&spelling, "true");
    spelling_offer(&spelling, "false");
    return spelling.best;
}

static void advise(const PplScope *scope, const Symbol *name, Diagnostic *error) {
    const PplBinder *defined = table_get(&scope->being_defined, name);
    if (defined != NULL) {
        diagnostic_hint(error, "a definition that refers to itself starts with `let rec`");
        diagnostic_place(error, defined->span, "this one starts with `let`");
        return;
    }
    for (size_t i = 0; i < sizeof habits / sizeof *habits; i++) {
        if (strcmp(name->text, habits[i].name) == 0) {
            diagnostic_hint(error, "%s", habits[i].hint);
            return;
        }
    }
    const char *meant = nearest(scope, name->text);
    if (meant != NULL) {
        diagnostic_hint(error, "did you mean `%s`?", meant);
    }
}

void ppl_scope_resolve(PplScope *scope, const Symbol *name, PplTerm *term) {
    term->kind = PPL_VARIABLE;
    term->binder = table_get(&scope->visible, name);
    if (term->binder != NULL) {
        return;
    }
    for (PplBasic basic = 0; basic < PPL_BASIC_COUNT; basic++) {
        if (strcmp(name->text, ppl_basics[basic].name) == 0) {
            term->kind = PPL_BASIC;
            term->basic = basic;
            return;
        }
    }
    Diagnostic *error =
        diagnostics_error(scope->diagnostics, term->span, "`%.100s` is not defined", name->text);
    if (error != NULL) {
        advise(scope, name, error);
    }
}
