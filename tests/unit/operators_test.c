/* Wherever an operator's quick way gives a result, the general way must give the same. */
#include "prts/gc/heap.h"
#include "prts/operators.h"
#include "tests/unit/lifted.h"

#include <criterion/criterion.h>
#include <stdlib.h>

typedef bool Quick(Machine *m, Word **hp, bool small, Word x, Word y, Word *result);
typedef Value General(Machine *m, Value x, Value y);

enum {
    MAX_SAMPLES = 80
};

static Arena *arena;
static Heap *heap;
static Machine *machine;
static Value samples[MAX_SAMPLES];
static size_t sample_count;

static void set_up(void) {
    static const int64_t integers[] = {0,
                                       1,
                                       2,
                                       3,
                                       7,
                                       8,
                                       0x3FFFFFFF,
                                       0x7FFFFFFF,
                                       0x80000000,
                                       0xFFFFFFFFL,
                                       0x100000000,
                                       (int64_t)1 << 53 | 1,
                                       VALUE_SMALL_MAX / 2 + 1,
                                       VALUE_SMALL_MAX,
                                       VALUE_SMALL_MAX + 1,
                                       INT64_MAX};
    static const double reals[] = {0.0, 0.5, 1.0, 2.75, 0x1p53, 0x1p62, 1e-320, 1e200, DBL_MAX};
    static const RuntimeOptions options = {.nursery_bytes = 4 << 20};
    arena = arena_create();
    heap = heap_create(lifted_compile(arena, "(caf main 0)"), &options, 1, 1);
    machine = ARENA_NEW(arena, Machine);
    heap_attach(heap, 0, machine);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t i = 0; i < sizeof integers / sizeof integers[0]; i++) {
            samples[sample_count++] = number_from_int64(machine, sign * integers[i]);
        }
        for (size_t i = 0; i < sizeof reals / sizeof reals[0]; i++) {
            samples[sample_count++] = number_box(machine, sign * reals[i]);
        }
    }
}

static void tear_down(void) {
    heap_destroy(heap);
    arena_destroy(arena);
}

TestSuite(operators, .init = set_up, .fini = tear_down);

static bool same(Value left, Value right) {
    if (number_is_float(left) && number_is_float(right)) {
        return value_node(left)[1] == value_node(right)[1];
    }
    return left == right;
}

static void compare(const char *name, Quick *quick, General *general, bool is_unary) {
    size_t answered = 0;
    for (size_t i = 0; i < sample_count * (is_unary ? 1 : sample_count); i++) {
        Value x = samples[i % sample_count];
        Value y = is_unary ? VALUE_NIL : samples[i / sample_count];
        Value result = VALUE_NONE;
        if (quick(machine, &machine->hp, value_is_immediate(x & y), x, y, &result)) {
            answered++;
            cr_assert(same(result, general(machine, x, y)), "%s of samples %zu and %zu", name,
                      i % sample_count, i / sample_count);
        }
    }
    cr_expect(answered >= sample_count / 3, "%s is hardly ever quick", name);
}

#define AGREES(name, is_unary, expression)                                                         \
    static bool quick_##name(Machine *m, Word **hp, bool small, Word x, Word y, Word *result) {    \
        return operator_##name(m, hp, small, x, y, result);                                        \
    }                                                                                              \
    static Value general_##name(OPERATOR_UNUSED Machine *m, Value x, OPERATOR_UNUSED Value y) {    \
        return expression;                                                                         \
    }                                                                                              \
    Test(operators, name##_agrees) {                                                               \
        compare(#name, quick_##name, general_##name, is_unary);                                    \
    }

AGREES(add, false, number_add(m, x, y))
AGREES(subtract, false, number_subtract(m, x, y))
AGREES(multiply, false, number_multiply(m, x, y))
AGREES(divide, false, number_divide(m, x, y))
AGREES(div, false, number_div(m, x, y))
AGREES(mod, false, number_mod(m, x, y))
AGREES(equal, false, value_from_bool(number_compare(x, y) == 0))
AGREES(less, false, value_from_bool(number_compare(x, y) < 0))
AGREES(less_equal, false, value_from_bool(number_compare(x, y) <= 0))
AGREES(negate, true, number_negate(m, x))
AGREES(entier, true, number_entier(m, x))
AGREES(sqrt, true, number_sqrt(m, x))
AGREES(sin, true, number_sin(m, x))
AGREES(cos, true, number_cos(m, x))
AGREES(arctan, true, number_arctan(m, x))
AGREES(exp, true, number_exp(m, x))
AGREES(log, true, number_log(m, x))
