/* The abstract values of strictness analysis: how much of each variable is needed. */
#ifndef COMPILER_OPT_NEEDS_NEED_SET_H
#define COMPILER_OPT_NEEDS_NEED_SET_H

#include "compiler/opt/needs/needs.h"

enum {
    NEED_SET_SIZE = 30 /* forgetting a need is safe, and keeps the analysis linear */
};

/* A zeroed set needs nothing. */
typedef struct NeedSet {
    bool diverges; /* so it may be taken to need all of everything */
    uint8_t count;
    uint8_t needs[NEED_SET_SIZE];
    uint32_t vars[NEED_SET_SIZE];
} NeedSet;

static inline Need need_min(Need first, Need second) {
    return first < second ? first : second;
}

static inline Need need_max(Need first, Need second) {
    return first > second ? first : second;
}

Need need_set_get(const NeedSet *set, const Var *var);
/* The same, and forgets the variable. */
Need need_set_take(NeedSet *set, const Var *var);
void need_set_add(NeedSet *set, const Var *var, Need need);

/* Both happen. */
void need_set_both(NeedSet *set, const NeedSet *other);
/* One or the other happens. */
void need_set_either(NeedSet *set, const NeedSet *other);

#endif
