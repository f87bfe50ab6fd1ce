/* The trail holds the selectors entered and not yet resolved, innermost last. Each either awaits
 * the node that it selects from, or has selected and awaits its result.
 *
 * Only the collector that entered a selector resolves it. Another that meets it meanwhile copies
 * it, which is harmless: both then stand for the same value, and nothing waits on a selector. */
#include "prts/gc/selector.h"

enum {
    AWAITS_NODE = 1
};

static bool is_condemned(const Collector *collector, Value value) {
    return space_is_before(collector->heap->blocks.map, value, SPACE_LARGE);
}

static bool is_selector_header(Word word) {
    return !value_is_evaluated(word) && (word & FORWARDED) == 0 &&
           header_kind(word) == NODE_SELECTOR;
}

/* Goes inwards from `value`, entering selectors, to the first thing that is not one to enter. */
static Value descend(Collector *collector, Value value) {
    while (!value_is_evaluated(value) && is_condemned(collector, value)) {
        Word word = work_read(value);
        if (value_is_evaluated(word)) {
            return word;
        }
        if ((word & (FORWARDED | ALIASED)) == (FORWARDED | ALIASED)) {
            value = work_forwarding(value, word);
        } else if (!is_selector_header(word) || (word & SELECTOR_MARKS) != 0) {
            break;
        } else if (work_replace(value, word, word | SELECTOR_ENTERED, collector->parallel)) {
            words_push(collector->heap, &collector->trail, value + AWAITS_NODE);
            value = value_node(value)[1];
        }
    }
    return value;
}

/* An alias to a selector that is still entered could close a cycle of aliases. */
static bool is_final(const Collector *collector, Value value) {
    if (value_is_evaluated(value) || !is_condemned(collector, value)) {
        return true;
    }
    Word word = work_read(value);
    if (is_selector_header(word)) {
        return (word & SELECTOR_STUCK) != 0;
    }
    return value_is_evaluated(word) || (word & (FORWARDED | ALIASED)) != (FORWARDED | ALIASED);
}

/* What replaces the header of a selector that has come to `result`. */
static Word resolution(const Collector *collector, Word header, Value result) {
    if (!is_final(collector, result)) {
        return header | SELECTOR_STUCK;
    }
    return value_is_evaluated(result) ? result : FORWARDED | ALIASED | result;
}

Value selector_reduce(Collector *collector, Value selector) {
    Words *trail = &collector->trail;
    Value value = descend(collector, selector);
    while (trail->count > 0) {
        Word entry = trail->items[--trail->count];
        selector = entry & ~(Word)AWAITS_NODE;
        Word header = work_read(selector);
        if (!is_selector_header(header)) {
            /* Another collector has copied it. */
            value = entry == selector ? value : selector;
        } else if (entry == selector) {
            work_replace(selector, header, resolution(collector, header, value),
                         collector->parallel);
        } else if (value_is_evaluated(value) && is_condemned(collector, value)) {
            trail->items[trail->count++] = selector;
            value = descend(collector, value_node(value)[1 + header_arity(header)]);
        } else {
            work_replace(selector, header, header | SELECTOR_STUCK, collector->parallel);
            value = selector;
        }
    }
    return value;
}
