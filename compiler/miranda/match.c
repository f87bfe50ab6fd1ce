#include "compiler/miranda/match.h"

/* What remains to be matched: of a row, its patterns; of all rows, the values they are for. */
typedef struct Column {
    union {
        const Pattern *pattern; /* NULL: anything */
        Var *subject;
    };
    const struct Column *next;
} Column;

typedef struct Row {
    const Column *patterns;
    const void *context;
} Row;

typedef VECTOR(Row) Rows;

typedef struct Matcher {
    Translator *t;
    Builder b;
    Arena *arena;
    Outcome *outcome;
} Matcher;

/* What the first pattern of a row does with its subject. */
typedef enum Test {
    TEST_NONE,
    TEST_CASE,
    TEST_CONDITION, /* shared with no other row */
} Test;

/* The rows of a case that need the same constructor or constant. */
typedef struct Branch {
    Constructor *constructor;
    int64_t integer;
    const Pattern *first;
    Rows rows;
} Branch;

static Expr *match_rows(const Matcher *m, const Column *subjects, Rows rows, Fallback *fallback);

Expr *match_fall(Builder b, Fallback *fallback) {
    if (fallback->label == NULL) {
        fallback->label = core_new_var(b.program, "fallback");
    }
    return core_jump(b, fallback->label, (Exprs){0});
}

Expr *match_catch(Builder b, const Fallback *fallback, Expr *target, Expr *body) {
    return fallback->label != NULL ? core_join(b, fallback->label, (Vars){0}, target, body) : body;
}

static const Column *with_patterns(Arena *arena, Patterns patterns, const Column *rest) {
    for (uint32_t i = patterns.count; i-- > 0;) {
        rest = arena_copy(arena, &(Column){.pattern = patterns.items[i], rest}, sizeof(Column));
    }
    return rest;
}

static const Column *with_subjects(Arena *arena, Vars subjects, const Column *rest) {
    for (uint32_t i = subjects.count; i-- > 0;) {
        rest = arena_copy(arena, &(Column){.subject = subjects.items[i], rest}, sizeof(Column));
    }
    return rest;
}

static const Pattern *first_pattern(const Row *row) {
    return row->patterns != NULL ? row->patterns->pattern : NULL;
}

/* The row with its first pattern replaced by that pattern's parts. */
static Row opened(const Matcher *m, const Row *row) {
    return (Row){with_patterns(m->arena, row->patterns->pattern->parts, row->patterns->next),
                 row->context};
}

/* NULL for a constant. */
static Constructor *constructor_of(Program *program, const Pattern *pattern) {
    switch (pattern->kind) {
    case PATTERN_NIL:
        return program->nil;
    case PATTERN_CONS:
        return program->cons;
    case PATTERN_TUPLE:
        return core_tuple(program, pattern->parts.count);
    case PATTERN_CONSTRUCTOR:
        return pattern->entity->as_constructor.core;
    default:
        return NULL;
    }
}

static Test test_of(const Matcher *m, const Row *row) {
    const Pattern *pattern = first_pattern(row);
    if (pattern == NULL || pattern->irrefutable) {
        return TEST_NONE;
    }
    bool is_big = pattern->kind == PATTERN_LITERAL &&
                  translate_literal(m->b, pattern->literal)->kind == CORE_BIG;
    return is_big || pattern->kind == PATTERN_PLUS || pattern->kind == PATTERN_REPEATED
               ? TEST_CONDITION
               : TEST_CASE;
}

static const char *name_for(const Pattern *pattern) {
    return pattern->kind == PATTERN_VARIABLE ? pattern->name.symbol->text : "part";
}

