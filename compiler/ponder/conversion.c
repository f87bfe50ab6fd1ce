#include "compiler/ponder/conversion.h"

typedef struct Walk {
    Converter *converter;
    Markers markers;
    Table seen; /* by generated type and direction */
} Walk;

Conversion *pon_conversion(Converter *converter) {
    Conversion *conversion = ARENA_NEW(converter->typer->arena, Conversion);
    VECTOR_PUSH(converter->typer->arena, &converter->made, conversion);
    return conversion;
}

void pon_conversion_share(Conversion *conversion, Conversion *earlier) {
    conversion->first = earlier;
    earlier->is_shared = true;
}

Conversion *pon_conversion_along(Converter *converter, Type *type, Markers markers) {
    Conversion *conversion = pon_conversion(converter);
    VECTOR_PUSH(converter->typer->arena, &converter->patterns,
                ((Pattern){conversion, type, markers}));
    return conversion;
}

static const Marker *marker_of(const Walk *walk, const Type *type) {
    VECTOR_EACH (marker, walk->markers) {
        if (marker->unknown == type) {
            return marker;
        }
    }
    return NULL;
}

static bool is_pair(Typer *typer, Type *type) {
    return pon_layout(typer, type) == LAYOUT_PAIR;
}

static Conversion *reach(Conversion *conversion) {
    if (conversion != NULL) {
        conversion->is_shared |= conversion->is_reached;
        conversion->is_reached = true;
    }
    return conversion;
}

static Conversion *along(Walk *walk, Type *type, bool forward);

static void along_option(Walk *walk, Conversion *conversion, Type *contents, bool forward) {
    Typer *typer = walk->converter->typer;
    const Marker *marker = marker_of(walk, pon_representation(typer, contents, false));
    bool before = is_pair(typer, marker != NULL ? marker->before : contents);
    bool after = is_pair(typer, marker != NULL ? marker->after : contents);
    conversion->kind = CONVERSION_OPTION;
    conversion->first = along(walk, contents, forward);
    conversion->from_list = forward ? before : after;
    conversion->to_list = forward ? after : before;
}

static void along_generated(Walk *walk, Conversion *conversion, Type *type, bool forward) {
    Typer *typer = walk->converter->typer;
    uint64_t key = (uint64_t)type->id * 2 + forward;
    Conversion *earlier = table_get_word(&walk->seen, key);
    if (type->generator->layout == LAYOUT_PAIR) {
        conversion->kind = CONVERSION_PAIR;
        conversion->first = along(walk, type->parts.items[0], forward);
        conversion->second = along(walk, type->parts.items[1], forward);
    } else if (type->generator->layout == LAYOUT_OPTION) {
        along_option(walk, conversion, type->parts.items[0], forward);
    } else if (earlier != NULL) {
        pon_conversion_share(conversion, earlier);
    } else {
        table_put_word(typer->arena, &walk->seen, key, conversion);
        conversion->first = along(walk, pon_unfold(typer, type), forward);
    }
}

static Conversion *along(Walk *walk, Type *type, bool forward) {
    Typer *typer = walk->converter->typer;
    if (!type->has_unknowns || !pon_typer_step(typer)) {
        return NULL;
    }
    if (type->kind == TYPE_FORALL) {
        return along(walk, pon_open(typer, type, typer->any), forward);
    }
    if (type->kind == TYPE_UNKNOWN) {
        const Marker *marker = marker_of(walk, type);
        return marker == NULL ? NULL : reach(forward ? marker->forward : marker->backward);
    }
    Conversion *conversion = pon_conversion(walk->converter);
    if (type->kind == TYPE_FUNCTION) {
        conversion->kind = CONVERSION_FUNCTION;
        conversion->first = along(walk, type->parts.items[0], !forward);
        conversion->second = along(walk, type->parts.items[1], forward);
    } else {
        along_generated(walk, conversion, type, forward);
    }
    return conversion;
}

static bool may_act(Typer *typer, Markers markers) {
    VECTOR_EACH (marker, markers) {
        if (marker->forward != NULL || marker->backward != NULL ||
            is_pair(typer, marker->before) != is_pair(typer, marker->after)) {
            return true;
        }
    }
    return false;
}

static bool acts(const Conversion *conversion) {
    return conversion->data != NULL || conversion->from_list != conversion->to_list ||
           pon_conversion_is_active(conversion->first) ||
           pon_conversion_is_active(conversion->second);
}

void pon_conversions_finish(Converter *converter) {
    Typer *typer = converter->typer;
    VECTOR_EACH (pattern, converter->patterns) {
        if (may_act(typer, pattern->markers)) {
            Walk walk = {.converter = converter, .markers = pattern->markers};
            pattern->conversion->first = along(&walk, pattern->type, true);
        }
    }
    VECTOR_EACH (made, converter->made) {
        const Type *data = (*made)->data;
        if (data != NULL && data->generator->layout == LAYOUT_OPTION) {
            (*made)->from_list = (*made)->to_list = is_pair(typer, data->parts.items[0]);
        }
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = converter->made.count; i-- > 0 && pon_typer_step(typer);) {
            Conversion *conversion = converter->made.items[i];
            if (!conversion->is_active && acts(conversion)) {
                conversion->is_active = changed = true;
            }
        }
    }
}
