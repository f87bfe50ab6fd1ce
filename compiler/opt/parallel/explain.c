#include "compiler/opt/parallel/explain.h"

#include "compiler/core/walk.h"
#include "compiler/opt/graph.h"

#include <stdlib.h>
#include <string.h>

typedef struct Entry {
    const Origin *origin;
    const char *callee; /* NULL for a loop */
    Verdict verdict;
} Entry;

struct Explanation {
    Arena *arena;
    VECTOR(Entry) entries;
};

#define THIS_LOOP "this loop"

static const char *const texts[] = {
    [VERDICT_SPARK] = "spark: %s can run on another worker, beside the costly work before it",
    [VERDICT_LOOP] = "spark: other workers can compute the elements of this loop ahead%s",
    [VERDICT_SPECULATION] = "spark: an idle worker can start on %s before the output reaches it",
    [VERDICT_IN_LOOP] = "spark: %s runs for several elements at once",
    [VERDICT_BESIDE_SPARK] = "in place: %s runs first, while what follows it is on offer",
    [VERDICT_DEPENDS] = "no spark: %s needs the result of the costly work before it; split the "
                        "work into parts that do not need each other",
    [VERDICT_AFTER_EFFECT] = "no spark: %s follows an effect or a `par`, and keeps that order",
    [VERDICT_SERIAL_LOOP] = "no spark: the next turn of this loop depends on %s, or may not "
                            "happen; fold over a list of independent elements, or use `parbuffer`",
    [VERDICT_LAZY_LIST] =
        "no spark: this list is built only as far as it is used%s; if all of it is "
        "needed, fold over it or use `parmap`",
    [VERDICT_SUSPENDED] = "no spark: %s may never be needed; if it always is, say so with `seq`, a "
                          "strict field or `par`",
    [VERDICT_ALONE] = "no spark: no other costly work is sure to be needed together with %s; look "
                      "for parallelism inside it",
};

Explanation *explain_create(Arena *arena) {
    Explanation *explanation = ARENA_NEW(arena, Explanation);
    explanation->arena = arena;
    return explanation;
}

static bool is_users(const Origin *origin) {
    return origin != NULL && origin->source != NULL && !origin->source->library;
}

static const char *callee_name(Arena *arena, const Expr *expr) {
    const Expr *function = expr->kind == CORE_APPLY ? expr->call.function : expr;
    if (function->kind != CORE_GLOBAL) {
        return "this call";
    }
    /* A local function is named owner.name, and a loop that fusion made is no call of the user's.
     */
    const char *name = function->global->name;
    const char *local = strrchr(name, '.');
    const Origin *origin = function->global->origin;
    if (local != NULL && origin != NULL && origin == expr->origin) {
        return THIS_LOOP;
    }
    return arena_format(arena, "`%s`", local != NULL && local[1] != 0 ? local + 1 : name);
}

/* What the compiler wraps around a call, under that call's place. */
static bool is_scaffolding(const Global *callee) {
    return callee->facts.has_role;
}

/* Only the user's own functions and loops are worth a line, unless they got a spark. */
static bool is_notable(const Expr *expr, Verdict verdict) {
    const Global *callee = expr->kind == CORE_GLOBAL && core_arity(expr->global) == 0
                               ? expr->global
                               : core_callee(expr);
    return callee != NULL && callee->facts.costly && is_users(expr->origin) &&
           !is_scaffolding(callee) && (verdict <= VERDICT_SPECULATION || is_users(callee->origin));
}

static void record(Explanation *explanation, Expr *call, Verdict verdict) {
    Entry entry = {call->origin, callee_name(explanation->arena, call), verdict};
    if (strcmp(entry.callee, THIS_LOOP) == 0 && verdict == VERDICT_SUSPENDED) {
        entry = (Entry){call->origin, "", VERDICT_LAZY_LIST};
    } else if (strcmp(entry.callee, THIS_LOOP) == 0 && verdict == VERDICT_IN_LOOP) {
        entry.callee = "this inner loop";
    }
    VECTOR_PUSH(explanation->arena, &explanation->entries, entry);
}