void match_lazily(Translator *t, Var *subject, const Pattern *pattern, Bindings *bindings) {
    Builder b = translate_at(t, pattern->span);
    for (uint32_t i = 0; i < pattern->parts.count; i++) {
        const Pattern *part = pattern->parts.items[i];
        Binding binding = {
            part->kind == PATTERN_VARIABLE ? part->entity->as_value.var
                                           : core_new_var(b.program, name_for(part)),
            core_select(b, core_var(b, subject), constructor_of(b.program, pattern), i)};
        VECTOR_PUSH(b.program->arena, bindings, binding);
        if (part->kind != PATTERN_VARIABLE) {
            match_lazily(t, binding.var, part, bindings);
        }
    }
}

static void give_variables(Program *program, const Pattern *pattern) {
    if (pattern->kind == PATTERN_VARIABLE) {
        pattern->entity->as_value.var = core_new_var(program, name_for(pattern));
    }
    VECTOR_EACH (part, pattern->parts) {
        give_variables(program, *part);
    }
}

static Expr *match_untested(const Matcher *m, const Column *subjects, Rows rows,
                            Fallback *fallback) {
    Bindings bindings = {0};
    Rows rest = {0};
    VECTOR_EACH (row, rows) {
        const Pattern *pattern = first_pattern(row);
        if (pattern != NULL && pattern->kind == PATTERN_VARIABLE) {
            pattern->entity->as_value.var = subjects->subject;
        } else if (pattern != NULL) {
            give_variables(m->b.program, pattern);
            match_lazily(m->t, subjects->subject, pattern, &bindings);
        }
        VECTOR_PUSH(m->arena, &rest, ((Row){pattern ? row->patterns->next : NULL, row->context}));
    }
    Expr *body = match_rows(m, subjects->next, rest, fallback);
    for (uint32_t i = bindings.count; i-- > 0;) {
        body = core_let(m->b, bindings.items[i].var, bindings.items[i].value, body);
    }
    return body;
}

static Expr *match_condition(const Matcher *m, const Column *subjects, const Row *row,
                             Fallback *fallback) {
    const Pattern *pattern = first_pattern(row);
    Builder b = translate_at(m->t, pattern->span);
    Var *subject = subjects->subject;
    Vars parts = translate_variables(b, "n", pattern->parts.count);
    Row rest = opened(m, row);
    Expr *body = match_rows(m, with_subjects(m->arena, parts, subjects->next), (Rows){&rest, 1, 1},
                            fallback);
    if (pattern->kind == PATTERN_REPEATED) {
        Expr *earlier = core_var(b, pattern->entity->as_value.var);
        return core_if(b, translate_equality(m->t, b, pattern->type, earlier, core_var(b, subject)),
                       body, match_fall(b, fallback));
    }
    if (pattern->kind == PATTERN_PLUS) {
        Exprs operands =
            CORE_EXPRS(b, core_var(b, subject), translate_literal(b, pattern->literal));
        body = core_let(b, parts.items[0], core_primitive(b, PRIM_INT_SUBTRACT, operands), body);
    }
    Expr *compared =
        core_primitive(b, pattern->kind == PATTERN_PLUS ? PRIM_INT_LESS_EQUAL : PRIM_INT_EQUAL,
                       CORE_EXPRS(b, translate_literal(b, pattern->literal), core_var(b, subject)));
    return core_if(b, core_primitive(b, PRIM_IS_INTEGER, CORE_EXPRS(b, core_var(b, subject))),
                   core_if(b, compared, body, match_fall(b, fallback)), match_fall(b, fallback));
}

static void add_branch(const Matcher *m, Expr *match, const Branch *branch, const Column *subjects,
                       Fallback *fallback) {
    Vars fields = {0};
    VECTOR_EACH (part, branch->first->parts) {
        VECTOR_PUSH(m->arena, &fields, core_new_var(m->b.program, name_for(*part)));
    }
    Expr *body = match_rows(m, with_subjects(m->arena, fields, subjects), branch->rows, fallback);
    if (branch->constructor != NULL) {
        core_add_alternative(m->b, match, branch->constructor, fields, body);
    } else {
        core_add_integer_alternative(m->b, match, branch->integer, body);
    }
}

