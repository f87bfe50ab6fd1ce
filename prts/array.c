#include "prts/array.h"

#include "prts/gc/heap.h"
#include "prts/number/number.h"
#include "prts/primitive.h"
#include "prts/task.h"
#include "prts/text.h"

#include <inttypes.h>
#include <string.h>

/* What some elements have in common, as a set of those that occur. */
enum {
    HAS_SMALL = 1,
    HAS_FLOAT = 2,
    HAS_OTHER = 4,
};

static Value fail_index(Machine *m, uint64_t length, Value index) {
    if (number_is_float(index)) {
        return task_fail(m, "an array index must be an integer, not a fractional number");
    }
    if (!value_is_immediate(index)) {
        return task_fail(m, "array index out of range: the size is %" PRIu64, length);
    }
    return task_fail(m, "array index out of range: %" PRId64 ", where the size is %" PRIu64,
                     value_to_small(index), length);
}

Value array_element(Machine *m, Value array, Value index) {
    if (!array_has_index(array, index)) {
        return fail_index(m, array_length(array), index);
    }
    Word word = array_word(array, index);
    return array_holds_floats(array) ? number_box(m, word_to_double(word)) : word;
}

static bool next_element(Value *list, Value *element) {
    Value cell = value_follow(*list);
    if (cell == VALUE_NIL) {
        return false;
    }
    *element = value_follow(value_node(cell)[1]);
    *list = value_node(cell)[2];
    return true;
}

/* NULL after heap_exhausted. The caller fills it, even if it then fails. */
static Word *allocate(Machine *m, uint64_t length, unsigned found) {
    Word *node = length <= NODE_MAX_LENGTH ? heap_allocate(m, length + 1) : NULL;
    if (node == NULL) {
        heap_exhausted(m);
        return NULL;
    }
    NodeKind kind = found == HAS_SMALL || found == HAS_FLOAT ? NODE_RAW : NODE_ARRAY;
    node[0] = NODE_VECTOR_HEADER(kind, found == HAS_FLOAT ? ARRAY_FLOATS : ARRAY_VALUES, length);
    return node;
}

/* The first operand says whether the elements are evaluated numbers, to be held unboxed. */
Value primitive_array_pack(Machine *m, const Value *operands) {
    unsigned found = operands[0] == VALUE_TRUE ? 0 : HAS_OTHER;
    uint64_t length = 0;
    Value element = VALUE_NONE;
    for (Value list = operands[1]; next_element(&list, &element); length++) {
        found |= value_is_immediate(element) ? HAS_SMALL
                 : number_is_float(element)  ? HAS_FLOAT
                                             : HAS_OTHER;
    }
    Word *node = allocate(m, length, found);
    if (node == NULL) {
        return VALUE_NONE;
    }
    for (Value list = operands[1]; next_element(&list, &element); length--) {
        node[length] = found == HAS_FLOAT ? word_from_double(number_unbox(element)) : element;
    }
    return value_from_node(node, TAG_OTHER);
}

static unsigned content_of(Value array) {
    if (header_kind(array_node(array)[0]) == NODE_ARRAY) {
        return HAS_OTHER;
    }
    return array_holds_floats(array) ? HAS_FLOAT : HAS_SMALL;
}

/* Once the heap has refused, it only leaves the words fit for the collector. */
static bool box_floats(Machine *m, Word *words, uint64_t count, bool has_room) {
    for (uint64_t i = 0; i < count; i++) {
        Value boxed = has_room ? number_box(m, word_to_double(words[i])) : VALUE_NONE;
        has_room = boxed != VALUE_NONE;
        words[i] = has_room ? boxed : VALUE_NIL;
    }
    return has_room;
}

/* One array from a list of evaluated ones. */
Value primitive_array_join(Machine *m, const Value *operands) {
    unsigned found = 0;
    uint64_t length = 0;
    Value piece = VALUE_NONE;
    for (Value list = operands[0]; next_element(&list, &piece);) {
        length += array_length(piece);
        found |= content_of(piece);
    }
    if (piece != VALUE_NONE && array_length(piece) == length) {
        return piece;
    }
    Word *node = allocate(m, length, found);
    if (node == NULL) {
        return VALUE_NONE;
    }
    bool has_room = true;
    for (Value list = operands[0]; next_element(&list, &piece);) {
        length -= array_length(piece);
        memcpy(node + 1 + length, array_node(piece) + 1, array_length(piece) * sizeof(Word));
        if (found != HAS_FLOAT && array_holds_floats(piece)) {
            has_room = box_floats(m, node + 1 + length, array_length(piece), has_room);
        }
    }
    return has_room ? value_from_node(node, TAG_OTHER) : VALUE_NONE;
}

/* A copy of an array of values, changed at the evaluated indices of one list by the elements of
 * another. An element replaces what is there or, when grouping, goes in front of it. */
static Value change(Machine *m, const Value *operands, bool grouping) {
    uint64_t length = array_length(operands[0]);
    Word *node = allocate(m, length, HAS_OTHER);
    if (node == NULL) {
        return VALUE_NONE;
    }
    memcpy(node + 1, array_node(operands[0]) + 1, length * sizeof(Word));
    Value indices = operands[1];
    Value elements = operands[2];
    Value index = VALUE_NONE;
    Value element = VALUE_NONE;
    while (next_element(&indices, &index) && next_element(&elements, &element)) {
        if (!array_has_index(operands[0], index)) {
            return fail_index(m, length, index);
        }
        Word *slot = &node[1 + value_to_small(index)];
        Value changed = grouping ? text_cons(m, element, *slot) : element;
        if (changed == VALUE_NONE) {
            return VALUE_NONE;
        }
        *slot = changed;
    }
    return value_from_node(node, TAG_OTHER);
}

/* Its lists are in forward order, so that the last change to an index stands. */
Value primitive_array_update(Machine *m, const Value *operands) {
    return change(m, operands, false);
}

Value primitive_array_group(Machine *m, const Value *operands) {
    return change(m, operands, true);
}

Value primitive_hide(Machine *m, const Value *operands) {
    Word *node = heap_allocate(m, 2);
    if (node == NULL) {
        return heap_exhausted(m);
    }
    node[0] = NODE_VECTOR_HEADER(NODE_ARRAY, ARRAY_HIDDEN, 1);
    node[1] = operands[0];
    return value_from_node(node, TAG_OTHER);
}
