#include "compiler/opt/taint.h"

void taint_connect(Taint *taint, TaintPlace *from, TaintPlace *to) {
    if (from != NULL && to != NULL) {
        VECTOR_PUSH(taint->arena, &from->onward, to);
    }
}

void taint_spoil(Taint *taint, TaintPlace *place) {
    if (place != NULL && !place->spoilt) {
        place->spoilt = true;
        VECTOR_PUSH(taint->arena, &taint->pending, place);
    }
}

void taint_spread(Taint *taint) {
    while (taint->pending.count > 0) {
        const TaintPlace *place = taint->pending.items[--taint->pending.count];
        VECTOR_EACH (next, place->onward) {
            taint_spoil(taint, *next);
        }
    }
}