static Expr *match_case(const Matcher *m, const Column *subjects, Rows rows, Fallback *fallback) {
    VECTOR(Branch *) branches = {0};
    Table by_key = {0};
    VECTOR_EACH (row, rows) {
        const Pattern *pattern = first_pattern(row);
        Constructor *constructor = constructor_of(m->b.program, pattern);
        int64_t key =
            constructor ? constructor->id : translate_literal(m->b, pattern->literal)->integer;
        Branch *branch = table_get_word(&by_key, (uint64_t)key);
        if (branch == NULL) {
            branch = ARENA_NEW(m->arena, Branch);
            *branch = (Branch){.constructor = constructor, .integer = key, .first = pattern};
            table_put_word(m->arena, &by_key, (uint64_t)key, branch);
            VECTOR_PUSH(m->arena, &branches, branch);
        }
        VECTOR_PUSH(m->arena, &branch->rows, opened(m, row));
    }
    Builder b = translate_at(m->t, first_pattern(rows.items)->span);
    Expr *match = core_case(b, core_var(b, subjects->subject), NULL, NULL);
    bool complete = false;
    VECTOR_EACH (branch, branches) {
        const Constructor *constructor = (*branch)->constructor;
        complete = constructor != NULL && constructor->type->constructors.count == branches.count;
        add_branch(m, match, *branch, subjects->next, fallback);
    }
    match->match.otherwise = complete ? NULL : match_fall(b, fallback);
    return match;
}

/* The first of the rows, and those after it that start with the same kind of test. */
static Rows leading_block(const Matcher *m, const Column *subjects, Rows rows) {
    Test test = test_of(m, rows.items);
    Rows block = {rows.items, 1, 0};
    while (subjects != NULL && test != TEST_CONDITION && block.count < rows.count &&
           test_of(m, &rows.items[block.count]) == test) {
        block.count++;
    }
    return block;
}

static Expr *match_block(const Matcher *m, const Column *subjects, Rows rows, Fallback *fallback) {
    if (subjects == NULL) {
        return m->outcome(m->t, rows.items[0].context, fallback);
    }
    switch (test_of(m, rows.items)) {
    case TEST_NONE:
        return match_untested(m, subjects, rows, fallback);
    case TEST_CASE:
        return match_case(m, subjects, rows, fallback);
    default:
        return match_condition(m, subjects, rows.items, fallback);
    }
}

/* Each block of rows falls back on the next, and one that cannot fail is the last. */
static Expr *match_rows(const Matcher *m, const Column *subjects, Rows rows, Fallback *fallback) {
    Rows block = leading_block(m, subjects, rows);
    if (block.count == rows.count) {
        return match_block(m, subjects, block, fallback);
    }
    Fallback next = {0};
    Expr *body = match_block(m, subjects, block, &next);
    Rows rest = {rows.items + block.count, rows.count - block.count, 0};
    return next.label ? match_catch(m->b, &next, match_rows(m, subjects, rest, fallback), body)
                      : body;
}

Expr *match_clauses(Translator *t, Builder b, Vars subjects, Clauses clauses, Outcome *outcome,
                    Expr *otherwise) {
    Matcher m = {t, b, b.program->arena, outcome};
    Rows rows = {0};
    VECTOR_EACH (clause, clauses) {
        VECTOR_PUSH(m.arena, &rows,
                    ((Row){with_patterns(m.arena, clause->patterns, NULL), clause->context}));
    }
    Fallback fallback = {0};
    Expr *body = match_rows(&m, with_subjects(m.arena, subjects, NULL), rows, &fallback);
    return match_catch(b, &fallback, otherwise, body);
}

Expr *match_pattern(Translator *t, Var *subject, Pattern *pattern, Outcome *outcome,
                    const void *context, Expr *otherwise) {
    Clause clause = {{&pattern, 1, 1}, context};
    return match_clauses(t, translate_at(t, pattern->span), (Vars){&subject, 1, 1},
                         (Clauses){&clause, 1, 1}, outcome, otherwise);
}
