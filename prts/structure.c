#include "prts/structure.h"

#include "prts/array.h"
#include "prts/number/number.h"

enum {
    /* A comparison holds up safepoints and uses the C stack, so both are bounded. */
    MAX_STEPS = 1 << 16,
    MAX_DEPTH = 24,

    /* What compare_outermost says besides -1, 0 and 1. */
    ORDER_IN_FIELDS = STRUCTURE_UNDECIDED,
    ORDER_NONE,
};

static int order_of(int64_t left, int64_t right) {
    return (left > right) - (left < right);
}

static bool is_number_node(Value value) {
    if (value_is_immediate(value)) {
        return false;
    }
    NodeKind kind = header_kind(value_node(value)[0]);
    return kind == NODE_FLOAT || kind == NODE_BIG;
}

static bool is_array(Word header) {
    return header_kind(header) == NODE_ARRAY || header_kind(header) == NODE_RAW;
}

/* Compares two evaluated values of one type without looking at any field. */
static int compare_outermost(Value left, Value right) {
    if (value_is_immediate(left & right)) {
        return order_of((int64_t)left, (int64_t)right);
    }
    if (is_number_node(left) || is_number_node(right)) {
        return number_compare(left, right);
    }
    if (value_is_immediate(left | right)) {
        return value_is_immediate(left) ? -1 : 1;
    }
    Word first = value_node(left)[0];
    Word second = value_node(right)[0];
    int order = 0;
    switch (header_kind(first)) {
    case NODE_CONSTRUCTOR:
        order = order_of(header_rank(first), header_rank(second));
        break;
    case NODE_ARRAY:
    case NODE_RAW:
        order = order_of((int64_t)header_length(first), (int64_t)header_length(second));
        break;
    default:
        return ORDER_NONE;
    }
    return order != 0 ? order : ORDER_IN_FIELDS;
}

static uint64_t field_count(Value value) {
    if (value_is_immediate(value)) {
        return 0;
    }
    Word header = value_node(value)[0];
    if (is_array(header)) {
        return header_id(header) == ARRAY_HIDDEN ? 0 : header_length(header);
    }
    return header_kind(header) == NODE_CONSTRUCTOR ? header_words(header) : 0;
}

/* The word of a constructor or an array that holds this field; `*raw` says if it is a float. */
static Word field_word(const Word *node, uint64_t index, bool *raw) {
    uint32_t floats = header_kind(node[0]) == NODE_CONSTRUCTOR ? header_float_fields(node[0]) : 0;
    *raw = is_array(node[0]) && header_id(node[0]) == ARRAY_FLOATS;
    if (floats == 0) {
        return node[1 + index];
    }
    uint32_t bit = 1U << (index < NODE_FLOAT_FIELDS ? index : NODE_FLOAT_FIELDS);
    uint64_t floats_before = (uint64_t)__builtin_popcount(floats & (bit - 1));
    *raw = (floats & bit) != 0;
    return node[1 + (*raw ? header_values(node[0]) + floats_before : index - floats_before)];
}

/* A field as a value. A raw float is boxed in `box`. */
static Value field_value(const Word *node, uint64_t index, Word box[2]) {
    bool raw = false;
    Word word = field_word(node, index, &raw);
    if (!raw) {
        return word;
    }
    box[0] = NODE_FLOAT_HEADER;
    box[1] = word;
    return value_from_node(box, TAG_FLOAT);
}

static bool is_cell(Value value) {
    return (value & TAG_MASK) == TAG_FIRST && value_node(value)[0] == NODE_CONS_HEADER;
}

/* Lists and pairs of immediates are most of what is compared. This passes over their equal first
 * fields, and stops at the first values that differ or that need more thought. */
static inline void skip_equal_cells(Value *left, Value *right, int *steps) {
    Value first = value_follow(*left);
    Value second = value_follow(*right);
    int remaining = *steps;
    for (; remaining > 0 && is_cell(first) && is_cell(second); remaining--) {
        Value ours = value_follow(value_node(first)[1]);
        Value theirs = value_follow(value_node(second)[1]);
        if (!value_is_immediate(ours & theirs)) {
            break;
        }
        first = ours != theirs ? ours : value_follow(value_node(first)[2]);
        second = ours != theirs ? theirs : value_follow(value_node(second)[2]);
    }
    *left = first;
    *right = second;
    *steps = remaining;
}

/* Recurses on every field but the last, on which it loops. */
static int compare_within(Value left, Value right, int depth, int *steps) {
    Word boxes[2][2];
    for (;;) {
        skip_equal_cells(&left, &right, steps);
        if (!value_is_evaluated(left) || !value_is_evaluated(right) || --*steps < 0) {
            return STRUCTURE_UNDECIDED;
        }
        int order = compare_outermost(left, right);
        if (order != ORDER_IN_FIELDS) {
            return order == ORDER_NONE ? STRUCTURE_UNDECIDED : order;
        }
        uint64_t count = field_count(left);
        if (count == 0 || depth == MAX_DEPTH) {
            return count == 0 ? 0 : STRUCTURE_UNDECIDED;
        }
        const Word *first = value_node(left);
        const Word *second = value_node(right);
        for (uint64_t i = 0; i < count; i++) {
            left = field_value(first, i, boxes[0]);
            right = field_value(second, i, boxes[1]);
            if (value_is_immediate(left & right)) {
                order = order_of((int64_t)left, (int64_t)right);
            } else {
                order = i + 1 < count ? compare_within(left, right, depth + 1, steps) : 0;
            }
            if (order != 0) {
                return order;
            }
        }
    }
}

Value structure_compare_ready(Value left, Value right) {
    int steps = MAX_STEPS;
    skip_equal_cells(&left, &right, &steps);
    if (is_cell(left) && is_cell(right)) {
        /* Where two strings differ, these are their characters. */
        Value first = value_node(left)[1];
        Value second = value_node(right)[1];
        if (value_is_immediate(first & second) && first != second) {
            return value_from_small(order_of((int64_t)first, (int64_t)second));
        }
    }
    if (value_is_immediate(left & right)) {
        return value_from_small(order_of((int64_t)left, (int64_t)right));
    }
    if (!value_is_evaluated(left) || !value_is_evaluated(right)) {
        return value_from_small(STRUCTURE_UNDECIDED);
    }
    return value_from_small(compare_within(left, right, 0, &steps));
}

Value structure_compare_shallow(Value left, Value right) {
    int order = compare_outermost(left, right);
    if (order != ORDER_IN_FIELDS) {
        return order == ORDER_NONE ? VALUE_NONE : value_from_small(order);
    }
    int64_t count = (int64_t)field_count(left);
    return value_from_small(count == 0 ? 0 : count + 1);
}

Value structure_field_count(Value value) {
    return value_from_small((int64_t)field_count(value));
}

Value structure_field(Machine *m, Value value, Value index) {
    bool raw = false;
    Word word = field_word(value_node(value), (uint64_t)value_to_small(index), &raw);
    return raw ? number_box(m, word_to_double(word)) : word;
}
