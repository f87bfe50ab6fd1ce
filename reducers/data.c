/* Constructors, cases and arrays, and the primitives that look at any value. */
#include "reducers/builtins.h"

#include <inttypes.h>
#include <string.h>

/* Constructors and cases */

static Cell *construct(Graph *g, Redex r) {
    (void)g;
    r.root->kind = CELL_DATA;
    r.root->rule = r.function->rule;
    return NULL;
}

Cell *data_constructor(Graph *g, const Constructor *constructor) {
    return constructor->arity == 0
               ? cell_integer(g, constructor->rank)
               : cell_function(g, (Rule){construct, constructor->arity, .detail = constructor});
}

static uint32_t rank_of(const Cell *data) {
    return ((const Constructor *)data->rule->detail)->rank;
}

static bool matches(const Alternative *alternative, const Cell *value) {
    const Constructor *constructor = alternative->constructor;
    if (constructor != NULL && constructor->arity > 0) {
        return value->kind == CELL_DATA && rank_of(value) == constructor->rank;
    }
    return value->kind == CELL_INTEGER &&
           value->integer == (constructor != NULL ? constructor->rank : alternative->integer);
}

/* `function` applied to the first `count` fields, the last of which is in `cell`. */
static Cell *unpack(Graph *g, Cell *function, Cell *cell, uint32_t count) {
    return count == 0 ? function
                      : cell_apply(g, unpack(g, function, cell_follow(cell->left), count - 1),
                                   cell->right);
}

static Cell *choose(Graph *g, Redex r) {
    const Alternatives *alternatives = r.function->rule->detail;
    for (uint32_t i = 0; i < alternatives->count; i++) {
        if (matches(&alternatives->items[i], r.x[0])) {
            return unpack(g, r.x[1 + i], r.x[0], alternatives->items[i].fields.count);
        }
    }
    return r.x[r.function->rule->arity - 1];
}

Cell *data_case(Graph *g, const Expr *match) {
    uint32_t arity = 1 + match->match.alternatives.count + (match->match.otherwise != NULL);
    return cell_function(g, (Rule){choose, arity, "v", .detail = &match->match.alternatives});
}

Cell *data_seq(Graph *g) {
    static const Alternatives none = {0};
    return cell_function(g, (Rule){choose, 2, "v", .detail = &none});
}

/* WALK any [] whole = whole, and WALK any (x:xs) whole = WALK x xs whole */
static Cell *walk(Graph *g, Redex r) {
    Cell *rest = r.x[1];
    Cell *element = cell_next(&rest);
    if (element == NULL) {
        return r.x[2];
    }
    return cell_rewrite(r.root, cell_apply(g, cell_apply(g, r.function, element), rest), r.x[2]);
}

/* FORCE xs = WALK xs xs xs */
static Cell *force(Graph *g, Redex r) {
    Cell *list = r.x[0];
    return cell_apply(g, cell_apply(g, cell_apply(g, r.function->left, list), list), list);
}

Cell *data_force(Graph *g, bool elements) {
    Cell *function = cell_function(g, (Rule){force, 1, .operands = "l"});
    function->left = cell_function(g, (Rule){walk, 3, .operands = elements ? "vv" : "lv"});
    return function;
}

/* Any value */

static bool is_number(const Cell *value) {
    return value->kind == CELL_INTEGER || value->kind == CELL_BIG || value->kind == CELL_FLOAT;
}

/* A hidden value is an array with a number, and counts as having no elements. */
static size_t count_fields(const Cell *value) {
    if (value->kind == CELL_ARRAY) {
        return value->number == 0 ? value->length : 0;
    }
    return value->kind == CELL_DATA ? value->rule->arity : 0;
}

static Cell *field_count(Graph *g, Redex r) {
    return cell_integer(g, (int64_t)count_fields(r.x[0]));
}

static Cell *field(Graph *g, Redex r) {
    (void)g;
    int64_t index = r.x[1]->integer;
    return r.x[0]->kind == CELL_ARRAY ? r.x[0]->items[index] : cell_field(r.x[0], (uint32_t)index);
}

/* -1, 0 or 1 if the outermost parts decide, and otherwise one more than the number of fields. */
static Cell *compare_shallow(Graph *g, Redex r) {
    const Cell *a = r.x[0];
    const Cell *b = r.x[1];
    if (is_number(a) && is_number(b)) {
        return cell_integer(g, arithmetic_compare(g, a, b));
    }
    if (is_number(a) || is_number(b)) {
        return cell_integer(g, is_number(a) ? -1 : 1);
    }
    if (a->kind != CELL_DATA && a->kind != CELL_ARRAY) {
        reduction_fail(g, "attempt to compare functions");
    }
    size_t first = a->kind == CELL_DATA ? rank_of(a) : a->length;
    size_t second = a->kind == CELL_DATA ? rank_of(b) : b->length;
    if (first != second) {
        return cell_integer(g, first < second ? -1 : 1);
    }
    return cell_integer(g, count_fields(a) == 0 ? 0 : (int64_t)count_fields(a) + 1);
}

