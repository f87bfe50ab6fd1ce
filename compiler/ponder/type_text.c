#include "compiler/ponder/type_text.h"

#include <string.h>

enum {
    BRIEF_BYTES = 300,
    MAX_RENAMINGS = 50,
};

/* How tightly the place of a type binds. */
typedef enum Place {
    PLACE_FREE,
    PLACE_PARAMETER,
    PLACE_OPERAND,
} Place;

typedef struct Writer {
    Notation *notation;
    VECTOR(char) text;
} Writer;

static void put(Writer *writer, const char *text) {
    for (; *text != '\0'; text++) {
        VECTOR_PUSH(writer->notation->arena, &writer->text, *text);
    }
}

static bool is_taken(const Notation *notation, const char *name) {
    VECTOR_EACH (taken, notation->names) {
        if (strcmp(*taken, name) == 0) {
            return true;
        }
    }
    return false;
}

static const char *take_name(Notation *notation, const char *wish) {
    const char *name = wish;
    if (notation->names.count > MAX_RENAMINGS) {
        name = arena_format(notation->arena, "%s-%u", wish, notation->names.count);
    } else {
        for (uint32_t n = 2; is_taken(notation, name); n++) {
            name = arena_format(notation->arena, "%s%u", wish, n);
        }
    }
    VECTOR_PUSH(notation->arena, &notation->names, name);
    return name;
}

/* `budget` bounds the search, as the length of the text bounds the writing. */
static void name_variables(Notation *notation, Type *type, uint32_t *budget) {
    type = pon_resolve(type);
    if (*budget == 0) {
        return;
    }
    --*budget;
    bool is_variable = type->kind == TYPE_FIXED || type->kind == TYPE_UNKNOWN;
    if (is_variable && !pon_types_have(notation->variables, type)) {
        VECTOR_PUSH(notation->arena, &notation->variables, type);
        take_name(notation, type->name);
    }
    VECTOR_EACH (part, type->parts) {
        name_variables(notation, *part, budget);
    }
}

static const char *variable_name(const Notation *notation, const Type *variable) {
    for (uint32_t i = 0; i < notation->variables.count; i++) {
        if (notation->variables.items[i] == variable) {
            return notation->names.items[i];
        }
    }
    return variable->name;
}

static void write_type(Writer *writer, Type *type, Place place);

static void write_forall(Writer *writer, Type *type) {
    Notation *notation = writer->notation;
    uint32_t outside = notation->names.count;
    for (; type->kind == TYPE_FORALL; type = type->parts.items[0]) {
        put(writer, notation->names.count == outside ? "!" : ", ");
        put(writer, take_name(notation, type->name));
    }
    put(writer, ". ");
    write_type(writer, type, PLACE_FREE);
    notation->names.count = outside;
}

static void write_generated(Writer *writer, const Type *type) {
    const Generator *generator = type->generator;
    if (generator->infix != NULL) {
        Type *right = pon_resolve(type->parts.items[1]);
        write_type(writer, type->parts.items[0], PLACE_OPERAND);
        put(writer, arena_format(writer->notation->arena, " %s ", generator->infix));
        write_type(writer, right, right->generator == generator ? PLACE_PARAMETER : PLACE_OPERAND);
        return;
    }
    put(writer, generator->name);
    for (uint32_t i = 0; i < generator->arity; i++) {
        put(writer, i == 0 ? " [" : ", ");
        write_type(writer, type->parts.items[i], PLACE_FREE);
    }
    put(writer, generator->arity > 0 ? "]" : "");
}

static bool needs_brackets(const Type *type, Place place) {
    return type->kind == TYPE_GENERATED ? type->generator->infix != NULL && place == PLACE_OPERAND
                                        : type->parts.count > 0 && place != PLACE_FREE;
}

static void write_type(Writer *writer, Type *type, Place place) {
    const Notation *notation = writer->notation;
    type = pon_resolve(type);
    if (!notation->in_full && writer->text.count > BRIEF_BYTES) {
        return;
    }
    bool bracketed = needs_brackets(type, place);
    put(writer, bracketed ? "(" : "");
    switch (type->kind) {
    case TYPE_FUNCTION:
        write_type(writer, type->parts.items[0], PLACE_PARAMETER);
        put(writer, " -> ");
        write_type(writer, type->parts.items[1], PLACE_FREE);
        break;
    case TYPE_FORALL:
        write_forall(writer, type);
        break;
    case TYPE_GENERATED:
        write_generated(writer, type);
        break;
    case TYPE_BOUND:
        put(writer, notation->names.items[notation->names.count - 1 - type->number]);
        break;
    case TYPE_ERROR:
        put(writer, "?");
        break;
    default:
        put(writer, variable_name(notation, type));
    }
    put(writer, bracketed ? ")" : "");
}

const char *pon_type_text(Notation *notation, Type *type) {
    Writer writer = {.notation = notation};
    name_variables(notation, type, &(uint32_t){BRIEF_BYTES});
    write_type(&writer, type, PLACE_FREE);
    if (!notation->in_full && writer.text.count > BRIEF_BYTES) {
        writer.text.count = BRIEF_BYTES;
        while (writer.text.count > 1 && writer.text.items[writer.text.count - 1] != ' ') {
            writer.text.count--;
        }
        put(&writer, "...");
    }
    return arena_string(notation->arena, writer.text.items, writer.text.count);
}
