#include "compiler/opt/needs/need_set.h"

#include <string.h>

static uint32_t position(const NeedSet *set, uint32_t id) {
    uint32_t index = 0;
    while (index < set->count && set->vars[index] != id) {
        index++;
    }
    return index;
}

static Need need_of(const NeedSet *set, uint32_t id) {
    uint32_t index = position(set, id);
    return index < set->count ? set->needs[index] : NEED_NOTHING;
}

static void forget(NeedSet *set, uint32_t index) {
    uint32_t after = --set->count - index;
    memmove(&set->vars[index], &set->vars[index + 1], after * sizeof set->vars[0]);
    memmove(&set->needs[index], &set->needs[index + 1], after * sizeof set->needs[0]);
}

static void add(NeedSet *set, uint32_t id, Need need) {
    uint32_t index = position(set, id);
    if (index < set->count) {
        set->needs[index] = need_max(set->needs[index], need);
        return;
    }
    if (set->count == NEED_SET_SIZE) {
        forget(set, 0);
    }
    set->vars[set->count] = id;
    set->needs[set->count++] = need;
}

Need need_set_get(const NeedSet *set, const Var *var) {
    return set->diverges ? NEED_MOST : need_of(set, var->id);
}

Need need_set_take(NeedSet *set, const Var *var) {
    Need need = need_set_get(set, var);
    uint32_t index = position(set, var->id);
    if (index < set->count) {
        forget(set, index);
    }
    return need;
}

void need_set_add(NeedSet *set, const Var *var, Need need) {
    if (need > (var->evaluated ? NEED_HEAD : NEED_NOTHING)) {
        add(set, var->id, need);
    }
}

void need_set_both(NeedSet *set, const NeedSet *other) {
    set->diverges |= other->diverges;
    for (uint32_t i = 0; i < other->count; i++) {
        add(set, other->vars[i], other->needs[i]);
    }
}

void need_set_either(NeedSet *set, const NeedSet *other) {
    if (set->diverges || other->diverges) {
        *set = set->diverges ? *other : *set;
        return;
    }
    for (uint32_t i = set->count; i-- > 0;) {
        set->needs[i] = need_min(set->needs[i], need_of(other, set->vars[i]));
        if (set->needs[i] == NEED_NOTHING) {
            forget(set, i);
        }
    }
}