/* The last call in the order of evaluation is the outermost one in the source. */
static Expr *main_call(Expr *expr, Verdict verdict) {
    Expr *found = is_notable(expr, verdict) ? expr : NULL;
    for (uint32_t i = 0; found != expr && core_child(expr, i) != NULL; i++) {
        Expr *inner = main_call(*core_child(expr, i), verdict);
        found = inner != NULL ? inner : found;
    }
    return found;
}

void explain_call(const Optimiser *optimiser, Expr *expr, Verdict verdict) {
    Expr *call = optimiser->explanation != NULL ? main_call(expr, verdict) : NULL;
    if (call != NULL) {
        record(optimiser->explanation, call, verdict);
    }
}

static void record_all(Explanation *explanation, Expr *expr, Verdict verdict) {
    if (is_notable(expr, verdict)) {
        record(explanation, expr, verdict);
    }
    CORE_EACH_CHILD (child, expr) {
        record_all(explanation, *child, verdict);
    }
}

void explain_loop(const Optimiser *optimiser, const Origin *loop, Expr *work) {
    Explanation *explanation = optimiser->explanation;
    if (explanation == NULL) {
        return;
    }
    if (is_users(loop)) {
        VECTOR_PUSH(explanation->arena, &explanation->entries, ((Entry){loop, "", VERDICT_LOOP}));
    }
    record_all(explanation, work, VERDICT_IN_LOOP);
}

static void explain_within(Explanation *explanation, const Global *owner, Expr *expr,
                           Verdict verdict) {
    if (is_notable(expr, verdict) && core_callee(expr) != owner) {
        record(explanation, expr, verdict);
    }
    CORE_EACH_CHILD (child, expr) {
        bool is_operand = core_tail(expr, 0) == NULL && expr->kind != CORE_LAMBDA;
        bool is_bound = expr->kind != CORE_CASE && expr->kind != CORE_JOIN &&
                        child != core_tail(expr, 0) && expr->kind != CORE_LAMBDA;
        if (expr->kind != CORE_LATENT || child_index > 0) {
            explain_within(explanation, owner, *child,
                           is_operand || is_bound ? VERDICT_SUSPENDED : verdict);
        }
    }
}

void explain_others(Optimiser *optimiser) {
    if (optimiser->explanation != NULL) {
        VECTOR_EACH (global, optimiser->program->globals) {
            explain_within(optimiser->explanation, *global, (*global)->body, VERDICT_ALONE);
        }
    }
}

static int compare_places(const Origin *first, const Origin *second) {
    int order = strcmp(first->source->path, second->source->path);
    order = order != 0 ? order : (int)first->line - (int)second->line;
    return order != 0 ? order : (int)first->column - (int)second->column;
}

static int compare_entries(const void *left, const void *right) {
    const Entry *first = left;
    const Entry *second = right;
    int order = compare_places(first->origin, second->origin);
    return order != 0 ? order : (int)first->verdict - (int)second->verdict;
}

void explain_print(Explanation *explanation, FILE *out) {
    Entry *entries = explanation->entries.items;
    if (entries == NULL) {
        fputs("no spark: the program has no costly calls\n", out);
        return;
    }
    qsort(entries, explanation->entries.count, sizeof *entries, compare_entries);
    VECTOR_EACH (entry, explanation->entries) {
        if (entry == entries || compare_places(entry[-1].origin, entry->origin) != 0) {
            const char *text = texts[entry->verdict];
            const char *gap = strstr(text, "%s");
            fprintf(out, "%s:%u:%u: %.*s%s%s\n", entry->origin->source->path, entry->origin->line,
                    entry->origin->column, (int)(gap - text), text, entry->callee, gap + 2);
        }
    }
}
