#include "compiler/backend/writer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum {
    MAX_NAME_LENGTH = 40
};

void writer_print(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(writer->out, format, arguments);
    va_end(arguments);
}

/* Whatever bytes a path has, they stay inside the literal. A '?' could start a trigraph. */
static void write_path(Writer *writer, const char *path) {
    fputs(" \"", writer->out);
    for (const unsigned char *at = (const unsigned char *)path; *at != '\0'; at++) {
        bool plain = *at >= ' ' && *at <= '~' && *at != '"' && *at != '\\' && *at != '?';
        fprintf(writer->out, plain ? "%c" : "\\%03o", *at);
    }
    fputc('"', writer->out);
}

void writer_line(Writer *writer, const ImagePlace *place) {
    if (place != NULL && place->file != NULL && place->line > 0) {
        writer_print(writer, "\n#line %u", place->line);
        if (place->file != writer->file) {
            writer->file = place->file;
            write_path(writer, place->file);
        }
    }
    fputs("\n   ", writer->out);
}

static bool is_letter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/* The number makes it unique, and the suffix keeps it from being any other kind of name. */
static const char *identifier(Writer *writer, const char *name, const char *suffix,
                              uint32_t number) {
    char text[MAX_NAME_LENGTH + 1];
    size_t length = 0;
    if (name == NULL || !is_letter(name[0])) {
        text[length++] = 'v';
    }
    for (; name != NULL && *name != '\0' && length < MAX_NAME_LENGTH; name++) {
        bool plain = is_letter(*name) || (*name >= '0' && *name <= '9');
        text[length++] = plain ? *name : '_';
    }
    return arena_format(writer->arena, "%.*s_%s%u", (int)length, text, suffix, number);
}

/* A loop keeps the name of the definition that it was written in, wherever that was inlined. */
static const char *source_name(Writer *writer, uint32_t id) {
    const ImageCode *code = &writer->image->codes[id];
    if (code->name == NULL || code->place.function == NULL || code->place.library) {
        return code->name;
    }
    return arena_format(writer->arena, "%s%s", code->place.function, strchrnul(code->name, '.'));
}

const char *writer_code_name(Writer *writer, uint32_t id) {
    return identifier(writer, source_name(writer, id), "code", id);
}

const char *writer_part_name(Writer *writer, const GFunction *function, PartKind kind,
                             uint32_t id) {
    static const char *const suffixes[] = {[PART_LANDING] = "block",
                                           [PART_RECURSION] = "self",
                                           [PART_INNER] = "inner",
                                           [PART_INNERMOST] = "innermost",
                                           [PART_BASE] = "base"};
    return kind < PART_LANDING
               ? writer_code_name(writer, id)
               : identifier(writer, source_name(writer, function->id), suffixes[kind], id);
}

const char *writer_variable(Writer *writer, GOperand reg) {
    return identifier(writer, writer->parts->function->names[reg], "", reg);
}

static const char *constant_word(Writer *writer, GConstant constant) {
    switch (constant.kind) {
    case G_IMMEDIATE:
        if (constant.word == VALUE_LATENT) {
            return "VALUE_LATENT";
        }
        return arena_format(writer->arena, "UNIT_SMALL(%" PRId64 ")",
                            value_to_small(constant.word));
    case G_RAW_FLOAT:
        return arena_format(writer->arena, "0x%" PRIx64 "UL /* %g */", constant.word,
                            word_to_double(constant.word));
    default:
        return arena_format(writer->arena, "UNIT_STATIC(%" PRIu64 ")", constant.word);
    }
}

const char *writer_word(Writer *writer, GOperand operand) {
    if (operand == G_NONE) {
        return "VALUE_NIL";
    }
    if (operand < 0) {
        return constant_word(writer, writer->image->gcode->constants[~operand]);
    }
    if (writer->locals[operand].depth != 0) {
        return arena_format(writer->arena, "sp[-%u]", writer->locals[operand].depth);
    }
    const char *variable = writer_variable(writer, operand);
    return writer->parts->function->raw[operand]
               ? arena_format(writer->arena, "word_from_double(%s)", variable)
               : variable;
}

void writer_assign(Writer *writer, GOperand reg, const char *word) {
    bool raw = writer->parts->function->raw[reg];
    writer_print(writer, raw ? " %s = word_to_double(%s);" : " %s = %s;",
                 writer_variable(writer, reg), word);
}

bool writer_is_small(const Writer *writer, GOperand operand) {
    if (operand < 0) {
        GConstant constant = writer->image->gcode->constants[~operand];
        return constant.kind == G_IMMEDIATE && constant.word != VALUE_LATENT;
    }
    return operand == G_NONE || writer->locals[operand].is_small;
}

const char *writer_argument(Writer *writer, uint32_t index) {
    static const char *const registers[] = {"a", "b", "c"};
    return index < 3 ? registers[index]
                     : arena_format(writer->arena, "m->arguments[%u]", index - 3);
}
