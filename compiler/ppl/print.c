#include "compiler/ppl/print.h"

/* Terms */

/* What a term may be, at some place, without brackets. */
typedef enum Place {
    PLACE_ANY,
    PLACE_CALL, /* an application, a projection or an injection */
    PLACE_ATOM,
} Place;

static Place narrowest_place(const PplTerm *term) {
    switch (term->kind) {
    case PPL_LAMBDA:
    case PPL_LET:
    case PPL_LET_REC:
    case PPL_CASE:
        return PLACE_ANY;
    case PPL_APPLY:
    case PPL_PROJECT:
    case PPL_INJECT:
        return PLACE_CALL;
    case PPL_INTEGER:
        return term->digits[0] == '-' ? PLACE_CALL : PLACE_ATOM;
    default:
        return PLACE_ATOM;
    }
}

static void print_in(FILE *out, const char *before, const PplTerm *term, Place place) {
    bool bracketed = narrowest_place(term) < place;
    fputs(before, out);
    fputs(bracketed ? "(" : "", out);
    ppl_print_term(out, term);
    fputs(bracketed ? ")" : "", out);
}

static void print_case(FILE *out, const PplTerm *term) {
    print_in(out, "case ", term->parts.items[0], PLACE_CALL);
    fputs(" of", out);
    for (uint32_t i = 1; i < term->parts.count; i++) {
        const PplTerm *branch = term->parts.items[i];
        fprintf(out, "%s in%u/%u %s", i > 1 ? " |" : "", branch->index, branch->width,
                branch->binder->name->text);
        print_in(out, " => ", branch->parts.items[0],
                 i + 1 < term->parts.count ? PLACE_CALL : PLACE_ANY);
    }
}

static void print_lambda(FILE *out, const PplTerm *term) {
    for (const char *before = "\\"; term->kind == PPL_LAMBDA; before = " ") {
        fprintf(out, "%s%s", before, term->binder->name->text);
        term = term->parts.items[0];
    }
    print_in(out, ".", term, PLACE_ANY);
}

void ppl_print_term(FILE *out, const PplTerm *term) {
    PplTerm *const *parts = term->parts.items;
    switch (term->kind) {
    case PPL_VARIABLE:
        fputs(term->binder->name->text, out);
        break;
    case PPL_BASIC:
        fputs(ppl_basics[term->basic].name, out);
        break;
    case PPL_INTEGER:
        fputs(term->digits, out);
        break;
    case PPL_TRUTH:
        fputs(term->truth ? "true" : "false", out);
        break;
    case PPL_LAMBDA:
        print_lambda(out, term);
        break;
    case PPL_APPLY:
        print_in(out, "", parts[0], parts[0]->kind == PPL_APPLY ? PLACE_CALL : PLACE_ATOM);
        print_in(out, " ", parts[1], PLACE_ATOM);
        break;
    case PPL_LET:
    case PPL_LET_REC:
        fprintf(out, "let %s%s", term->kind == PPL_LET ? "" : "rec ", term->binder->name->text);
        print_in(out, " = ", parts[0], PLACE_ANY);
        print_in(out, " in ", parts[1], PLACE_ANY);
        break;
    case PPL_TUPLE:
        fputc('(', out);
        for (uint32_t i = 0; i < term->parts.count; i++) {
            print_in(out, i > 0 ? ", " : "", parts[i], PLACE_ANY);
        }
        fputc(')', out);
        break;
    case PPL_PROJECT:
    case PPL_INJECT:
        fprintf(out, "%s%u/%u", term->kind == PPL_INJECT ? "in" : "pi", term->index, term->width);
        print_in(out, " ", parts[0], PLACE_ATOM);
        break;
    default:
        print_case(out, term);
    }
}

/* Types */

enum {
    BRIEF_BYTES = 400,
    LETTERS = 26,
};

typedef struct TypeWriter {
    PplNotation *notation;
    VECTOR(char) text;
    bool cut;
} TypeWriter;

static void append(TypeWriter *writer, const char *text) {
    writer->cut |= !writer->notation->in_full && writer->text.count > BRIEF_BYTES;
    while (*text != '\0' && !writer->cut) {
        VECTOR_PUSH(writer->notation->arena, &writer->text, *text++);
    }
}

/* 'a to 'z, then 'a1 and so on. */
static const char *variable_name(PplNotation *notation, const Type *variable) {
    char *name = table_get(&notation->names, variable);
    if (name == NULL) {
        uint32_t number = notation->names.count;
        name = arena_format(notation->arena, "'%c%.0u", 'a' + number % LETTERS, number / LETTERS);
        table_put(notation->arena, &notation->names, variable, name);
    }
    return name;
}

/* How tightly a type holds together. */
static int tightness(const Type *type) {
    if (type->kind == TYPE_VARIABLE || type->parts.count == 0) {
        return 4;
    }
    return type->kind == TYPE_TUPLE ? 3 : type->kind == TYPE_SUM ? 2 : 1;
}

/* In brackets, unless it is tighter than its surroundings. */
static void append_type(TypeWriter *writer, Type *type, int surroundings) {
    static const char *const alone[] = {
        [TYPE_INTEGER] = "int", [TYPE_TRUTH] = "bool", [TYPE_TUPLE] = "1", [TYPE_SUM] = "0"};
    static const char *const between[] = {
        [TYPE_TUPLE] = " * ", [TYPE_SUM] = " + ", [TYPE_FUNCTION] = " -> "};
    type = type_resolve(type);
    if (type->kind == TYPE_VARIABLE || type->parts.count == 0) {
        append(writer, type->kind == TYPE_VARIABLE ? variable_name(writer->notation, type)
                                                   : alone[type->kind]);
        return;
    }
    int own = tightness(type);
    append(writer, own <= surroundings ? "(" : "");
    for (uint32_t i = 0; i < type->parts.count && !writer->cut; i++) {
        append(writer, i > 0 ? between[type->kind] : "");
        append_type(writer, type->parts.items[i], type->kind == TYPE_FUNCTION && i > 0 ? 0 : own);
    }
    append(writer, own <= surroundings ? ")" : "");
}

const char *ppl_type_text(PplNotation *notation, Type *type) {
    TypeWriter writer = {.notation = notation};
    append_type(&writer, type, 0);
    return arena_format(notation->arena, "%.*s%s", (int)writer.text.count, writer.text.items,
                        writer.cut ? "..." : "");
}
