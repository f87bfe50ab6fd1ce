/* Strings, numerals and failure. */
#include "compiler/support/unicode.h"
#include "reducers/builtins.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    STRAY = 0xDC00,
    MOST_DIGITS = 1000000,
};

Cell *strings_prepend(Graph *g, const char *bytes, size_t length, bool as_bytes, Cell *rest) {
    Cell *list = rest;
    Cell **link = &list;
    for (size_t i = 0; i < length; link = &(*link)->right) {
        uint32_t code = (unsigned char)bytes[i];
        size_t taken = as_bytes || code < 0x80 ? 1 : unicode_decode(bytes + i, &code);
        *link = cell_cons(g, cell_integer(g, taken == 0 ? STRAY + code : code), rest);
        i += taken == 0 ? 1 : taken;
    }
    return list;
}

size_t strings_encode(int64_t code, bool as_bytes, char *bytes) {
    if ((code >= STRAY + 0x80 && code <= STRAY + 0xFF) || (as_bytes && code <= 0xFF)) {
        bytes[0] = (char)code;
        return 1;
    }
    return as_bytes ? 0 : unicode_encode((uint32_t)code, bytes);
}

/* Makes g->text this large. */
static char *room(Graph *g, size_t bytes) {
    free(g->text);
    g->text = malloc(bytes);
    if (g->text == NULL) {
        cells_require(g, HUGE_VAL);
    }
    return g->text;
}

const char *strings_text(Graph *g, Cell *list, size_t *length) {
    size_t count = 0;
    for (Cell *rest = list; cell_next(&rest) != NULL;) {
        count++;
    }
    char *text = room(g, count * UNICODE_MAX_BYTES + 1);
    for (*length = 0; count > 0; count--) {
        *length += strings_encode(cell_next(&list)->integer, false, text + *length);
    }
    text[*length] = '\0';
    return text;
}

/* In the notation of gmp_printf. */
static Cell *formatted(Graph *g, Cell *rest, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)gmp_vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = room(g, length + 1);
    va_start(arguments, format);
    gmp_vsnprintf(text, length + 1, format, arguments);
    va_end(arguments);
    return strings_prepend(g, text, length, false, rest);
}

static Cell *show_number(Graph *g, Redex r) {
    const Cell *number = r.x[1];
    bool bracketed = r.x[0]->integer && signbit(arithmetic_real(number));
    Cell *text = bracketed ? formatted(g, r.x[2], ")") : r.x[2];
    if (number->kind == CELL_FLOAT) {
        char digits[32];
        snprintf(digits, sizeof digits, "%.16g", number->real);
        text = formatted(g, text, strpbrk(digits, ".e") != NULL ? "%s" : "%s.0", digits);
    } else {
        text = formatted(g, text, "%Zd", arithmetic_integer(number, g->scratch[0]));
    }
    return bracketed ? formatted(g, text, "(") : text;
}

/* The variant is the radix. */
static Cell *show_radix(Graph *g, Redex r) {
    bool hexadecimal = builtin_variant(r) == 16;
    if (r.x[0]->kind == CELL_FLOAT && !hexadecimal) {
        reduction_fail(g, "showoct needs an integer, but got a fractional number");
    }
    if (r.x[0]->kind == CELL_FLOAT) {
        return formatted(g, cell_integer(g, 0), "%a", r.x[0]->real);
    }
    mpz_abs(g->scratch[0], arithmetic_integer(r.x[0], g->scratch[0]));
    return formatted(g, cell_integer(g, 0), hexadecimal ? "%s0x%Zx" : "%s0o%Zo",
                     arithmetic_real(r.x[0]) < 0 ? "-" : "", g->scratch[0]);
}

/* The variant says whether there is an exponent. */
static Cell *show_rounded(Graph *g, Redex r) {
    bool scaled = builtin_variant(r);
    if (r.x[0]->kind != CELL_INTEGER || r.x[0]->integer < 0 || r.x[0]->integer > MOST_DIGITS) {
        reduction_fail(g, "%s needs a number of digits that is an integer from 0 to %d",
                       scaled ? "showscaled" : "showfloat", MOST_DIGITS);
    }
    return formatted(g, cell_integer(g, 0), scaled ? "%.*e" : "%.*f", (int)r.x[0]->integer,
                     cell_float(g, arithmetic_real(r.x[1]))->real);
}

static Cell *show_character(Graph *g, Redex r) {
    static const char letters[] = {
        ['\a'] = 'a', ['\b'] = 'b', ['\f'] = 'f',  ['\n'] = 'n', ['\r'] = 'r',
        ['\t'] = 't', ['\v'] = 'v', ['\\'] = '\\', ['\''] = '\''};
    unsigned code = (unsigned)r.x[0]->integer;
    if (code < sizeof letters && letters[code] != '\0') {
        return formatted(g, r.x[1], "\\%c", letters[code]);
    }
    if (code <= 0xFF && (code & 0x7F) >= ' ' && code != 0x7F) {
        return cell_cons(g, r.x[0], r.x[1]);
    }
    return formatted(g, r.x[1],
                     code < 1000      ? "\\%03u"
                     : code <= 0xFFFF ? "\\x%04x"
                                      : "\\X%06x",
                     code);
}

/* Whether the text is an integer without a sign, which it then leaves in `integer`. */
static bool read_integer(mpz_ptr integer, const char *text) {
    int mark = text[0] == '0' ? tolower((unsigned char)text[1]) : 0;
    int radix = mark == 'x' ? 16 : mark == 'o' ? 8 : 10;
    const char *digits = radix == 10 ? text : text + 2;
    return digits[strspn(digits, "0123456789abcdefABCDEF")] == '\0' &&
           mpz_set_str(integer, digits, radix) == 0;
}

static Cell *numval(Graph *g, Redex r) {
    size_t length = 0;
    const char *text = strings_text(g, r.x[0], &length);
    const char *sign = text + strspn(text, " \t\n\r\f\v");
    const char *numeral = sign + (*sign == '-' || *sign == '+');
    if (strlen(text) == length && read_integer(g->scratch[0], numeral)) {
        mpz_mul_si(g->scratch[0], g->scratch[0], *sign == '-' ? -1 : 1);
        return cell_big(g, g->scratch[0]);
    }
    char *end = NULL;
    double real = strtod(sign, &end);
    if (end != text + length || !(isdigit((unsigned char)*numeral) || *numeral == '.')) {
        reduction_fail(g, "numval: \"%.60s\" is not a number", text);
    }
    return cell_float(g, real);
}

/* The variant says whether the message is the program's own. */
static Cell *fail(Graph *g, Redex r) {
    size_t length = 0;
    const char *text = strings_text(g, r.x[0], &length);
    reduction_report(g, builtin_variant(r) ? "program error" : "run-time error", text, length);
}

const Builtin strings_builtins[] = {
    {PRIM_SHOW_NUMBER, "vvl", show_number, 0},
    {PRIM_SHOW_HEX, "v", show_radix, 16},
    {PRIM_SHOW_OCTAL, "v", show_radix, 8},
    {PRIM_SHOW_FIXED, "vv", show_rounded, false},
    {PRIM_SHOW_SCALED, "vv", show_rounded, true},
    {PRIM_SHOW_CHARACTER, "vl", show_character, 0},
    {PRIM_NUMVAL, "s", numval, 0},
    {PRIM_ERROR, "s", fail, true},
    {PRIM_FAIL, "s", fail, false},
    {0},
};