/* For the questions to which the prelude has a slower way round any answer. */
static Cell *answer(Graph *g, Redex r) {
    return cell_integer(g, builtin_variant(r));
}

/* Arrays. The lists that make one are in reverse order. */

static Cell **element_at(Graph *g, Cell *array, const Cell *index) {
    if (index->kind == CELL_FLOAT) {
        reduction_fail(g, "an array index must be an integer, not a fractional number");
    }
    if (index->kind == CELL_BIG) {
        reduction_fail(g, "array index out of range: the size is %zu", array->length);
    }
    if (index->integer < 0 || (size_t)index->integer >= array->length) {
        reduction_fail(g, "array index out of range: %" PRId64 ", where the size is %zu",
                       index->integer, array->length);
    }
    return &array->items[index->integer];
}

static Cell *at(Graph *g, Redex r) {
    return *element_at(g, r.x[0], r.x[1]);
}

/* Every float is boxed here, so float_at leaves the conversion to box_float. */
static Cell *box_float(Graph *g, Redex r) {
    return cell_float(g, arithmetic_real(r.x[0]));
}

static Cell *length(Graph *g, Redex r) {
    return cell_integer(g, (int64_t)r.x[0]->length);
}

static Cell *pack(Graph *g, Redex r) {
    size_t count = 0;
    for (Cell *list = r.x[1]; cell_next(&list) != NULL;) {
        count++;
    }
    Cell *array = cell_array(g, count);
    for (Cell *list = r.x[1]; count > 0;) {
        array->items[--count] = cell_next(&list);
    }
    return array;
}

static Cell *join(Graph *g, Redex r) {
    size_t count = 0;
    Cell *piece = NULL;
    for (Cell *list = r.x[0]; (piece = cell_next(&list)) != NULL;) {
        count += piece->length;
    }
    Cell *array = cell_array(g, count);
    for (Cell *list = r.x[0]; (piece = cell_next(&list)) != NULL;) {
        count -= piece->length;
        memcpy(array->items + count, piece->items, piece->length * sizeof(Cell *));
    }
    return array;
}

/* The variant says whether a new element goes in front of the old one, or replaces it. */
static Cell *change(Graph *g, Redex r) {
    Cell *array = cell_array(g, r.x[0]->length);
    memcpy(array->items, r.x[0]->items, array->length * sizeof(Cell *));
    Cell *index = NULL;
    Cell *element = NULL;
    while ((index = cell_next(&r.x[1])) != NULL && (element = cell_next(&r.x[2])) != NULL) {
        Cell **place = element_at(g, array, index);
        *place = builtin_variant(r) ? cell_cons(g, element, *place) : element;
    }
    return array;
}

static Cell *hide(Graph *g, Redex r) {
    Cell *array = cell_array(g, 1);
    array->items[0] = r.x[0];
    array->number = 1;
    return array;
}

const Builtin data_builtins[] = {
    {PRIM_FIELD_COUNT, "v", field_count, 0},
    {PRIM_FIELD, "vv", field, 0},
    {PRIM_COMPARE_SHALLOW, "vv", compare_shallow, 0},
    {PRIM_COMPARE_READY, "vv", answer, 2},
    {PRIM_READY_LINE, "v", answer, 0},
    {PRIM_IS_IMMEDIATE, "l", answer, false},
    {PRIM_IS_EVALUATED, "l", answer, false},
    {PRIM_IS_HUNGRY, "", answer, false},
    {PRIM_SPARK, "l", answer, true},
    {PRIM_DISMISS, "l", answer, true},
    {PRIM_WORKERS, "v", answer, 1},
    {PRIM_ARRAY_LENGTH, "v", length, 0},
    {PRIM_ARRAY_AT, "vv", at, 0},
    {PRIM_NUMBER_AT, "vv", at, 0},
    {PRIM_FLOAT_AT, "vv", at, 0},
    {PRIM_BOX_FLOAT, "v", box_float, 0},
    {PRIM_ARRAY_PACK, "vp", pack, 0},
    {PRIM_ARRAY_JOIN, "s", join, 0},
    {PRIM_ARRAY_UPDATE, "vsp", change, false},
    {PRIM_ARRAY_GROUP, "vsp", change, true},
    {PRIM_HIDE, "v", hide, 0},
    {0},
};
