#include "prts/apply.h"

#include "prts/gc/heap.h"
#include "prts/task.h"

/* Argument `index` of a call to a function node. */
static Value argument(const Machine *m, Value b, Value c, uint32_t index) {
    if (index < 2) {
        return index == 0 ? b : c;
    }
    return m->arguments[index - 2];
}

/* Too few arguments: the result is a NODE_PARTIAL, which never holds another. */
static Leave apply_partially(CODE_PARAMETERS) {
    const Word *old = value_node(a);
    uint32_t count = m->applied;
    bool is_partial = header_kind(old[0]) == NODE_PARTIAL;
    uint32_t kept = is_partial ? header_words(old[0]) : 1;
    uint32_t words = kept + count;
    m->hp = hp;
    Word *node = heap_allocate(m, 1 + words);
    if (node == NULL) {
        heap_exhausted(m);
        JUMP(task_raise, m, sp, m->hp, 0, 0, 0);
    }
    node[0] = NODE_HEADER(NODE_PARTIAL, 0, words, words, header_arity(old[0]) - count);
    for (uint32_t i = 1; i <= kept; i++) {
        node[i] = is_partial ? old[i] : a;
    }
    for (uint32_t i = 0; i < count; i++) {
        node[1 + kept + i] = argument(m, b, c, i);
    }
    JUMP(machine_code(m, sp[0]), m, sp, m->hp, value_from_node(node, TAG_OTHER), 0, 0);
}

/* Exactly enough arguments for a NODE_PARTIAL, whose own go in front of them. */
static Leave apply_completely(CODE_PARAMETERS) {
    const Word *node = value_node(a);
    uint32_t held = header_words(node[0]) - 1;
    for (uint32_t i = header_arity(node[0]); i-- > 0 && held + i >= 2;) {
        m->arguments[held + i - 2] = argument(m, b, c, i);
    }
    for (uint32_t i = 2; i < held; i++) {
        m->arguments[i - 2] = node[2 + i];
    }
    Value function = node[1];
    JUMP(machine_code(m, header_id(value_node(function)[0])), m, sp, hp, function, node[2],
         held > 1 ? node[3] : b);
}

Leave apply_any(CODE_PARAMETERS) {
    Word header = value_node(a)[0];
    uint32_t arity = header_arity(header);
    if (m->applied < arity) {
        JUMP(apply_partially, m, sp, hp, a, b, c);
    }
    for (uint32_t i = m->applied; i-- > arity;) {
        sp -= 2;
        sp[0] = CODE_APPLY;
        sp[1] = argument(m, b, c, i);
    }
    if (header_kind(header) == NODE_PARTIAL) {
        JUMP(apply_completely, m, sp, hp, a, b, c);
    }
    JUMP(machine_code(m, header_id(header)), m, sp, hp, a, b, c);
}

/* Takes as many frames as the function can use, so that no partial application is built on the
 * way to a full one. */
Leave apply_resume(CODE_PARAMETERS) {
    uint32_t arity = header_arity(value_node(a)[0]);
    uint32_t count = 0;
    for (; count < arity && sp[0] == CODE_APPLY; count++, sp += 2) {
        if (count == 0) {
            b = sp[1];
        } else if (count == 1) {
            c = sp[1];
        } else {
            m->arguments[count - 2] = sp[1];
        }
    }
    JUMP(apply_code(m, a, count), m, sp, hp, a, b, c);
}
