#include "compiler/miranda/type_text.h"

enum {
    SHORT_LENGTH = 400
};

typedef enum Position {
    POSITION_ALONE,
    POSITION_BEFORE_ARROW,
    POSITION_ARGUMENT,
} Position;

typedef struct Writer {
    TypeNotation *notation;
    VECTOR(char) text;
} Writer;

static void name_variable(TypeNotation *notation, Type *variable, uintptr_t stars) {
    table_put(notation->arena, &notation->stars, variable, (void *)stars);
    table_put_word(notation->arena, &notation->taken, stars, variable);
}

static void reserve(TypeNotation *notation, Type *type, uint32_t *budget) {
    type = type_resolve(type);
    if (type->kind != TYPE_VARIABLE) {
        for (uint32_t i = 0; i<type->parts.count && * budget> 0; i++) {
            --*budget;
            reserve(notation, type->parts.items[i], budget);
        }
    } else if (type->stars > 0 && table_get_word(&notation->taken, type->stars) == NULL) {
        name_variable(notation, type, type->stars);
    }
}

void type_text_reserve(TypeNotation *notation, Type *type) {
    uint32_t budget = SHORT_LENGTH;
    reserve(notation, type, &budget);
}

static bool is_full(const Writer *writer) {
    return !writer->notation->in_full && writer->text.count > SHORT_LENGTH;
}

static void put(Writer *writer, const char *text) {
    for (; *text != '\0' && !is_full(writer); text++) {
        VECTOR_PUSH(writer->notation->arena, &writer->text, *text);
    }
}

static void write_variable(Writer *writer, Type *variable) {
    TypeNotation *notation = writer->notation;
    while (table_get(&notation->stars, variable) == NULL) {
        if (table_get_word(&notation->taken, ++notation->last) == NULL) {
            name_variable(notation, variable, notation->last);
        }
    }
    for (uintptr_t stars = (uintptr_t)table_get(&notation->stars, variable); stars > 0; stars--) {
        put(writer, "*");
    }
}

static void write_type(Writer *writer, Type *type, Position position) {
    type = type_resolve(type);
    if (type->kind == TYPE_VARIABLE) {
        write_variable(writer, type);
        return;
    }
    bool bracketed =
        type->kind == TYPE_TUPLE || (type->kind == TYPE_FUNCTION && position != POSITION_ALONE) ||
        (type->kind == TYPE_NAMED && type->parts.count > 0 && position == POSITION_ARGUMENT);
    put(writer, bracketed ? "(" : type->kind == TYPE_LIST ? "[" : "");
    put(writer, type->kind == TYPE_NAMED ? type->name->alias : "");
    for (uint32_t i = 0; i < type->parts.count && !is_full(writer); i++) {
        Position inner = POSITION_ALONE;
        if (type->kind == TYPE_NAMED) {
            put(writer, " ");
            inner = POSITION_ARGUMENT;
        } else if (i > 0) {
            put(writer, type->kind == TYPE_FUNCTION ? "->" : ",");
        } else if (type->kind == TYPE_FUNCTION) {
            inner = POSITION_BEFORE_ARROW;
        }
        write_type(writer, type->parts.items[i], inner);
    }
    put(writer, bracketed ? ")" : type->kind == TYPE_LIST ? "]" : "");
}

const char *type_text(TypeNotation *notation, Type *type) {
    Writer writer = {.notation = notation};
    type_text_reserve(notation, type);
    write_type(&writer, type, POSITION_ALONE);
    return arena_format(notation->arena, "%.*s%s", (int)writer.text.count, writer.text.items,
                        is_full(&writer) ? "..." : "");
}
