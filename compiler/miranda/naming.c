#include "compiler/miranda/naming.h"

#include "compiler/support/spelling.h"

#include <string.h>

typedef struct Translation {
    const char *foreign;
    const char *hint;
} Translation;

static const char NO_LET[] =
    "Miranda has no `let`: put local definitions after the expression, under `where`";
static const char NO_IF[] =
    "Miranda has no `if then else`: write `= a, if test` and below it `= b, otherwise`";
static const char PARALLEL[] =
    "sparks are placed for you; to place your own, `%include <parallel>`";
static const char NUMBER[] = "integers and fractions are both of type `num`";
static const char OUTPUT[] = "a `main` that is a string is printed as it is; any other is shown";

static const Translation keywords[] = {
    {"$$", "`$$` is the last expression that +repl has evaluated"},
    {"let", NO_LET},
    {"then", NO_IF},
    {"else", NO_IF},
    {"case", "Miranda has no `case`: write a function with one equation for each pattern"},
    {"do", "Miranda has no `do`: `main` is a string, or a list of `sys_message`"},
    {"deriving", "every type can be compared and shown: leave this out"},
};

static const Translation names[] = {
    {"length", "the length of a list is `#xs`"},
    {"head", "the first element of a list is `hd xs`"},
    {"tail", "the rest of a list is `tl xs`"},
    {"not", "\"not\" is the operator `~`"},
    {"null", "a list is empty if `xs = []`"},
    {"elem", "Miranda has `member xs x`"},
    {"zipWith", "Miranda has `map2`"},
    {"flip", "Miranda has `converse`"},
    {"replicate", "Miranda has `rep`"},
    {"maximum", "`max` takes a list, and `max2` two values"},
    {"minimum", "`min` takes a list, and `min2` two values"},
    {"unlines", "Miranda has `lay`"},
    {"nub", "Miranda has `mkset`"},
    {"ord", "Miranda has `code`"},
    {"chr", "Miranda has `decode`"},
    {"floor", "Miranda has `entier`"},
    {"undefined", "Miranda has `undef`"},
    {"print", OUTPUT},
    {"putStr", OUTPUT},
    {"putStrLn", OUTPUT},
    {"par", PARALLEL},
    {"int", NUMBER},
    {"float", NUMBER},
    {"string", "a string is of type `[char]`; `string == [char]` names it"},
};

static const char *translate(const Translation *table, size_t count, const Symbol *name) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(table[i].foreign, name->text) == 0) {
            return table[i].hint;
        }
    }
    return NULL;
}

static const char *keyword_hint(const Symbol *name) {
    return translate(keywords, sizeof keywords / sizeof *keywords, name);
}

bool naming_is_foreign_keyword(const Symbol *name) {
    return keyword_hint(name) != NULL;
}

static const char *nearest(const Scope *scope, Entities locals, Name name, EntityKind kind) {
    Spelling spelling = {.word = name.symbol->text};
    VECTOR_EACH (local, locals) {
        spelling_offer(&spelling, (*local)->alias);
    }
    for (; scope != NULL; scope = scope->outer) {
        VECTOR_EACH (entry, scope->entries) {
            EntityKind found = (*entry)->entity->kind;
            if (found == kind || (kind == ENTITY_VALUE && found == ENTITY_CONSTRUCTOR)) {
                spelling_offer(&spelling, (*entry)->name.symbol->text);
            }
        }
    }
    return spelling.best;
}

void naming_suggest(Diagnostic *error, const Scope *scope, Entities locals, Name name,
                    EntityKind kind) {
    if (error == NULL) {
        return;
    }
    const char *hint = keyword_hint(name.symbol);
    hint = hint != NULL ? hint : translate(names, sizeof names / sizeof *names, name.symbol);
    const char *near = hint == NULL ? nearest(scope, locals, name, kind) : NULL;
    if (hint != NULL) {
        diagnostic_hint(error, "%s", hint);
    } else if (near != NULL) {
        diagnostic_hint(error, "did you mean `%s`?", near);
    } else if (kind == ENTITY_TYPE && name.symbol->length == 1) {
        diagnostic_hint(error, "type variables are written `*`, `**` and so on");
    }
}

void naming_report_twice(Compilation *c, Name name, const Entity *earlier) {
    Diagnostic *error =
        diagnostics_error(&c->diagnostics, name.span, "`%s` is defined twice", name.symbol->text);
    const Definition *first = earlier->kind == ENTITY_VALUE ? earlier->as_value.definition : NULL;
    if (first != NULL && first->equations.items[0]->params.count > 0) {
        diagnostic_hint(error, "the equations of one function must be next to each other");
    }
    diagnostic_place(error, earlier->name.span, "it is first defined here");
}

bool naming_claim(Compilation *c, Module *module, Entry entry) {
    const Entry *taken = scope_entry(&module->scope, entry.name.symbol);
    const char *text = entry.name.symbol->text;
    if (taken == NULL) {
        scope_add(c->arena, &module->scope, entry);
    } else if (taken->entity == entry.entity) {
        return true;
    } else if (scope_entry(module->scope.outer, entry.name.symbol) != NULL) {
        diagnostic_hint(diagnostics_error(&c->diagnostics, entry.name.span,
                                          "`%s` is already defined in the standard environment",
                                          text),
                        "choose another name; only a local name may hide a standard one");
    } else if (taken->include != NULL) {
        Diagnostic *error = diagnostics_error(&c->diagnostics, entry.name.span,
                                              "`%s` is already brought in by an %%include", text);
        diagnostic_hint(error, "after the file's name, `other/%s` renames it%s", text,
                        taken->entity->kind == ENTITY_VALUE
                            ? arena_format(c->arena, ", and `-%s` leaves it out", text)
                            : "");
        diagnostic_place(error, taken->name.span, "it comes from here");
    } else {
        naming_report_twice(c, entry.name, taken->entity);
    }
    return taken == NULL;
}
